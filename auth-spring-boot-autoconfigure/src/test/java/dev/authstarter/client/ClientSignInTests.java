package dev.authstarter.client;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.Session;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.entry;

class ClientSignInTests extends AbstractClientAppTests {

	/** Goes to the issuer and gives the URL that it sends the browser back to. */
	private String callbackFor(String start) {
		return this.ada.get(this.ada.get(this.ada.get(start).location()).location()).location();
	}

	@Test
	void protectedPageLeadsThroughTheIssuerAndBack() {
		Answer done = this.ada.get(callbackFor(this.ada.get("/orders?page=2").location()));
		assertThat(done.location()).isEqualTo(app.url("/orders?page=2"));
		assertThat(done.setCookies())
			.allMatch((cookie) -> cookie.contains("HttpOnly") && cookie.contains("SameSite=Lax"));
		assertThat(this.ada.cookies().keySet()).hasSize(2)
			.allMatch((name) -> name.matches("auth-token-\\w{6}-(access|refresh)"));
		assertThat(this.ada.fetch("/auth/session").json().get("subject").asString()).isEqualTo("id-ada@example.com");
		assertThat(this.ada.get("/auth?redirect_to=/profile").location()).isEqualTo(app.url("/profile"));
		assertThat(OAuthApp.claims(this.ada.get("/token").body()).toString()).contains("\"scope\":\"orders\"",
				"[\"front\",\"orders-api\"]");
	}

	@Test
	void linkCannotChangeTheRequestToTheIssuer() {
		Map<String, String> asked = Answer.query(this.ada.get(
				"/auth?provider=link&plan=pro&client_id=x&redirect_uri=https://other.example&scope=admin&code_challenge_method=plain")
			.location());
		assertThat(asked).contains(entry("provider", "link"), entry("plan", "pro"), entry("client_id", "front"),
				entry("redirect_uri", app.url("/auth/callback")), entry("scope", "orders"),
				entry("code_challenge_method", "S256"));
		assertThat(Answer.query(this.ada.get("/auth?a=1&x=" + "y".repeat(3000)).location())).containsKey("a")
			.doesNotContainKey("x");
	}

	@Test
	void callbackThatIsRequestedTwiceExchangesItsCodeOnce() {
		String callback = callbackFor("/auth?redirect_to=/orders");
		List<Answer> answers = Race.run(4, (index) -> this.ada.copy().get(callback));
		assertThat(answers).extracting((answer) -> answer.follow().body()).containsOnly("ada@example.com");
		assertThat(OUTAGE.paths).containsOnlyOnce("/auth/token");
		assertThat(answers.get(0).visitor().get(callback).location()).isEqualTo(app.url("/orders"));
		assertThat(app.visitor().get(callback).error()).isEqualTo("flow_missing");
	}

	@Test
	void replayedCallbackWithAForgedCookieGetsNoSession() {
		String callback = callbackFor("/auth");
		Visitor mallory = this.ada.copy();
		mallory.cookies()
			.replaceAll((name, value) -> value.replaceFirst("^(\\d+\\.[\\w-]+\\.)[\\w-]+", "$1" + OAuthApp.VERIFIER));
		this.ada.get(callback);
		assertThat(mallory.get(callback).error()).isEqualTo("invalid_grant");
		assertThat(mallory.cookies()).isEmpty();
	}

	@Test
	void tryingAgainAfterAnOutageStillLinks() {
		this.ada.get(callbackFor("/auth"));
		String callback = this.ada.get(this.ada.get(this.ada.post("/auth", "user", "bob").location()).location())
			.location();
		OUTAGE.answer("/auth/token", 503, "");
		Answer failed = this.ada.get(callback);
		assertThat(failed.status()).isEqualTo(503);
		OUTAGE.end();
		app.clock().advance(Duration.ofMinutes(1));
		this.ada.get(callbackFor(failed.html().select("#retry").attr("href") + "&provider=instant"));
		assertThat(front.signIns).hasSize(2).last().matches((signIn) -> signIn.startedBy().isPresent());
	}

	@Test
	void missingMismatchedOrExpiredStateShowsAnErrorWithARetryLink() {
		String callback = callbackFor("/auth?redirect_to=/orders");
		Answer missing = app.visitor().get(callback);
		Answer mismatch = this.ada.get(callback.replace("state=", "state=x"));
		outliveTheAccessToken();
		Answer expired = this.ada.get(callback);
		assertThat(Stream.of(missing, mismatch, expired).map(Answer::error)).containsExactly("flow_missing",
				"state_mismatch", "flow_expired");
		assertThat(front.signIns).isEmpty();
		assertThat(expired.click("#retry").follow().url()).isEqualTo(app.url("/orders"));
	}

	@ParameterizedTest
	@CsvSource({ "code=,code=x,400,invalid_grant", "code=,other=,400,invalid_request",
			"iss=,iss=x,502,provider_error" })
	void alteredCallbackGivesNoSession(String from, String to, int status, String error) {
		Answer answer = this.ada.get(callbackFor("/auth").replace(from, to));
		assertThat(answer.status() + " " + answer.error()).isEqualTo(status + " " + error);
		assertThat(this.ada.cookies()).isEmpty();
	}

	@Test
	void errorResponseShowsTheIssuersReason() {
		assertThat(this.ada.open("/auth?fail=access_denied").error()).isEqualTo("access_denied");
		shop.handler = (signIn) -> SignInResult.reject("Ask <b>us</b> first");
		Answer answer = this.ada.open("/orders");
		assertThat(answer.status()).isEqualTo(403);
		assertThat(answer.html().text()).contains("Ask <b>us</b> first");
	}

	@Test
	void twoTabsEachLandOnTheirOwnPage() {
		String first = callbackFor("/auth?redirect_to=/orders");
		String second = callbackFor("/auth?redirect_to=/profile");
		assertThat(this.ada.get(second).location()).isEqualTo(app.url("/profile"));
		assertThat(this.ada.get(first).location()).isEqualTo(app.url("/orders"));
		assertThat(sessionsOf("ada")).as("the replaced session is revoked").hasSize(1);
	}

	@Test
	void abandonedSignInsDoNotPileUp() {
		for (int i = 0; i < 50; i++) {
			this.ada.get("/auth?redirect_to=/" + "x".repeat((i * 97) % 1500));
			assertThat(this.ada.cookieHeader().length()).isLessThan(2400);
		}
		Race.run(20, (i) -> this.ada.get("/auth"));
		assertThat(this.ada.cookies().size()).isLessThanOrEqualTo(6);
		signIn();
	}

	@Test
	void backgroundAndCrossSiteRequestsStartNoSignIn() {
		assertThat(this.ada.fetch("/orders").status()).isEqualTo(401);
		assertThat(this.ada.fetch("/auth").error()).isEqualTo("background_request");
		assertThat(this.ada.request("GET", "/auth").header("Sec-Fetch-Dest", "image").send().error())
			.isEqualTo("background_request");
		assertThat(this.ada.request("POST", "/auth").from("https://other.example").send().error())
			.isEqualTo("cross_site");
		assertThat(this.ada.cookies()).isEmpty();
	}

	@Test
	void targetPlantedInTheCookieIsNotFollowed() {
		String callback = callbackFor("/auth");
		this.ada.cookies()
			.replaceAll(
					(name, value) -> value + Bytes.encode("https://other.example/".getBytes(StandardCharsets.UTF_8)));
		assertThat(this.ada.get(callback).location()).isEqualTo(app.url("/"));
	}

	@Test
	void sessionThatThisApplicationCannotHoldIsAnErrorAndIsRevoked() {
		shop.handler = (signIn) -> SignInResult.session(new User("id-ada@example.com", "x".repeat(4000), List.of()));
		assertThat(this.ada.open("/orders").error()).isEqualTo("session_too_large");
		shop.handler = (signIn) -> SignInResult.session(new ApiKey("id-ada@example.com", "a type unknown here"));
		assertThat(this.ada.open("/orders").error()).isEqualTo("provider_error");
		assertThat(sessionsOf("ada")).isEmpty();
	}

	@Test
	void handlerRedirectsOrRefuses() {
		front.handler = (signIn) -> ClientSignInResult.reject("Staff only");
		assertThat(this.ada.open("/orders").html().text()).contains("Staff only");
		front.handler = (signIn) -> ClientSignInResult.keepCurrent();
		assertThat(this.ada.open("/orders").error()).isEqualTo("rejected");
		front.handler = (signIn) -> ClientSignInResult.keepCurrent().redirectTo("/");
		assertThat(this.ada.open("/orders").body()).isEqualTo("nobody");
		front.handler = (signIn) -> {
			throw new IllegalStateException("The database is away");
		};
		assertThat(this.ada.open("/orders").error()).isEqualTo("server_error");
		assertThat(sessionsOf("ada")).isEmpty();
		front.handler = (signIn) -> ClientSignInResult.accept().redirectTo("https://other.example/");
		assertThat(app.visitor().open("/orders").url()).isEqualTo(app.url("/orders"));
		front.handler = (signIn) -> ClientSignInResult.accept().redirectTo("/profile");
		assertThat(this.ada.open("/orders").url()).isEqualTo(app.url("/profile"));
	}

	@Test
	void onlyAPostFromTheSessionLinksAccounts() {
		signIn();
		Map<String, String> links = new ConcurrentHashMap<>();
		front.handler = linking(links);
		assertThat(this.ada.post("/auth", "user", "work", "redirect_to", "/profile").follow().body())
			.isEqualTo("ada@example.com");
		assertThat(links).containsExactly(entry("id-work@example.com", "id-ada@example.com"));
		assertThat(sessionsOf("work")).isEmpty();
		assertThat(this.ada.open("/auth?provider=instant&user=other").body()).isEqualTo("other@example.com");
		assertThat(front.signIns.get(2).current()).map(Session::subject).contains("id-ada@example.com");
		assertThat(links).hasSize(1);
	}

	@Test
	void accessTokenAloneOrARevokedSessionLinksNoAccount() {
		signIn();
		Map<String, String> links = new ConcurrentHashMap<>();
		front.handler = linking(links);
		Visitor api = this.ada.copy();
		api.cookies().keySet().removeIf((name) -> name.endsWith("-refresh"));
		assertThat(api.post("/auth", "user", "api").follow().body()).isEqualTo("api@example.com");
		this.ada.cookies().clear();
		signIn();
		issuer.bean(Sessions.class).revokeAll("id-ada@example.com");
		assertThat(this.ada.post("/auth", "user", "late").follow().body()).isEqualTo("late@example.com");
		assertThat(links).isEmpty();
	}

	private static ClientSignInHandler linking(Map<String, String> links) {
		return (signIn) -> {
			if (signIn.startedBy().isEmpty()) {
				return ClientSignInResult.accept();
			}
			links.put(signIn.session().subject(), signIn.startedBy().get().subject());
			return ClientSignInResult.keepCurrent().redirectTo("/profile");
		};
	}

	@Test
	void issuerClientRunsTheCodeFlowWithoutTheBuiltInRoutes() {
		IssuerClient client = app.bean(IssuerClient.class);
		String redirectUri = app.url("/auth/callback");
		AuthorizationStart start = client.authorize(redirectUri);
		Map<String, String> answer = Answer.query(this.ada.get(this.ada.get(start.url()).location()).location());
		assertThat(answer).containsEntry("state", start.state());
		String code = answer.get("code");
		IssuerTokens tokens = client.exchange(code, redirectUri, start.verifier());
		Session<?> session = client.verify(tokens.accessToken());
		IssuerTokens next = client.refresh(tokens.refreshToken().orElseThrow());
		client.revoke(next.accessToken());
		assertThat(session.properties()).isEqualTo(User.of("ada@example.com"));
		assertThat(tokens.expiresAt()).contains(session.expiresAt());
		assertThat(refusalOf(() -> client.refresh(next.refreshToken().orElseThrow())))
			.isEqualTo("INVALID_REFRESH_TOKEN");
		assertThat(refusalOf(() -> client.exchange(code, redirectUri, start.verifier()))).isEqualTo("INVALID_CODE");
		assertThat(refusalOf(() -> client.verify(OAuthApp.access(OAuthApp.of(issuer).signIn()))))
			.isEqualTo("INVALID_ACCESS_TOKEN");
		shop.handler = (signIn) -> SignInResult.session(new ApiKey("owner", "label"));
		String foreignType = OAuthApp.access(new OAuthApp(issuer, "front", redirectUri, "s3 cret+").signIn());
		assertThat(refusalOf(() -> client.verify(foreignType))).isEqualTo("INVALID_SUBJECT");
		OUTAGE.answer("/auth/token", 200, "{\"access_token\":\"" + "x".repeat(600_000) + "\"}");
		assertThatExceptionOfType(IssuerUnavailableException.class).isThrownBy(() -> client.refresh("any"))
			.withMessageContaining("larger than 512 KB");
	}

	private static String refusalOf(Runnable call) {
		return assertThatExceptionOfType(IssuerRefusedException.class).isThrownBy(call::run).actual().reason().name();
	}

	@Test
	void promptIsForwardedEvenWhenSignedIn() {
		signIn();
		assertThat(Answer.query(this.ada.get("/auth?prompt=login").location())).containsEntry("prompt", "login");
	}

}
