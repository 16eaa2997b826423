package dev.authstarter.issuer;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * An issuer with OpenAuth's switches and a policy of its own, behind a proxy that ends
 * TLS, under a context path.
 */
class ProxiedIssuerTests {

	private static final String ISSUER = "https://id.example.com/shop";

	private static final String PARTNER = "https://partner.example/cb";

	private static TestApp app;

	private final Visitor browser = app.visitor().reaching("https://id.example.com", app.url(""));

	@BeforeAll
	static void start() {
		ClientPolicy policy = (request) -> !request.audiences().contains("closed")
				&& (request.allowedByDefault() || "partner.example".equals(request.redirectUri().getHost()));
		app = OAuthApp.issuerApp()
			.properties("auth.base-url=https://id.example.com", "auth.secret=0123456789abcdef",
					"server.forward-headers-strategy=none", "server.servlet.context-path=/shop", "auth.base-path=/",
					"auth.keys.algorithm=ES256", "auth.issuer.require-pkce=false", "auth.issuer.implicit=true",
					"auth.issuer.ttl.reuse=0", "auth.issuer.ttl.max-lifetime=90m",
					"auth.issuer.clients.server.secret=" + "s".repeat(32),
					"auth.issuer.allow-unregistered-clients=true",
					"auth.issuer.clients.desktop.redirect-uris=http://127.0.0.1/cb",
					"auth.allowed-emails=*@example.com")
			.bean(ClientPolicy.class, policy)
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	private Answer authorize(String query) {
		Answer answer = this.browser.get(ISSUER + "/authorize?provider=instant&state=s&" + query);
		return (answer.status() == 302 && answer.location().startsWith(ISSUER)) ? this.browser.get(answer.location())
				: answer;
	}

	@Test
	void metadataFollowsTheBaseUrlAndNeverTheHeaders() {
		JsonNode metadata = this.browser.request("GET", ISSUER + "/.well-known/openid-configuration")
			.header("X-Forwarded-Host", "other.example")
			.send()
			.json();
		assertThat(metadata.get("issuer").asString()).isEqualTo(ISSUER);
		assertThat(metadata.valueStream().filter(JsonNode::isString).map(JsonNode::asString)).hasSize(7)
			.allMatch((url) -> url.startsWith(ISSUER));
		assertThat(metadata.toString()).contains("[\"code\",\"token\"]", "[\"ES256\"]");
		assertThat(this.browser.fetch(metadata.get("jwks_uri").asString()).json().get("keys")).isNotEmpty();
		assertThat(this.browser.fetch(ISSUER + "/.well-known/oauth-authorization-server/shop").json())
			.isEqualTo(metadata);
	}

	@Test
	void withoutPkceOrReuseASecondRefreshRevokes() {
		Map<String, String> answer = Answer
			.query(authorize("client_id=web&response_type=code&redirect_uri=" + PARTNER).location());
		assertThat(answer).containsEntry("iss", ISSUER);
		JsonNode issued = this.browser
			.post(ISSUER + "/token", "grant_type", "authorization_code", "client_id", "web", "redirect_uri", PARTNER,
					"code", answer.get("code"), "code_verifier", "")
			.json();
		assertThat(OAuthApp.claims(OAuthApp.access(issued)).get("iss").asString()).isEqualTo(ISSUER);
		String[] refresh = { "grant_type", "refresh_token", "refresh_token", OAuthApp.refreshToken(issued) };
		assertThat(this.browser.post(ISSUER + "/token", refresh).status()).isEqualTo(200);
		assertThat(this.browser.post(ISSUER + "/token", refresh).body()).contains("revoked");
	}

	@Test
	void sessionEndsAtItsMaximumHoweverOftenItIsRefreshed() {
		String code = Answer.query(authorize("client_id=web&response_type=code&redirect_uri=" + PARTNER).location())
			.get("code");
		JsonNode first = this.browser
			.post(ISSUER + "/token", "grant_type", "authorization_code", "client_id", "web", "redirect_uri", PARTNER,
					"code", code)
			.json();
		app.clock().advance(Duration.ofHours(1));
		JsonNode second = refresh(first).json();
		assertThat(second.get("expires_in").asInt()).isEqualTo(1800);
		app.clock().advance(Duration.ofSeconds(1799));
		JsonNode last = refresh(second).json();
		assertThat(last.get("expires_in").asInt()).isEqualTo(1);
		app.clock().advance(Duration.ofSeconds(1));
		assertThat(refresh(last).error()).isEqualTo("invalid_grant");
	}

	private Answer refresh(JsonNode issued) {
		return this.browser.post(ISSUER + "/token", "grant_type", "refresh_token", "refresh_token",
				OAuthApp.refreshToken(issued));
	}

	@Test
	void implicitGivesAnAccessTokenAloneAndOnlyToAPublicClient() {
		String location = authorize("client_id=web&response_type=token&redirect_uri=" + PARTNER).location();
		Map<String, String> answer = Answer.query(location.replace('#', '?'));
		assertThat(location).startsWith(PARTNER + "#");
		assertThat(answer).containsOnlyKeys("access_token", "token_type", "expires_in", "state", "iss");
		assertThat(this.browser.request("GET", ISSUER + "/userinfo").bearer(answer.get("access_token")).send().status())
			.isEqualTo(200);
		assertThat(authorize("client_id=server&response_type=token&redirect_uri=" + PARTNER).location())
			.contains("error=unauthorized_client");
		assertThat(
				authorize("client_id=web&response_type=token&response_mode=query&redirect_uri=" + PARTNER).location())
			.contains("#error=invalid_request");
	}

	@Test
	void policyDecidesAndLoopbackIsNotFirstPartyWhenDeployed() {
		assertThat(authorize("client_id=web&response_type=code&audience=closed&redirect_uri=" + PARTNER).status())
			.isEqualTo(400);
		assertThat(authorize("client_id=web&response_type=code&redirect_uri=http://localhost:3000/cb").status())
			.isEqualTo(400);
	}

	@Test
	void allowedEmailsHoldForAProvidersMachinesToo() {
		assertThat(this.browser
			.post(ISSUER + "/token", "grant_type", "client_credentials", "provider", "instant", "client_id", "robot",
					"client_secret", "robot-secret")
			.error()).isEqualTo("unauthorized_client");
	}

	@Test
	void authorizeWithoutAClientIsTheApplicationsOwnChooser() {
		assertThat(this.browser.open(ISSUER + "/orders").click("a[href*=instant]").follow().body())
			.isEqualTo("/shop/orders of id-ada@example.com");
	}

	@Test
	void responseIsNeverSentOverPlainHttpEvenIfThePolicyAllowsIt() {
		assertThat(authorize("client_id=web&response_type=code&redirect_uri=http://partner.example/cb").error())
			.isEqualTo("invalid_redirect_uri");
		assertThat(authorize("client_id=desktop&response_type=code&redirect_uri=http://127.0.0.1:53121/cb").location())
			.contains("code=");
	}

	@Test
	void anyOfAClientsParametersMakesItAClientsRequest() {
		for (String query : List.of("client_id", "a=b&redirect_uri=", "response%5Ftype=code")) {
			assertThat(this.browser.get(ISSUER + "/authorize?" + query).error()).as(query).isEqualTo("invalid_client");
		}
		assertThat(this.browser.get(ISSUER + "/authorize?my_client_id=a&client_ids=b").status()).isEqualTo(200);
	}

}
