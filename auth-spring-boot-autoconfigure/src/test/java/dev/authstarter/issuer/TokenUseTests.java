package dev.authstarter.issuer;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static dev.authstarter.fixtures.OAuthApp.access;
import static dev.authstarter.fixtures.OAuthApp.refreshToken;
import static org.assertj.core.api.Assertions.assertThat;

class TokenUseTests extends TokenEndpointTests {

	@Test
	void clientsTokenCountsAtTheIssuerOnlyByAudienceAndIsNeverRenewed() {
		assertThat(this.app.visitor().request("GET", "/api/me").bearer(access(this.web.signIn())).send().status())
			.isEqualTo(401);
		Visitor browser = this.app.visitor();
		browser.cookies().put("auth-token", access(this.server.signIn()));
		advance(3599);
		Answer answer = browser.fetch("/api/me");
		assertThat(answer.status()).isEqualTo(200);
		assertThat(answer.setCookies()).isEmpty();
		advance(1);
		assertThat(browser.fetch("/api/me").status()).isEqualTo(401);
	}

	@Test
	void userInfoIsTheSubjectAndTheProperties() {
		assertThat(this.web.userInfo(access(this.web.signIn())).body()).isEqualTo(
				"{\"id\":\"id-ada@example.com\",\"email\":\"ada@example.com\",\"roles\":[],\"sub\":\"id-ada@example.com\"}");
		assertThat(this.app.visitor().fetch("/auth/userinfo").header("WWW-Authenticate")).isEqualTo("Bearer");
	}

	@Test
	void eitherTokenRevokesButOnlyForItsOwnClient() {
		for (String kind : List.of("access_token", "refresh_token")) {
			String token = this.server.signIn().get(kind).asString();
			assertRefused(this.web.post("/auth/revoke", "token", token), 400, "invalid_grant");
			assertRefused(this.app.visitor().post("/auth/revoke", "token", token), 401, "invalid_client");
			assertThat(adasSessions()).hasSize(1);
			assertThat(this.server.post("/auth/revoke", "token", token).status()).isEqualTo(200);
			assertThat(adasSessions()).isEmpty();
		}
		assertThat(this.web.post("/auth/revoke", "token", "unknown").status()).isEqualTo(200);
		assertRefused(this.web.post("/auth/revoke", "token", sessions().create(User.of("ada@example.com"))), 400,
				"invalid_grant");
	}

	@Test
	void introspectionNeedsASecretAndFollowsTheSession() {
		OAuthApp api = new OAuthApp(this.app, "api", "", "api-secret");
		JsonNode issued = this.server.signIn("scope", "orders");
		assertRefused(this.web.post("/auth/introspect", "token", access(issued)), 401, "invalid_client");
		assertThat(api.post("/auth/introspect", "token", access(issued)).body()).contains("\"active\":true",
				"\"client_id\":\"server\"", "\"scope\":\"orders\"", "\"properties\":{\"id\"");
		assertThat(api.post("/auth/introspect", "token", refreshToken(issued)).body()).isEqualTo("{\"active\":false}");
		assertThat(this.server.post("/auth/introspect", "token", refreshToken(issued)).body())
			.contains("\"active\":true");
		this.server.refresh(refreshToken(issued));
		assertThat(this.server.post("/auth/introspect", "token", refreshToken(issued)).body())
			.isEqualTo("{\"active\":false}");
		sessions().revokeAll("id-ada@example.com");
		assertThat(api.post("/auth/introspect", "token", access(issued)).body()).isEqualTo("{\"active\":false}");
	}

	@Test
	void clientsTokenInTheCookieRevokesNothing() {
		JsonNode issued = this.server.signIn();
		advance(3600);
		Visitor holder = this.app.visitor();
		holder.cookies().put("auth-token", access(issued));
		holder.copy().post("/auth/logout");
		holder.open("/auth/instant/authorize?user=other");
		assertThat(this.server.refresh(refreshToken(issued)).status()).isEqualTo(200);
	}

	@Test
	void clientsTokenInTheCookieLinksNoAccount() {
		Visitor holder = this.app.visitor();
		holder.cookies().put("auth-token", access(this.server.signIn("scope", "reports")));
		assertThat(holder.fetch("/api/me").status()).isEqualTo(200);
		holder.post("/auth/instant/authorize", "user", "other");
		assertThat(this.shop.lastSignIn().identity().subject()).isEqualTo("other");
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
	}

	@Test
	void clientsTokenIsNotReplacedByACookieSession() {
		String token = access(this.server.signIn());
		for (Answer refused : List.of(withCookie(token).post("/replace"),
				this.ada.request("POST", "/replace").bearer(token).send())) {
			assertThat(refused.status()).isEqualTo(403);
			assertThat(refused.setCookies()).isEmpty();
		}
		assertThat(adasSessions()).singleElement().extracting(SessionInfo::clientId).isEqualTo(Optional.of("server"));
	}

	@Test
	void expiredRefreshTokenIsInactiveThoughItsSessionLives() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("ada@example.com"))
			.refreshTtl(Duration.ofSeconds(5));
		JsonNode issued = this.server.signIn();
		assertThat(this.server.post("/auth/introspect", "token", refreshToken(issued)).body())
			.contains("\"active\":true")
			.doesNotContain("scope");

		advance(5);

		assertThat(this.server.post("/auth/introspect", "token", refreshToken(issued)).body())
			.isEqualTo("{\"active\":false}");
		assertThat(this.server.userInfo(access(issued)).status()).isEqualTo(200);
	}

	@Test
	void codeIsNoTokenToIntrospectOrRevoke() {
		String code = this.server.code();

		assertThat(this.server.post("/auth/introspect", "token", code).body()).isEqualTo("{\"active\":false}");
		this.server.post("/auth/revoke", "token", code);
		assertThat(this.server.exchange(code).status()).isEqualTo(200);
	}

}
