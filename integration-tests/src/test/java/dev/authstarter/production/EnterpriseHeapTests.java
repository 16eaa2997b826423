package dev.authstarter.production;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAPublicKey;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.ScimClient;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.support.servers.Server;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The costliest SAML and SCIM input, many at once, against a JVM that exits if 128 MB are
 * not enough.
 */
class EnterpriseHeapTests {

	private static final int THREADS = 24;

	private static final String TOKEN = "0123456789abcdef0123456789abcdef";

	private static final String RESPONSE = """
			<p:Response xmlns:p="urn:oasis:names:tc:SAML:2.0:protocol" ID="r" InResponseTo="q" xmlns="a:%s">\
			<p:Status><p:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/></p:Status>\
			<s:Assertion xmlns:s="urn:oasis:names:tc:SAML:2.0:assertion"/>%s</p:Response>""";

	@Test
	void oversizedAndDeepInputIsRefused() throws Exception {
		try (SmallNode node = new SmallNode()) {
			node.start();
			String base = "http://localhost:" + node.port();
			List<String> responses = List.of(RESPONSE.formatted("b", "<a/>".repeat(42_000)),
					RESPONSE.formatted("b".repeat(190), "<a/>".repeat(9_000)), "<a>".repeat(9_000),
					"<!DOCTYPE a [<!ENTITY b 'bbbbbbbb'><!ENTITY c '&b;&b;&b;&b;'>]><a>&c;</a>",
					"<a>" + "x".repeat(300_000) + "</a>");
			assertThat(Race.run(THREADS, (thread) -> responses.stream().map((xml) -> postResponse(base, xml)).toList())
				.stream()
				.flatMap(List::stream)).containsOnly("invalid_saml_response", "request_too_large");

			List<String> bodies = List.of("[".repeat(1_000_000), "{\"members\":[" + "{},".repeat(600_000) + "{}]}",
					"{\"members\":[" + "{},".repeat(95_000) + "{}]}",
					"{\"displayName\":\"" + "x".repeat(2_000_000) + "\"}");
			ScimClient scim = new ScimClient(new Visitor(base), "/auth/scim/acme", TOKEN);
			assertThat(Race
				.run(THREADS / 2,
						(thread) -> bodies.stream()
							.map((body) -> scim.sendExactly("POST", "/Groups", body).status())
							.toList())
				.stream()
				.flatMap(List::stream)).containsOnly(400, 413);
			assertThat(scim.get(scim.hire("ada@acme.example")).status()).isEqualTo(200);
		}
	}

	private static String postResponse(String base, String xml) {
		Visitor visitor = new Visitor(base);
		String relayState = Answer.query(visitor.get("/auth/org-acme/authorize").location()).get("RelayState");
		return visitor.request("POST", "/auth/org-acme/callback")
			.header("Accept", "application/json")
			.form("RelayState", relayState, "SAMLResponse",
					Base64.getEncoder().encodeToString(xml.getBytes(StandardCharsets.UTF_8)))
			.send()
			.error();
	}

	static final class SmallNode extends Server {

		/** No signature is valid here, so any certificate will do. */
		public static void main(String[] arguments) throws Exception {
			TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
			trusted.init((KeyStore) null);
			X509Certificate certificate = Stream
				.of(((X509TrustManager) trusted.getTrustManagers()[0]).getAcceptedIssuers())
				.filter((any) -> any.getPublicKey() instanceof RSAPublicKey)
				.findFirst()
				.orElseThrow();
			TestApp.with()
				.properties("server.port=" + arguments[0], "auth.connections.acme.domains=acme.example",
						"auth.connections.acme.scim-tokens=" + TOKEN,
						"auth.connections.acme.saml.metadata="
								+ """
										<EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="idp">
										<IDPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol"><KeyDescriptor>
										<X509Certificate xmlns="http://www.w3.org/2000/09/xmldsig#">%s</X509Certificate></KeyDescriptor>
										<SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect" Location="https://idp.example/"/>
										</IDPSSODescriptor></EntityDescriptor>"""
									.formatted(Base64.getEncoder().encodeToString(certificate.getEncoded())))
				.start();
		}

		@Override
		protected List<String> command() {
			return List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx128m",
					"-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp",
					System.getProperty("java.class.path"), SmallNode.class.getName(), String.valueOf(port()));
		}

		@Override
		protected String readyText() {
			return "Started ";
		}

	}

}
