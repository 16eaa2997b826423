package dev.authstarter.issuer;

import java.time.Duration;
import java.util.List;
import java.util.Set;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.RefreshResult;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static dev.authstarter.fixtures.OAuthApp.access;
import static dev.authstarter.fixtures.OAuthApp.claims;
import static dev.authstarter.fixtures.OAuthApp.refreshToken;
import static org.assertj.core.api.Assertions.assertThat;

class RefreshTokenGrantTests extends TokenEndpointTests {

	@Test
	void racingRefreshesShareOneSuccessorAndALateOneRevokes() {
		String first = refreshToken(this.web.signIn());
		List<String> successors = Race.run(10, (i) -> refreshToken(this.web.refresh(first, "client_id", "").json()));
		assertThat(Set.copyOf(successors)).hasSize(1).doesNotContain(first);
		advance(59);
		assertThat(refreshToken(this.web.refresh(first).json())).isEqualTo(successors.get(0));
		assertThat(adasSessions()).hasSize(1);
		advance(1);
		assertRefused(this.web.refresh(first), 400, "invalid_grant");
		assertRefused(this.web.refresh(successors.get(0)), 400, "invalid_grant");
		assertThat(adasSessions()).isEmpty();
	}

	@Test
	void madeUpOrMisplacedTokenRevokesNothing() {
		String code = this.web.code();
		JsonNode first = this.web.exchange(code).json();
		String current = refreshToken(this.web.refresh(refreshToken(first)).json());
		advance(100);
		for (String token : List.of(current.replace(".2.", ".1."), current + "x", code, access(first))) {
			assertRefused(this.web.refresh(token), 400, "invalid_grant");
		}
		assertRefused(this.web.exchange(refreshToken(first)), 400, "invalid_grant");
		assertRefused(this.web.refresh(refreshToken(first), "client_id", "other"), 400, "invalid_grant");
		assertThat(this.web.refresh(current).status()).isEqualTo(200);
	}

	@Test
	void refresherUpdatesFailsOrEnds() {
		String first = refreshToken(this.web.signIn());
		this.shop.refresher = (session) -> {
			throw new IllegalStateException("The database is away");
		};
		assertRefused(this.web.refresh(first), 500, "server_error");
		advance(100);
		this.shop.refresher = (session) -> RefreshResult.replace(new User("another-id", "new@example.com", List.of()));
		JsonNode updated = this.web.refresh(first).json();
		assertThat(claims(access(updated)).toString()).contains("new@example.com", "\"sub\":\"id-ada@example.com\"");
		this.shop.refresher = (session) -> RefreshResult.end();
		assertRefused(this.web.refresh(refreshToken(updated)), 400, "invalid_grant");
		assertRefused(this.web.userInfo(access(updated)), 401, "invalid_token");
	}

	@Test
	void handlerSetsSubjectAndBothLifetimes() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("ada@example.com"))
			.subject("u1")
			.ttl(Duration.ofSeconds(10))
			.refreshTtl(Duration.ofSeconds(100));
		JsonNode first = this.web.signIn();
		assertThat(first.get("expires_in").asInt()).isEqualTo(10);
		assertThat(claims(access(first)).get("sub").asString()).isEqualTo("u1");
		advance(99);
		String second = refreshToken(this.web.refresh(refreshToken(first)).json());
		advance(20);
		assertThat(this.web.userInfo(access(this.web.refresh(refreshToken(first)).json())).status())
			.as("a repeat never gets an expired token")
			.isEqualTo(200);
		advance(80);
		assertRefused(this.web.refresh(second), 400, "invalid_grant");
	}

	@Test
	void refreshTokenMayEndBeforeTheAccessToken() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("ada@example.com"))
			.refreshTtl(Duration.ofSeconds(5));
		JsonNode issued = this.web.signIn();
		advance(5);
		assertRefused(this.web.refresh(refreshToken(issued)), 400, "invalid_grant");
		assertThat(this.web.userInfo(access(issued)).status()).isEqualTo(200);
	}

	@Test
	void scopesBecomeAuthoritiesAndCanOnlyNarrow() {
		JsonNode issued = this.server.signIn("scope", "openid orders", "audience", "orders-api");
		assertThat(claims(access(issued)).get("aud")).hasToString("[\"server\",\"orders-api\"]");
		assertThat(this.app.visitor().request("GET", "/authorities").bearer(access(issued)).send().body())
			.isEqualTo("[SESSION_user, SCOPE_openid, SCOPE_orders]");
		assertRefused(this.server.refresh(refreshToken(issued), "scope", "reports"), 400, "invalid_scope");
		JsonNode narrow = this.server.refresh(refreshToken(issued), "scope", "orders").json();
		assertThat(narrow.get("scope").asString()).isEqualTo("orders");
		assertThat(this.server.refresh(refreshToken(narrow)).json().get("scope").asString()).isEqualTo("openid orders");
	}

	@Test
	void resolvedClientLosesWhatIsTakenFromItsListing() {
		ListedClient.Builder listing = ListedClient.withId("tenant")
			.redirectUris(List.of("https://tenant.example/cb"))
			.secretMatching("pw"::equals);
		DATABASE.put("tenant", listing.scopes(List.of("orders")).build());
		OAuthApp tenant = new OAuthApp(this.app, "tenant", "https://tenant.example/cb", "pw");
		assertThat(tenant.authorize("client_id", "TENANT").status()).isEqualTo(400);
		JsonNode issued = tenant.signIn("scope", "orders");
		DATABASE.put("tenant", listing.scopes(List.of()).build());
		JsonNode refreshed = tenant.refresh(refreshToken(issued)).json();
		assertThat(claims(access(refreshed)).has("scope")).isFalse();
		DATABASE.clear();
		assertRefused(tenant.refresh(refreshToken(refreshed), "client_secret", ""), 400, "invalid_grant");
	}

	@Test
	void refreshTokenNeedsALifetime() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("ada@example.com"))
			.refreshTtl(Duration.ofMillis(999));

		assertThat(Answer.query(this.web.authorize().location())).containsEntry("error", "server_error");
	}

	@Test
	void refresherIsNotAskedAboutASessionThatHasEnded() {
		String token = refreshToken(this.web.refresh(refreshToken(this.web.signIn())).json());
		sessions().revokeAll("id-ada@example.com");
		this.shop.refresher = (session) -> {
			throw new IllegalStateException("Asked");
		};

		assertRefused(this.web.refresh(token), 400, "invalid_grant");
	}

}
