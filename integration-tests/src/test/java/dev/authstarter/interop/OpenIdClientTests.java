package dev.authstarter.interop;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The npm package {@code openid-client}, which checks every reply strictly, against our
 * issuer.
 */
class OpenIdClientTests {

	private static final String CALLBACK = "http://localhost:3000/callback";

	private static final String SECRET = "a secret: 100%+";

	private static NodePeer client;

	private static TestApp issuer;

	@BeforeAll
	static void start() throws Exception {
		client = new NodePeer("openid-client.js");
		issuer = IssuerApp.app()
			.properties("auth.issuer.clients.server.redirect-uris=" + CALLBACK,
					"auth.issuer.clients.server.secret=" + SECRET, "auth.issuer.clients.server.scopes=reports",
					"auth.issuer.clients.server.grants=authorization_code,refresh_token,client_credentials",
					"auth.issuer.clients.cli.grants=device_code,refresh_token")
			.start();
	}

	@AfterAll
	static void stop() {
		Optional.ofNullable(client).ifPresent(NodePeer::close);
		Optional.ofNullable(issuer).ifPresent(TestApp::close);
	}

	@ParameterizedTest
	@CsvSource({ "oidc,server,basic", "oauth2,server,post", "oidc,spa,none" })
	void signsInRefreshesAndRevokes(String discovery, String id, String authentication) throws Exception {
		client.call("discover", issuer.url("/auth"), discovery, id, authentication, SECRET);
		String url = client.call("authorize", Map.of("redirect_uri", CALLBACK, "scope", "openid email")).asString();
		JsonNode first = client.call("exchange", issuer.bean(IssuerApp.class).signIn(issuer.visitor(), url));
		assertThat(first.at("/claims/email").asString()).isEqualTo("ada@example.com");

		JsonNode next = client.call("refresh", first.get("refresh_token"));
		assertThat(client.call("userInfo", next.get("access_token"), first.at("/claims/sub")).get("email").asString())
			.isEqualTo("ada@example.com");
		client.call("revoke", next.get("refresh_token"));
		assertThat(client.failureOf("refresh", next.get("refresh_token"))).isEqualTo("invalid_grant");
	}

	@Test
	void machineGetsATokenAndIntrospectsIt() throws Exception {
		client.call("discover", issuer.url("/auth"), "oidc", "server", "basic", SECRET);
		JsonNode token = client.call("machineToken", "reports").get("access_token");
		assertThat(client.call("introspect", token).toString()).contains("\"active\":true", "\"scope\":\"reports\"",
				"\"type\":\"machine\"");
		client.call("revoke", token);
		assertThat(client.call("introspect", token)).hasToString("{\"active\":false}");
	}

	@Test
	void errorPassesItsChecksOfStateAndIssuer() throws Exception {
		client.call("discover", issuer.url("/auth"), "oidc", "spa", "none");
		String url = client.call("authorize", Map.of("redirect_uri", CALLBACK, "scope", "openid", "prompt", "none"))
			.asString();
		assertThat(client.failureOf("exchange", issuer.visitor().get(url).location())).isEqualTo("login_required");
	}

	private JsonNode beginDevice() throws Exception {
		client.call("discover", issuer.url("/auth"), "oidc", "cli", "none");
		return client.call("beginDevice", Map.of("scope", "openid email"));
	}

	private void answer(JsonNode device, String action) {
		issuer.visitor()
			.get(device.get("verification_uri").asString())
			.submit("user_code", device.get("user_code").asString())
			.follow()
			.submit("email", UUID.randomUUID() + "@example.com")
			.submit("code", issuer.bean(IssuerApp.class).lastCode())
			.follow()
			.submit("action", action);
	}

	@Test
	void deviceSlowsDownAndThenGetsItsTokens() throws Exception {
		JsonNode device = beginDevice();
		assertThat(client.call("pollDevice", device, 4)).hasToString(
				"{\"answers\":[\"authorization_pending\",\"authorization_pending\",\"slow_down\",\"slow_down\"],\"pauses\":[5,5,5,10]}");
		answer(device, "allow");
		JsonNode tokens = client.call("pollDevice", device);
		assertThat(tokens.has("id_token")).isTrue();
		assertThat(client.call("refresh", tokens.get("refresh_token")).has("access_token")).isTrue();
	}

	@Test
	void deviceLearnsOfADenial() throws Exception {
		JsonNode device = beginDevice();
		answer(device, "deny");
		assertThat(client.failureOf("pollDevice", device)).isEqualTo("access_denied");
	}

	@Test
	void deviceLearnsThatItsCodeHasExpired() throws Exception {
		JsonNode device = beginDevice();
		issuer.clock().advance(Duration.ofMinutes(10));
		try {
			assertThat(client.failureOf("pollDevice", device)).isEqualTo("expired_token");
		}
		finally {
			// The library checks ID tokens by its own clock.
			issuer.clock().advance(Duration.ofMinutes(-10));
		}
	}

}
