package dev.authstarter.issuer;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.RefreshResult;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static dev.authstarter.fixtures.OAuthApp.access;
import static dev.authstarter.fixtures.OAuthApp.claims;
import static dev.authstarter.fixtures.OAuthApp.refreshToken;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

class TokenTests {

	private static final Map<String, ListedClient> DATABASE = new ConcurrentHashMap<>();

	private static TestApp app;

	private static Shop shop;

	private final OAuthApp web = OAuthApp.of(app);

	private final OAuthApp server = new OAuthApp(app, "server", "https://app.example.com/cb", "se cret:+");

	@BeforeAll
	static void start() {
		app = OAuthApp.issuerApp(Reports.class)
			.properties("auth.issuer.clients.server.redirect-uris=https://app.example.com/cb",
					"auth.issuer.clients.server.secret=se cret:+", "auth.issuer.clients.server.scopes=orders,reports",
					"auth.issuer.clients.server.audiences=orders-api", "auth.issuer.clients.api.secret=api-secret",
					"auth.audiences=server", "auth.limits.requests-per-ip=10")
			.bean(ClientResolver.class, (id) -> Optional.ofNullable(DATABASE.get(id.toLowerCase(Locale.ROOT))))
			.start();
		shop = app.bean(Shop.class);
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@BeforeEach
	void reset() {
		shop.reset();
		DATABASE.clear();
		advance(400 * 24 * 3600);
	}

	private static void advance(long seconds) {
		app.clock().advance(Duration.ofSeconds(seconds));
	}

	private static void assertRefused(Answer answer, int status, String error) {
		assertThat(answer.status() + " " + answer.error()).as(answer.body()).isEqualTo(status + " " + error);
	}

	private static List<SessionInfo> sessions() {
		return app.bean(Sessions.class).list("id-ada@example.com");
	}

	private static Answer withBasic(String credentials, String... form) {
		return app.visitor()
			.request("POST", "/auth/token")
			.header("Authorization",
					"Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8)))
			.form(form)
			.send();
	}

	@Test
	void codePaysOutAStandardReplyWithATokenInOpenAuthsShape() {
		Answer answer = this.web.exchange(this.web.code());
		assertThat(answer.header("Cache-Control")).contains("no-store");
		assertThat(answer.json().propertyNames()).containsExactlyInAnyOrder("access_token", "refresh_token",
				"token_type", "expires_in");
		assertThat(answer.body()).contains("\"token_type\":\"Bearer\"", "\"expires_in\":3600");
		assertThat(claims(access(answer.json())).toString()).contains("\"mode\":\"access\"", "\"type\":\"user\"",
				"\"aud\":\"web\"", "\"properties\":{\"id\":\"id-ada@example.com\"");
		assertThat(sessions()).singleElement().extracting(SessionInfo::clientId).isEqualTo(Optional.of("web"));
	}

	@Test
	void codeLastsSixtySeconds() {
		String early = this.web.code();
		String late = this.web.code();
		advance(59);
		assertThat(this.web.exchange(early).status()).isEqualTo(200);
		advance(1);
		assertRefused(this.web.exchange(late), 400, "invalid_grant");
		assertThat(sessions()).hasSize(1);
	}

	@Test
	void replayedCodeRevokesWhatItPaidOut() {
		String code = this.web.code();
		JsonNode paid = this.web.exchange(code).json();
		advance(600);
		assertRefused(this.web.exchange(code, "code_verifier", OAuthApp.CHALLENGE), 400, "invalid_grant");
		assertThat(this.web.userInfo(access(paid)).status()).isEqualTo(200);
		assertRefused(this.web.exchange(code), 400, "invalid_grant");
		assertRefused(this.web.userInfo(access(paid)), 401, "invalid_token");
		assertRefused(this.web.refresh(refreshToken(paid)), 400, "invalid_grant");
	}

	@Test
	void racingExchangesPayOutOnce() {
		String code = this.web.code();
		assertThat(Race.run(8, (i) -> this.web.exchange(code).status())).containsOnlyOnce(200).containsOnly(200, 400);
		assertThat(sessions()).isEmpty();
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
		assertRefused(app.visitor().request("POST", "/auth/token").body("application/json", "{}").send(), 400,
				"invalid_request");
		assertRefused(
				app.visitor()
					.post("/auth/token?client_id=api&client_secret=api-secret", "grant_type", "client_credentials"),
				400, "invalid_request");
		assertThat(app.visitor().get("/auth/token").status()).isEqualTo(405);
	}

	@Test
	void clientWithASecretMayGoWithoutPkceButCannotAddItLater() {
		String code = this.server.code("code_challenge", "");
		assertRefused(this.server.exchange(code), 400, "invalid_grant");
		assertRefused(this.server.exchange(code, "code_verifier", "", "client_secret", ""), 401, "invalid_client");
		assertThat(this.server.exchange(code, "code_verifier", "").status()).isEqualTo(200);
	}

	@Test
	void secretIsTakenByBasicOrFormButNotBoth() {
		String[] form = { "grant_type", "refresh_token", "refresh_token", refreshToken(this.server.signIn()) };
		Answer wrong = withBasic("server:wrong", form);
		assertRefused(wrong, 401, "invalid_client");
		assertThat(wrong.header("WWW-Authenticate")).startsWith("Basic");
		for (String malformed : List.of("server", ":", "server:%zz", "server:")) {
			assertRefused(withBasic(malformed, form), 401, "invalid_client");
		}
		assertRefused(app.visitor().post("/auth/token", form), 401, "invalid_client");
		assertRefused(withBasic("api:api-secret", "grant_type", "client_credentials", "client_secret", "api-secret"),
				400, "invalid_request");
		assertThat(withBasic("server:se+cret%3A%2B", form).status()).isEqualTo(200);
	}

	@Test
	void onlyWrongSecretsCountTowardsTheLimit() {
		for (int i = 0; i < 12; i++) {
			assertThat(withBasic("api:api-secret", "grant_type", "client_credentials").status()).isEqualTo(200);
		}
		assertThat(IntStream.range(0, 12)
			.map((i) -> withBasic("api:guess" + i, "grant_type", "client_credentials").status())
			.filter((status) -> status == 401)).hasSize(11);
		Answer limited = withBasic("api:api-secret", "grant_type", "client_credentials");
		assertRefused(limited, 429, "too_many_requests");
		assertThat(limited.header("Retry-After")).isEqualTo("900");
	}

	@Test
	void racingRefreshesShareOneSuccessorAndALateOneRevokes() {
		String first = refreshToken(this.web.signIn());
		List<String> successors = Race.run(10, (i) -> refreshToken(this.web.refresh(first, "client_id", "").json()));
		assertThat(Set.copyOf(successors)).hasSize(1).doesNotContain(first);
		advance(59);
		assertThat(refreshToken(this.web.refresh(first).json())).isEqualTo(successors.get(0));
		assertThat(sessions()).hasSize(1);
		advance(1);
		assertRefused(this.web.refresh(first), 400, "invalid_grant");
		assertRefused(this.web.refresh(successors.get(0)), 400, "invalid_grant");
		assertThat(sessions()).isEmpty();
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
	void storeHoldsNoSecretOfACodeOrToken() {
		String code = this.web.code();
		StringBuilder stored = new StringBuilder();
		app.bean(AuthStore.class).forEach((entry) -> stored.append(entry.value()));
		String refresh = refreshToken(this.web.exchange(code).json());
		app.bean(AuthStore.class).forEach((entry) -> stored.append(entry.value()));
		assertThat(stored).contains(code.split("\\.")[0]).doesNotContain(code.split("\\.")[2], refresh.split("\\.")[2]);
	}

	@Test
	void refresherUpdatesFailsOrEnds() {
		String first = refreshToken(this.web.signIn());
		shop.refresher = (session) -> {
			throw new IllegalStateException("The database is away");
		};
		assertRefused(this.web.refresh(first), 500, "server_error");
		advance(100);
		shop.refresher = (session) -> RefreshResult.replace(new User("another-id", "new@example.com", List.of()));
		JsonNode updated = this.web.refresh(first).json();
		assertThat(claims(access(updated)).toString()).contains("new@example.com", "\"sub\":\"id-ada@example.com\"");
		shop.refresher = (session) -> RefreshResult.end();
		assertRefused(this.web.refresh(refreshToken(updated)), 400, "invalid_grant");
		assertRefused(this.web.userInfo(access(updated)), 401, "invalid_token");
	}

	@Test
	void handlerSetsSubjectAndBothLifetimes() {
		shop.handler = (signIn) -> SignInResult.session(User.of("ada@example.com"))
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
		shop.handler = (signIn) -> SignInResult.session(User.of("ada@example.com")).refreshTtl(Duration.ofSeconds(5));
		JsonNode paid = this.web.signIn();
		advance(5);
		assertRefused(this.web.refresh(refreshToken(paid)), 400, "invalid_grant");
		assertThat(this.web.userInfo(access(paid)).status()).isEqualTo(200);
	}

	@Test
	void scopesBecomeAuthoritiesAndCanOnlyNarrow() {
		JsonNode paid = this.server.signIn("scope", "openid orders", "audience", "orders-api");
		assertThat(claims(access(paid)).get("aud")).hasToString("[\"server\",\"orders-api\"]");
		assertThat(app.visitor().request("GET", "/authorities").bearer(access(paid)).send().body())
			.isEqualTo("[SESSION_user, SCOPE_openid, SCOPE_orders]");
		assertRefused(this.server.refresh(refreshToken(paid), "scope", "reports"), 400, "invalid_scope");
		JsonNode narrow = this.server.refresh(refreshToken(paid), "scope", "orders").json();
		assertThat(narrow.get("scope").asString()).isEqualTo("orders");
		assertThat(this.server.refresh(refreshToken(narrow)).json().get("scope").asString()).isEqualTo("openid orders");
	}

	@Test
	void idTokenNamesTheSignInAndIsNoSession() {
		String idToken = this.server.signIn("scope", "openid email", "nonce", "n-1").get("id_token").asString();
		assertThat(claims(idToken).toString()).contains("\"nonce\":\"n-1\"", "\"aud\":\"server\"",
				"\"email\":\"ada@example.com\"", "auth_time");
		assertThat(claims(this.server.signIn("scope", "openid").get("id_token").asString()).has("email")).isFalse();
		assertThat(app.visitor().request("GET", "/api/me").bearer(idToken).send().status()).isEqualTo(401);
		assertThat(this.server.userInfo(idToken).header("WWW-Authenticate"))
			.isEqualTo("Bearer error=\"invalid_token\"");
	}

	@Test
	void clientsTokenCountsAtTheIssuerOnlyByAudienceAndIsNeverRenewed() {
		assertThat(app.visitor().request("GET", "/api/me").bearer(access(this.web.signIn())).send().status())
			.isEqualTo(401);
		Visitor browser = app.visitor();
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
		assertThat(app.visitor().fetch("/auth/userinfo").header("WWW-Authenticate")).isEqualTo("Bearer");
	}

	@Test
	void eitherTokenRevokesButOnlyForItsOwnClient() {
		for (String kind : List.of("access_token", "refresh_token")) {
			String token = this.server.signIn().get(kind).asString();
			assertRefused(this.web.post("/auth/revoke", "token", token), 400, "invalid_grant");
			assertRefused(app.visitor().post("/auth/revoke", "token", token), 401, "invalid_client");
			assertThat(sessions()).hasSize(1);
			assertThat(this.server.post("/auth/revoke", "token", token).status()).isEqualTo(200);
			assertThat(sessions()).isEmpty();
		}
		assertThat(this.web.post("/auth/revoke", "token", "unknown").status()).isEqualTo(200);
		assertRefused(
				this.web.post("/auth/revoke", "token", app.bean(Sessions.class).create(User.of("ada@example.com"))),
				400, "invalid_grant");
	}

	@Test
	void revokingASubjectReachesAnUnspentCode() {
		String code = this.web.code();
		app.bean(Sessions.class).revokeAll("id-ada@example.com");
		assertRefused(this.web.exchange(code), 400, "invalid_grant");
	}

	@Test
	void introspectionNeedsASecretAndFollowsTheSession() {
		OAuthApp api = new OAuthApp(app, "api", "", "api-secret");
		JsonNode paid = this.server.signIn("scope", "orders");
		assertRefused(this.web.post("/auth/introspect", "token", access(paid)), 401, "invalid_client");
		assertThat(api.post("/auth/introspect", "token", access(paid)).body()).contains("\"active\":true",
				"\"client_id\":\"server\"", "\"scope\":\"orders\"", "\"properties\":{\"id\"");
		assertThat(api.post("/auth/introspect", "token", refreshToken(paid)).body()).isEqualTo("{\"active\":false}");
		assertThat(this.server.post("/auth/introspect", "token", refreshToken(paid)).body())
			.contains("\"active\":true");
		this.server.refresh(refreshToken(paid));
		assertThat(this.server.post("/auth/introspect", "token", refreshToken(paid)).body())
			.isEqualTo("{\"active\":false}");
		app.bean(Sessions.class).revokeAll("id-ada@example.com");
		assertThat(api.post("/auth/introspect", "token", access(paid)).body()).isEqualTo("{\"active\":false}");
	}

	@Test
	void listedMachineGetsTheRecordThatTheHandlerChooses() {
		shop.handler = (signIn) -> SignInResult
			.session(new ApiKey(signIn.identity().subject(), signIn.identity().provider()));
		JsonNode paid = this.server
			.post("/auth/token", "grant_type", "client_credentials", "scope", "reports", "job", "nightly")
			.json();
		assertThat(paid.has("refresh_token")).isFalse();
		assertThat(claims(access(paid)).toString()).contains("{\"owner\":\"server\",\"label\":\"client_credentials\"}",
				"\"scope\":\"reports\"");
		assertThat(shop.lastSignIn().parameters()).containsExactly(entry("job", "nightly"));
		assertRefused(this.server.post("/auth/token", "grant_type", "client_credentials", "scope", "admin"), 400,
				"invalid_scope");
		assertRefused(this.web.post("/auth/token", "grant_type", "client_credentials"), 401, "invalid_client");
		shop.handler = (signIn) -> SignInResult.reject("No machines");
		assertRefused(this.server.post("/auth/token", "grant_type", "client_credentials"), 400, "unauthorized_client");
	}

	@Test
	void providerVouchesForAnUnlistedMachine() {
		String[] form = { "grant_type", "client_credentials", "provider", "instant" };
		assertThat(claims(access(withBasic("robot:robot-secret", form).json())).get("aud").asString())
			.isEqualTo("robot");
		assertThat(shop.lastSignIn().identity().provider()).isEqualTo("instant");
		for (String credentials : List.of("robot:wrong", "server:robot-secret", "orders-api:robot-secret")) {
			assertRefused(withBasic(credentials, form), 401, "invalid_client");
		}
		assertRefused(withBasic("robot:robot-secret", "grant_type", "client_credentials", "provider", "link"), 400,
				"invalid_request");
	}

	@Test
	void resolvedClientLosesWhatIsTakenFromItsListing() {
		ListedClient.Builder listing = ListedClient.withId("tenant")
			.redirectUris(List.of("https://tenant.example/cb"))
			.secretMatching("pw"::equals);
		DATABASE.put("tenant", listing.scopes(List.of("orders")).build());
		OAuthApp tenant = new OAuthApp(app, "tenant", "https://tenant.example/cb", "pw");
		assertThat(tenant.authorize("client_id", "TENANT").status()).isEqualTo(400);
		JsonNode paid = tenant.signIn("scope", "orders");
		DATABASE.put("tenant", listing.scopes(List.of()).build());
		JsonNode refreshed = tenant.refresh(refreshToken(paid)).json();
		assertThat(claims(access(refreshed)).has("scope")).isFalse();
		DATABASE.clear();
		assertRefused(tenant.refresh(refreshToken(refreshed), "client_secret", ""), 400, "invalid_grant");
	}

	@Test
	void scriptsOfAnySiteMayCallWithoutCookies() {
		for (String path : List.of("/auth/token", "/auth/userinfo", "/auth/revoke")) {
			Answer preflight = app.visitor()
				.request("OPTIONS", path)
				.from("https://spa.example")
				.header("Access-Control-Request-Method", "POST")
				.send();
			assertThat(preflight.header("Access-Control-Allow-Origin")).isEqualTo("*");
			assertThat(preflight.header("Access-Control-Allow-Credentials")).isNull();
			assertThat(app.visitor()
				.request("POST", path)
				.from("https://spa.example")
				.send()
				.header("Access-Control-Allow-Origin")).isEqualTo("*");
		}
	}

	@RestController
	static class Reports {

		@GetMapping("/authorities")
		String authorities(Authentication authentication) {
			return authentication.getAuthorities().toString();
		}

	}

}
