package dev.authstarter.issuer;

import java.util.List;
import java.util.Optional;

import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

import static dev.authstarter.fixtures.OAuthApp.access;
import static dev.authstarter.fixtures.OAuthApp.claims;
import static dev.authstarter.fixtures.OAuthApp.refreshToken;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

class AuthorizationCodeGrantTests extends TokenEndpointTests {

	@Test
	void codeGivesAStandardResponseWithATokenInOpenAuthsFormat() {
		Answer answer = this.web.exchange(this.web.code());
		assertThat(answer.header("Cache-Control")).contains("no-store");
		assertThat(answer.json().propertyNames()).containsExactlyInAnyOrder("access_token", "refresh_token",
				"token_type", "expires_in");
		assertThat(answer.body()).contains("\"token_type\":\"Bearer\"", "\"expires_in\":3600");
		assertThat(claims(access(answer.json())).toString()).contains("\"mode\":\"access\"", "\"type\":\"user\"",
				"\"aud\":\"web\"", "\"properties\":{\"id\":\"id-ada@example.com\"");
		assertThat(adasSessions()).singleElement().extracting(SessionInfo::clientId).isEqualTo(Optional.of("web"));
	}

	@Test
	void codeLastsSixtySeconds() {
		String early = this.web.code();
		String late = this.web.code();
		advance(59);
		assertThat(this.web.exchange(early).status()).isEqualTo(200);
		advance(1);
		assertRefused(this.web.exchange(late), 400, "invalid_grant");
		assertThat(adasSessions()).hasSize(1);
	}

	@Test
	void replayedCodeRevokesItsTokens() {
		String code = this.web.code();
		JsonNode issued = this.web.exchange(code).json();
		advance(600);
		assertRefused(this.web.exchange(code, "code_verifier", OAuthApp.CHALLENGE), 400, "invalid_grant");
		assertThat(this.web.userInfo(access(issued)).status()).isEqualTo(200);
		assertRefused(this.web.exchange(code), 400, "invalid_grant");
		assertRefused(this.web.userInfo(access(issued)), 401, "invalid_token");
		assertRefused(this.web.refresh(refreshToken(issued)), 400, "invalid_grant");
	}

	@Test
	void concurrentExchangesIssueTokensOnce() {
		String code = this.web.code();
		assertThat(Race.run(8, (i) -> this.web.exchange(code).status())).containsOnlyOnce(200).containsOnly(200, 400);
		assertThat(adasSessions()).isEmpty();
	}

	@ParameterizedTest
	@CsvSource({ "code_verifier,'',400,invalid_grant", "code_verifier,short,400,invalid_grant",
			"code_verifier," + OAuthApp.CHALLENGE + ",400,invalid_grant",
			"redirect_uri,http://localhost:3001/cb,400,invalid_grant", "redirect_uri,'',400,invalid_request",
			"client_id,other,400,invalid_grant", "client_id,'',401,invalid_client",
			"client_secret,any,401,invalid_client", "code,'',400,invalid_request", "code,made-up,400,invalid_grant",
			"grant_type,password,400,unsupported_grant_type", "grant_type,'',400,invalid_request" })
	void wrongExchangeIsRefusedAndSpendsNothing(String name, String value, int status, String error) {
		String code = this.web.code();
		assertRefused(this.web.exchange(code, name, value), status, error);
		assertThat(this.web.exchange(code).status()).isEqualTo(200);
	}

	@Test
	void parametersMustBeInAForm() {
		assertRefused(this.app.visitor().request("POST", "/auth/token").body("application/json", "{}").send(), 400,
				"invalid_request");
		assertRefused(
				this.app.visitor()
					.post("/auth/token?client_id=api&client_secret=api-secret", "grant_type", "client_credentials"),
				400, "invalid_request");

		assertThat(this.app.visitor().request("POST", "/auth/token").body("application/json", "{}").send().body())
			.contains("x-www-form-urlencoded");
		assertThat(this.app.visitor().get("/auth/token").status()).isEqualTo(405);
	}

	@Test
	void clientWithASecretMayGoWithoutPkceButCannotAddItLater() {
		String code = this.server.code("code_challenge", "");
		assertRefused(this.server.exchange(code), 400, "invalid_grant");
		assertRefused(this.server.exchange(code, "code_verifier", "", "client_secret", ""), 401, "invalid_client");
		assertThat(this.server.exchange(code, "code_verifier", "").status()).isEqualTo(200);
	}

	@Test
	void storeHoldsNoSecretOfACodeOrToken() {
		String code = this.web.code();
		StringBuilder stored = new StringBuilder();
		this.app.bean(AuthStore.class).forEach((entry) -> stored.append(entry.value()));
		String refresh = refreshToken(this.web.exchange(code).json());
		this.app.bean(AuthStore.class).forEach((entry) -> stored.append(entry.value()));
		assertThat(stored).contains(code.split("\\.")[0]).doesNotContain(code.split("\\.")[2], refresh.split("\\.")[2]);
	}

	@Test
	void idTokenNamesTheSignInAndIsNoSession() {
		String idToken = this.server.signIn("scope", "openid email", "nonce", "n-1").get("id_token").asString();
		assertThat(claims(idToken).toString()).contains("\"nonce\":\"n-1\"", "\"aud\":\"server\"",
				"\"email\":\"ada@example.com\"", "auth_time");
		assertThat(claims(this.server.signIn("scope", "openid").get("id_token").asString()).has("email")).isFalse();
		assertThat(this.app.visitor().request("GET", "/api/me").bearer(idToken).send().status()).isEqualTo(401);
		assertThat(this.server.userInfo(idToken).header("WWW-Authenticate"))
			.isEqualTo("Bearer error=\"invalid_token\"");
	}

	@Test
	void revokingASubjectReachesAnUnspentCode() {
		String code = this.web.code();
		sessions().revokeAll("id-ada@example.com");
		assertRefused(this.web.exchange(code), 400, "invalid_grant");
	}

	@Test
	void scriptsOfAnySiteMayCallWithoutCookies() {
		for (String path : List.of("/auth/token", "/auth/userinfo", "/auth/revoke")) {
			Answer preflight = this.app.visitor()
				.request("OPTIONS", path)
				.from("https://spa.example")
				.header("Access-Control-Request-Method", "POST")
				.send();
			assertThat(preflight.header("Access-Control-Allow-Origin")).isEqualTo("*");
			assertThat(preflight.header("Access-Control-Allow-Credentials")).isNull();
			assertThat(this.app.visitor()
				.request("POST", path)
				.from("https://spa.example")
				.send()
				.header("Access-Control-Allow-Origin")).isEqualTo("*");
		}
	}

	@Test
	void idTokenLeavesOutWhatTheRecordLacks() {
		this.shop.handler = (signIn) -> SignInResult.session(new ApiKey("ada", "laptop"));

		assertThat(claims(this.server.signIn("scope", "openid email").get("id_token").asString()).has("email"))
			.isFalse();
	}

}
