package dev.authstarter.saml.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.support.Answer;
import dev.authstarter.support.DocumentServer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class MetadataTests extends AbstractSamlTests {

	@ParameterizedTest(name = "{2}")
	@CsvSource(delimiter = '|',
			textBlock = """
					IDPSSODescriptor(.*)IDPSSODescriptor | SPSSODescriptor$1SPSSODescriptor | describes 0 SAML 2.0 identity providers
					<md:IDPSSO.*</md:IDPSSODescriptor>   | $0$0                | describes 2
					entityID="[^"]*"                     | ''                  | entityID is missing
					HTTP-Redirect                        | SOAP                | no SingleSignOnService
					https://idp.acme.example/sso         | javascript:alert(1) | no SingleSignOnService
					https://idp.acme.example/sso         | http://idp.example/ | not an https URL
					use="signing"                        | use="encryption"    | no signing certificate
					<ds:X509Certificate>\\s*....         | <ds:X509Certificate> | certificate in the metadata is malformed
					<md:EntityDescriptor                 | <!DOCTYPE x>$0      | DOCTYPE
					.*                                   | file:///etc/hostname | must be XML or an https URL
					.*                                   | classpath:idp.xml   | must be XML or an https URL
					""")
	void unusableMetadataIsNotSaved(String regex, String replacement, String message) {
		Connection before = this.connections.find("acme").orElseThrow();
		assertThatIllegalArgumentException()
			.isThrownBy(() -> connect(edit(regex, replacement).apply(metadata(SIGNER)), UnaryOperator.identity()))
			.withMessageContaining(message);
		assertThat(this.connections.find("acme").orElseThrow().samlMetadata()).isEqualTo(before.samlMetadata());
	}

	@Test
	void weakKeyIsNotTrusted() {
		assertThatIllegalArgumentException()
			.isThrownBy(() -> connect(metadata(new XmlSec("RSA", 1024, Instant.EPOCH)), UnaryOperator.identity()))
			.withMessageContaining("at least 2048 bits");
	}

	@Test
	void urlSavedAtRunTimeMustBePublicHttps() {
		try (DocumentServer server = new DocumentServer()) {
			String url = server.publish("/metadata", 200, metadata(SIGNER));
			for (String refused : List.of(url, url.replace("http:", "https:"))) {
				assertThatIllegalArgumentException().isThrownBy(() -> connect(refused, UnaryOperator.identity()))
					.withMessageContaining("SSRF protection");
			}
			assertThat(server.asked).isEmpty();
		}
	}

	@Test
	void newCertificateIsFetchedAfterAFailedSignatureAtMostOnceAMinuteAndAnOldOneEndsWithinADay() {
		XmlSec next = XmlSec.rsa();
		try (DocumentServer server = new DocumentServer()) {
			connect(server.publish("/metadata", 200, metadata(SIGNER)),
					(connection) -> connection.allowPrivateNetwork(true));
			assertSignedIn(answerWith(SIGNER));
			server.asked.clear();
			assertRefused(answerWith(next), "not made by any certificate");
			server.publish("/metadata", 200, metadata(SIGNER, next));
			assertRefused(answerWith(next), "not made by any certificate");
			assertThat(server.asked).hasSize(1);
			this.app.clock().advance(Duration.ofMinutes(1));
			assertSignedIn(answerWith(next));

			server.publish("/metadata", 503, "");
			this.app.clock().advance(Duration.ofDays(2));
			assertSignedIn(answerWith(SIGNER));
			server.publish("/metadata", 200, metadata(next));
			this.app.clock().advance(Duration.ofMinutes(1));
			assertRefused(answerWith(SIGNER), "not made by any certificate");
		}
	}

	@Test
	void warnsBeforeTheLastCertificateExpiresButStillTrustsIt() {
		XmlSec expiring = new XmlSec("RSA", 2048, this.app.clock().instant().plus(Duration.ofDays(31)));
		connect(metadata(expiring), UnaryOperator.identity());
		begin();
		assertThat(this.log).doesNotContain("signing certificate of the connection");
		this.app.clock().advance(Duration.ofDays(2));
		begin();
		assertThat(this.log).contains("signing certificate of the connection 'acme' is valid until");
		this.app.clock().advance(Duration.ofDays(60));
		assertSignedIn(answerWith(expiring));
	}

	@Test
	void metadataWorksAsPeopleSaveAndPasteIt(@TempDir Path directory) throws IOException {
		connect("\uFEFF\r\n  " + metadata(SIGNER).replace("UTF-8", "UTF-16").replace("\n", "\r\n"),
				UnaryOperator.identity());
		assertSignedIn(answerWith(SIGNER));
		Path windows = Files.writeString(directory.resolve("Google IDP.xml"),
				metadata(SIGNER).replace("UTF-8", "UTF-16"), StandardCharsets.UTF_16);
		Path marked = Files.writeString(directory.resolve("marked.xml"), "\uFEFF" + metadata(SIGNER));
		try (TestApp configured = application()
			.properties("auth.connections.a.domains=a.example", "auth.connections.a.saml.metadata=file:" + windows,
					"auth.connections.b.domains=b.example", "auth.connections.b.saml.metadata=file:" + marked,
					"auth.connections.c.domains=c.example", "auth.connections.c.saml.metadata=" + metadata(SIGNER),
					"auth.connections.down.domains=d.example",
					"auth.connections.down.saml.metadata=http://127.0.0.1:" + TestApp.freePort())
			.start()) {
			for (String id : List.of("a", "b", "c")) {
				assertThat(configured.visitor().get("/auth/org-" + id + "/authorize").location())
					.startsWith(SIGN_IN_URL);
			}
			assertRefused(configured.visitor().get("/auth/org-down/authorize"), "provider_error",
					"The SAML metadata at");
		}
	}

	@Test
	void missingFileStopsStartUp() {
		assertThat(application()
			.properties("auth.connections.a.domains=a.example", "auth.connections.a.saml.metadata=classpath:idp.xml")
			.failure()).contains("auth.connections.a is invalid", "idp.xml");
	}

	private Answer answerWith(XmlSec signer) {
		Request request = begin();
		return request.post(signer.sign(request.unsigned(Vendor.ENTRA, UNCHANGED), "Assertion"));
	}

}
