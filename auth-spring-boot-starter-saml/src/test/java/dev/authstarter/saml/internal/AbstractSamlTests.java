package dev.authstarter.saml.internal;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.util.function.ThrowingSupplier;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * An application with the connection {@code acme}, whose identity provider the test
 * plays.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
abstract class AbstractSamlTests {

	static final XmlSec SIGNER = XmlSec.rsa();

	static final UnaryOperator<String> UNCHANGED = UnaryOperator.identity();

	static final String SIGN_IN_URL = "https://idp.acme.example/sso?idpid=C01";

	final List<SignIn> signIns = new CopyOnWriteArrayList<>();

	TestApp app;

	Connections connections;

	Connections.Urls urls;

	CapturedOutput log;

	@BeforeAll
	void start() {
		this.app = application().start();
		this.connections = this.app.bean(Connections.class);
		this.urls = this.connections.urls("acme");
	}

	@BeforeEach
	void reset(CapturedOutput output) {
		this.log = output;
		this.signIns.clear();
		connect(metadata(SIGNER), UnaryOperator.identity());
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	TestApp.Builder application() {
		return TestApp.with()
			.bean(SignInCompletionHandler.class, (signIn, session) -> this.signIns.add(signIn))
			.properties("auth.enterprise.enabled=true", "auth.keys.algorithm=ES256");
	}

	void connect(String metadata, UnaryOperator<Connection.Builder> change) {
		this.connections
			.save(change.apply(Connection.withId("acme").domains(List.of("acme.example")).samlMetadata(metadata))
				.build());
	}

	static String metadata(XmlSec... signers) {
		return """
				<?xml version="1.0" encoding="UTF-8"?>
				<md:EntityDescriptor xmlns:md="urn:oasis:names:tc:SAML:2.0:metadata" entityID="%s">
				<md:IDPSSODescriptor WantAuthnRequestsSigned="false" protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
				%s
				<md:SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="https://idp.acme.example/post"/>
				<md:SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect" Location="%s"/>
				</md:IDPSSODescriptor></md:EntityDescriptor>"""
			.formatted(Xml.escape(Vendor.ISSUER),
					Stream.of(signers)
						.map((signer) -> """
								<md:KeyDescriptor use="signing"><ds:KeyInfo xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:X509Data>
								<ds:X509Certificate>%s</ds:X509Certificate></ds:X509Data></ds:KeyInfo></md:KeyDescriptor>"""
							.formatted(XmlSec.pem(signer.certificate).replaceAll("-----.*-----", "")))
						.collect(Collectors.joining()),
					SIGN_IN_URL);
	}

	Request begin() {
		return begin("/auth/org-acme/authorize");
	}

	Request begin(String url) {
		return new Request(this.app.visitor().get(url));
	}

	X509Certificate ourCertificate(String connection) {
		return ThrowingSupplier.of(
				() -> (X509Certificate) CertificateFactory.getInstance("X.509")
					.generateCertificate(new ByteArrayInputStream(Base64.getDecoder()
						.decode(Xml.text(Xml.descendants(
								Xml.parse(this.app.visitor().get(this.connections.urls(connection).metadata()).body()),
								Xml.SIGNATURE, "X509Certificate")
							.get(0))))))
			.get();
	}

	UnaryOperator<String> encrypted(String cipher) {
		return (xml) -> XmlSec.encrypt(xml, ourCertificate("acme"), cipher, XmlSec.OAEP);
	}

	Identity assertSignedIn(Answer answer) {
		assertThat(answer.location()).as("%s%n%s", answer, this.log.getAll().lines().reduce("", (first, last) -> last))
			.isEqualTo(this.app.url("/"));
		assertThat(answer.visitor().fetch("/auth/session").json().path("type").asString()).isEqualTo("identity");
		return this.signIns.get(this.signIns.size() - 1).identity();
	}

	/** The page has only a reference, under which one log line names the cause. */
	void assertRefused(Answer answer, String error, String cause) {
		Answer page = answer.follow();
		assertThat(page.error()).as("%s", page).isEqualTo(error);
		String reference = page.html().select("#reference").text();
		assertThat(reference).matches("[0-9A-F]{8}");
		assertThat(this.log.getAll().lines().filter((line) -> line.contains(reference)))
			.singleElement(InstanceOfAssertFactories.STRING)
			.contains(cause);
		assertThat(page.body()).doesNotContain(cause);
		assertThat(page.visitor().fetch("/auth/session").json().path("type").asString()).isEqualTo("public");
	}

	void assertRefused(Answer answer, String cause) {
		assertRefused(answer, "invalid_saml_response", cause);
	}

	static String base64(String xml) {
		return Base64.getMimeEncoder().encodeToString(xml.getBytes(StandardCharsets.UTF_8));
	}

	/** An edit that fails if it would change nothing. */
	static UnaryOperator<String> edit(String regex, String replacement) {
		return (xml) -> {
			String changed = xml.replaceFirst("(?s)" + regex, replacement);
			assertThat(changed).as("the result of replacing %s", regex).isNotEqualTo(xml);
			return changed;
		};
	}

	/** A browser that has been sent to the identity provider. */
	final class Request {

		final Answer redirect;

		final Map<String, String> query;

		final String xml;

		final String id;

		Request(Answer redirect) {
			assertThat(redirect.location()).as("%s", redirect).startsWith(SIGN_IN_URL + "&SAMLRequest=");
			this.redirect = redirect;
			this.query = Answer.query(redirect.location());
			this.xml = ThrowingSupplier
				.of(() -> new String(new InflaterInputStream(
						new ByteArrayInputStream(Base64.getDecoder().decode(this.query.get("SAMLRequest"))),
						new Inflater(true))
					.readAllBytes(), StandardCharsets.UTF_8))
				.get();
			this.id = Xml.parse(this.xml).getAttribute("ID");
		}

		String unsigned(Vendor vendor, UnaryOperator<String> edit) {
			return vendor.unsigned(AbstractSamlTests.this.urls, this.id, AbstractSamlTests.this.app.clock().instant(),
					edit);
		}

		String signed(Vendor vendor, UnaryOperator<String> edit) {
			return vendor.sign(unsigned(vendor, edit), SIGNER, UNCHANGED);
		}

		Answer answer(Vendor vendor, UnaryOperator<String> edit) {
			return post(signed(vendor, edit));
		}

		Answer post(String response) {
			return postFrom(this.redirect.visitor(), response);
		}

		Answer postFrom(Visitor visitor, String response) {
			return visitor.request("POST", AbstractSamlTests.this.urls.callback())
				.from("https://idp.acme.example")
				.form("SAMLResponse", base64(response), "RelayState", this.query.get("RelayState"))
				.send();
		}

	}

}
