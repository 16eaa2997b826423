package dev.authstarter.interop;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.browser.Chromium;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.internal.Json;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.support.servers.Server;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Signs in through a real Keycloak in Chromium. It takes too long for the regular build,
 * so {@code .ci/try-keycloak} runs it.
 */
class KeycloakCheck {

	private static final String REALM = """
			{"realm": "acme", "enabled": true, "sslRequired": "none", "groups": [{"name": "staff"}],
			"roles": {"realm": [{"name": "reader"}, {"name": "writer"}]},
			"users": [{"id": "ada-id", "username": "ada", "enabled": true, "email": "ada@acme.example", "emailVerified": true,
			"firstName": "Ada", "lastName": "Lovelace", "realmRoles": ["reader", "writer"], "groups": ["staff"],
			"credentials": [{"type": "password", "value": "secret"}]}]}""";

	private static final String EMAIL_MAPPER = """
			[{"name": "email", "protocol": "saml", "protocolMapper": "saml-user-property-mapper",
			"config": {"user.attribute": "email", "attribute.name": "urn:oid:1.2.840.113549.1.9.1"}}]""";

	private static Keycloak keycloak;

	private final List<SignIn> signIns = new CopyOnWriteArrayList<>();

	private final List<String> responses = new CopyOnWriteArrayList<>();

	@BeforeAll
	static void start() {
		keycloak = new Keycloak();
		keycloak.start();
		admin("", REALM);
	}

	@AfterAll
	static void stop() {
		keycloak.close();
	}

	/** Keycloak imports this application's metadata itself, and wants signed requests. */
	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void saml(boolean encrypted) {
		try (TestApp app = application("saml.metadata=" + keycloak.url() + "/realms/acme/protocol/saml/descriptor");
				BrowserContext browser = Chromium.newProfile()) {
			String metadata = app.visitor().get("/auth/org-acme/metadata").body();
			ObjectNode client = (ObjectNode) admin("/acme/client-description-converter", metadata).json();
			client.withObject("attributes")
				.put("saml.encrypt", String.valueOf(encrypted))
				.put("saml.client.signature", "true");
			admin("/acme/clients", client.set("protocolMappers", Json.tree(EMAIL_MAPPER)).toString());
			Identity identity = signIn(app, browser.newPage());
			assertThat(identity.subject()).isEqualTo("ada");
			assertThat(identity.claims().get("groups")).asInstanceOf(InstanceOfAssertFactories.LIST)
				.contains("reader", "writer");
			assertThat(this.responses).isNotEmpty()
				.allMatch((xml) -> xml.contains("EncryptedAssertion") == encrypted && xml.contains("SignatureValue"));
		}
	}

	@Test
	void openIdConnectWithBackChannelLogout() {
		try (TestApp app = application("oidc.issuer=" + keycloak.url() + "/realms/acme", "oidc.client-id=app",
				"oidc.client-secret=secret"); BrowserContext browser = Chromium.newProfile()) {
			Connections.Urls urls = app.bean(Connections.class).urls("acme");
			admin("/acme/clients",
					"""
							{"clientId": "app", "secret": "secret", "redirectUris": ["%s"], "frontchannelLogout": false,
							"attributes": {"backchannel.logout.url": "%s", "backchannel.logout.session.required": "true"},
							"protocolMappers": [{"name": "groups", "protocol": "openid-connect", "protocolMapper": "oidc-group-membership-mapper",
							"config": {"claim.name": "groups", "id.token.claim": "true", "full.path": "false"}}]}"""
						.formatted(urls.callback(), urls.logout().replace("localhost", "127.0.0.1")));
			Page page = browser.newPage();
			Identity identity = signIn(app, page);
			assertThat(identity.subject()).isEqualTo("ada-id");
			assertThat(identity.claims()).containsEntry("groups", List.of("staff"));
			admin("/acme/users/ada-id/logout", "");
			page.reload();
			assertThat(page.innerText("body")).contains("public");
		}
	}

	private TestApp application(String... settings) {
		return TestApp.with()
			.bean(SignInCompletionHandler.class, (signIn, session) -> this.signIns.add(signIn))
			.properties("auth.session.default-redirect=/auth/session", "auth.connections.acme.domains=acme.example")
			.properties(Stream.of(settings).map("auth.connections.acme."::concat).toArray(String[]::new))
			.start();
	}

	private Identity signIn(TestApp app, Page page) {
		page.onRequest((request) -> Optional.ofNullable(request.postData())
			.map((form) -> Answer.query("/?" + form).get("SAMLResponse"))
			.ifPresent((response) -> this.responses
				.add(new String(Base64.getMimeDecoder().decode(response), StandardCharsets.UTF_8))));
		page.navigate(app.url("/auth"));
		page.fill("[name=email]", "ada@acme.example");
		page.click("button.button");
		// Keycloak reads a login_hint only with OpenID Connect.
		assertThat(page.inputValue("#username"))
			.isEqualTo(page.url().contains("openid-connect") ? "ada@acme.example" : "");
		page.fill("#username", "ada");
		page.fill("#password", "secret");
		app.clock().advance(Duration.between(app.clock().instant(), Clock.systemUTC().instant()));
		page.click("#kc-login");
		page.waitForURL(app.url("/auth/session"));
		assertThat(page.innerText("body")).contains("org-acme", "ada@acme.example");
		assertThat(this.signIns.get(0).tenant()).hasValue("acme");
		return this.signIns.get(0).identity();
	}

	private static Answer admin(String path, String body) {
		Visitor visitor = new Visitor(keycloak.url());
		String token = visitor
			.post("/realms/master/protocol/openid-connect/token", "grant_type", "password", "client_id", "admin-cli",
					"username", "admin", "password", "admin")
			.json()
			.required("access_token")
			.asString();
		Answer answer = visitor.request("POST", "/admin/realms" + path)
			.bearer(token)
			.body("application/json", body)
			.send();
		assertThat(answer.status()).as("%s", answer).isBetween(200, 204);
		return answer;
	}

	private static final class Keycloak extends Server {

		String url() {
			return "http://127.0.0.1:" + port();
		}

		@Override
		protected List<String> command() {
			return List.of("env", "JAVA_HOME=" + System.getProperty("java.home"), "KC_BOOTSTRAP_ADMIN_USERNAME=admin",
					"KC_BOOTSTRAP_ADMIN_PASSWORD=admin", System.getProperty("keycloak.home") + "/bin/kc.sh", "start",
					"--optimized", "--cache=local", "--http-enabled=true", "--hostname-strict=false",
					"--http-host=127.0.0.1", "--http-port=" + port());
		}

		@Override
		protected String readyText() {
			return "Listening on";
		}

		/** Its start script passes this one on to the JVM. */
		@Override
		protected String crashSignal() {
			return "TERM";
		}

	}

}
