package dev.authstarter.interop;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The npm package {@code openid-client} against single sign-on, proving itself by its
 * key.
 */
class OpenIdSingleSignOnTests {

	private static final String CALLBACK = "http://localhost:3000/callback";

	private static NodePeer client;

	private static TestApp issuer;

	private Visitor browser;

	private JsonNode first;

	@BeforeAll
	static void start() throws Exception {
		client = new NodePeer("openid-client.js");
		issuer = IssuerApp.app()
			.properties("auth.issuer.single-sign-on=true", "auth.limits.messages-per-address=50",
					"auth.issuer.clients.server.redirect-uris=" + CALLBACK,
					"auth.issuer.clients.server.post-logout-redirect-uris=http://localhost:3000/bye",
					"auth.issuer.clients.server.claims=scoped",
					"auth.issuer.clients.server.jwk-set-uri=" + client.call("publishKey").asString())
			.start();
		client.call("discover", issuer.url("/auth"), "oidc", "server", "key");
	}

	@AfterAll
	static void stop() {
		Optional.ofNullable(client).ifPresent(NodePeer::close);
		Optional.ofNullable(issuer).ifPresent(TestApp::close);
	}

	@BeforeEach
	void signIn() throws Exception {
		this.browser = issuer.visitor();
		this.first = signInAnew(url());
		issuer.clock().advance(Duration.ofSeconds(2));
	}

	private JsonNode signInAnew(String url) throws Exception {
		return client.call("exchange", issuer.bean(IssuerApp.class).signIn(this.browser, url));
	}

	private static String url(String... more) throws Exception {
		Map<String, String> parameters = new HashMap<>(Map.of("redirect_uri", CALLBACK, "scope", "openid email"));
		for (int i = 0; i < more.length; i += 2) {
			parameters.put(more[i], more[i + 1]);
		}
		return client.call("authorize", parameters).asString();
	}

	private String idToken() {
		return this.first.get("id_token").asString();
	}

	private void assertSameSignIn(Answer back) throws Exception {
		assertThat(client.call("exchange", back.location()).at("/claims/auth_time"))
			.isEqualTo(this.first.at("/claims/auth_time"));
	}

	@Test
	void rememberedSignInAnswersWhatItFits() throws Exception {
		assertSameSignIn(this.browser.get(url("prompt", "none")));
		assertSameSignIn(this.browser.get(url("max_age", "10000")));
		assertSameSignIn(this.browser.get(url("prompt", "none", "id_token_hint", idToken())));
		assertSameSignIn(this.browser.get(url("prompt", "none", "login_hint", "ada@example.com")));
		assertSameSignIn(this.browser.get(url("prompt", "select_account")).submit("action", "allow"));
		assertSameSignIn(this.browser.get(url("prompt", "consent")).submit("action", "allow"));
		assertThat(client.failureOf("exchange",
				this.browser.get(url("prompt", "none", "login_hint", "bob@example.com")).location()))
			.isEqualTo("login_required");
	}

	@ParameterizedTest
	@CsvSource({ "prompt,login", "max_age,0", "max_age,1" })
	void oneNewSignInIsAskedFor(String name, String value) throws Exception {
		assertThat(signInAnew(url(name, value)).at("/claims/auth_time").asLong())
			.isEqualTo(this.first.at("/claims/auth_time").asLong() + 2);
	}

	@Test
	void keyProvesTheClientEverywhere() throws Exception {
		JsonNode next = client.call("refresh", this.first.get("refresh_token"));
		assertThat(
				client.call("userInfo", next.get("access_token"), "ada@example.com").get("email_verified").asBoolean())
			.isTrue();
		assertThat(client.call("introspect", next.get("access_token")).get("active").asBoolean()).isTrue();
		client.call("revoke", next.get("refresh_token"));
		assertThat(client.failureOf("refresh", next.get("refresh_token"))).isEqualTo("invalid_grant");
	}

	@Test
	void endSessionReturnsWithStateAndEndsTheSignIn() throws Exception {
		String url = client
			.call("endSession", Map.of("id_token_hint", idToken(), "post_logout_redirect_uri",
					"http://localhost:3000/bye", "state", "s1"))
			.asString();
		assertThat(this.browser.get(url).location()).isEqualTo("http://localhost:3000/bye?state=s1");
		assertThat(client.failureOf("refresh", this.first.get("refresh_token"))).isEqualTo("invalid_grant");
		assertThat(client.failureOf("exchange", this.browser.get(url("prompt", "none")).location()))
			.isEqualTo("login_required");
	}

}
