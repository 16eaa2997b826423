package dev.authstarter.issuer;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.validators.LogoutTokenValidator;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.internal.Urls;
import dev.authstarter.session.SessionContext;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.token.SigningKeys;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** One sign-out for every client: RP-Initiated and Back-Channel Logout. */
class SingleLogoutTests extends AbstractSsoTests {

	private static final String BYE = "https://shop.example/bye";

	private final MockHttpServer clients = new MockHttpServer();

	private final BlockingQueue<String> notices = new LinkedBlockingQueue<>();

	private JsonNode atShop;

	private JsonNode atBlog;

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(issuer(Leaving.class))
			.properties("auth.issuer.clients.shop.post-logout-redirect-uris=" + BYE,
					"auth.issuer.clients.blog.backchannel-logout-uri=" + this.clients.url("/blog"),
					"auth.issuer.clients.frozen.redirect-uris=" + CALLBACK,
					"auth.issuer.clients.frozen.backchannel-logout-uri=" + this.clients.url("/frozen"));
	}

	@BeforeEach
	void openBoth() {
		this.clients.on("/blog", this::take);
		this.atShop = signIn(this.ada, this.first, "user", "user" + this.app.clock().millis());
		this.atBlog = tokens(this.second, ask(this.ada, this.second));
	}

	@Override
	@AfterAll
	protected void stopShop() {
		this.clients.close();
		super.stopShop();
	}

	private MockHttpServer.Response take(MockHttpServer.Request request) {
		this.notices.add(request.form().get("logout_token"));
		return MockHttpServer.Response.json(200, "{}");
	}

	/** The logout token for the blog's session. Earlier tests' may still be arriving. */
	private String notice() throws InterruptedException {
		while (true) {
			String token = this.notices.poll(30, TimeUnit.SECONDS);
			assertThat(token).as("a logout token").isNotNull();
			if (OAuthApp.claims(token).get("sid").equals(idClaims(this.atBlog).get("sid"))) {
				return token;
			}
		}
	}

	private static Answer endSession(Visitor browser, String... fields) {
		String url = "/auth/end-session";
		for (int i = 0; i < fields.length; i += 2) {
			url = Urls.withQuery(url, fields[i], fields[i + 1]);
		}
		return browser.get(url);
	}

	private void assertAllEnded(Visitor withOldCookies) {
		assertThat(this.first.refresh(OAuthApp.refreshToken(this.atShop)).error()).isEqualTo("invalid_grant");
		assertThat(this.second.refresh(OAuthApp.refreshToken(this.atBlog)).error()).isEqualTo("invalid_grant");
		assertThat(silently(withOldCookies)).isEqualTo("login_required");
	}

	private void assertNothingEnded() {
		assertThat(isLive(this.atShop) && isLive(this.atBlog)).isTrue();
		assertThat(silently(this.ada)).isEqualTo("code");
	}

	@Test
	void hintEndsEverySessionOfThisBrowserAndNoOther() {
		JsonNode elsewhere = signIn(this.app.visitor(), this.first, "user", "user" + this.app.clock().millis());
		this.ada.open("/orders");
		String unspent = Answer.query(ask(this.ada, this.second).location()).get("code");
		Visitor copy = this.ada.copy();
		Answer back = endSession(this.ada, "id_token_hint", idToken(this.atShop), "post_logout_redirect_uri", BYE,
				"state", "a b&c");
		assertThat(back.location()).isEqualTo(BYE + "?state=a%20b%26c");
		assertThat(this.ada.cookies()).doesNotContainKeys("auth-sso", "auth-token");
		assertAllEnded(copy);
		assertThat(copy.fetch("/api/me").status()).isEqualTo(401);
		assertThat(this.second.exchange(unspent).error()).isEqualTo("invalid_grant");
		advance(Duration.ofDays(2));
		assertThat(this.first.refresh(OAuthApp.refreshToken(elsewhere)).status()).isEqualTo(200);
		assertThat(
				endSession(this.ada, "id_token_hint", idToken(elsewhere), "post_logout_redirect_uri", BYE).location())
			.isEqualTo(BYE);
		assertThat(sessions().list(idClaims(elsewhere).get("sub").asString())).isEmpty();
	}

	@Test
	void hintCountsAfterItsClientHasRevokedTheSession() {
		this.first.post("/auth/revoke", "token", OAuthApp.refreshToken(this.atShop));
		Visitor copy = this.ada.copy();
		assertThat(endSession(this.ada, "id_token_hint", idToken(this.atShop)).html().text())
			.contains("You are signed out");
		assertAllEnded(copy);
	}

	@Test
	void sessionsThatOutliveTheSsoSessionStillEndTogether() {
		advance(Duration.ofDays(300));
		this.atShop = ((ObjectNode) this.first.refresh(OAuthApp.refreshToken(this.atShop)).json()).put("id_token",
				idToken(this.atShop));
		this.atBlog = this.second.refresh(OAuthApp.refreshToken(this.atBlog)).json();
		advance(Duration.ofDays(300));
		endSession(this.app.visitor(), "id_token_hint", idToken(this.atShop));
		assertAllEnded(this.ada);
	}

	/** The client role revokes its own session first, so the hint then names no row. */
	@Test
	void cookieOutlivesTheSsoSessionSoThatLogoutFindsTheOtherSessions() {
		Answer back = ask(this.ada, this.second, "prompt", "login").click("[data-provider=instant]");
		assertThat(back.setCookies()).anyMatch((cookie) -> cookie.startsWith("auth-sso=")
				&& cookie.contains("Max-Age=" + Duration.ofDays(400).toSeconds()));
		advance(Duration.ofDays(20));
		assertThat(silently(this.ada)).isEqualTo("login_required");
		this.first.post("/auth/revoke", "token", OAuthApp.refreshToken(this.atShop));
		endSession(this.ada, "id_token_hint", idToken(this.atShop));
		assertAllEnded(this.ada);
	}

	@Test
	void hintWhoseKeyHasRetiredCountsInItsOwnBrowserOnly() {
		SigningKeys keys = this.app.bean(SigningKeys.class);
		keys.rotate();
		for (int day = 0; day < 10; day++) {
			advance(Duration.ofDays(1));
			signIn(this.app.visitor(), this.second);
		}
		String hint = idToken(this.atShop);
		assertThat(keys.ids()).doesNotContain(part(hint, 0).get("kid").asString());
		Visitor bob = this.app.visitor();
		signIn(bob, this.second, "user", "bob");
		assertThat(outcome(ask(bob, this.first, "prompt", "none", "id_token_hint", hint))).isEqualTo("login_required");
		assertThat(endSession(bob, "id_token_hint", hint).html().select("form")).hasSize(1);
		endSession(this.app.visitor(), "id_token_hint", hint);
		assertThat(outcome(ask(this.ada, this.first, "prompt", "none", "id_token_hint", hint))).isEqualTo("code");
		Visitor copy = this.ada.copy();
		assertThat(endSession(this.ada, "id_token_hint", hint, "post_logout_redirect_uri", BYE).location())
			.isEqualTo(BYE);
		assertAllEnded(copy);
	}

	@Test
	void sessionsFromBeforeANewSignInEndToo() {
		endSession(this.ada, "id_token_hint", idToken(signIn(this.ada, this.first, "user", "bob")));
		assertAllEnded(this.ada);
	}

	@Test
	void logoutWithoutHintNeedsSameSiteConfirmation() {
		Answer question = endSession(this.ada, "client_id", "shop", "post_logout_redirect_uri", BYE, "state", "s",
				"action", "sign-out");
		assertThat(this.ada.request("POST", "/auth/end-session")
			.form("action", "sign-out")
			.from("https://other.example")
			.send()
			.html()
			.select("form")).hasSize(1);
		assertNothingEnded();
		Visitor copy = this.ada.copy();
		assertThat(question.submit().location()).isEqualTo(BYE + "?state=s");
		assertAllEnded(copy);
		assertThat(endSession(copy, "client_id", "shop", "post_logout_redirect_uri", BYE).location())
			.as("nothing is left to ask about")
			.isEqualTo(BYE);
	}

	@Test
	void hintFromAnotherBrowserNeedsConfirmation() {
		for (String hint : List.of(
				idToken(signIn(this.app.visitor(), this.first, "user", "user" + this.app.clock().millis())),
				OAuthApp.access(this.atShop), idToken(this.atShop) + "A", "junk")) {
			assertThat(endSession(this.ada, "id_token_hint", hint).html().select("form")).hasSize(1);
		}
		assertNothingEnded();
	}

	@Test
	void previewsAndImagesEndNothing() {
		String url = "/auth/end-session?id_token_hint=" + idToken(this.atShop);
		this.ada.request("HEAD", url).send();
		this.ada.request("GET", url).header("Sec-Fetch-Dest", "image").send();
		assertNothingEnded();
	}

	@Test
	void postLogoutRedirectUriMustBeRegistered() {
		assertThat(endSession(this.ada, "id_token_hint", idToken(this.atBlog), "post_logout_redirect_uri", BYE).error())
			.isEqualTo("invalid_redirect_uri");
		assertThat(endSession(this.ada, "id_token_hint", idToken(this.atBlog), "client_id", "shop",
				"post_logout_redirect_uri", BYE)
			.error()).isEqualTo("invalid_request");
		assertThat(endSession(this.ada, "state", "1", "state", "2").error()).isEqualTo("invalid_request");
		assertThat(endSession(this.app.visitor(), "post_logout_redirect_uri", BYE).location()).isNull();
		Answer refused = endSession(this.ada, "id_token_hint", idToken(this.atShop), "post_logout_redirect_uri",
				BYE + "/../x");
		assertThat(refused.status()).isEqualTo(400);
		assertNothingEnded();
		assertThat(refused.submit().location()).isEqualTo(this.app.url("/auth/logout"));
		assertAllEnded(this.ada);
	}

	@Test
	void clientMayPostItsRequest() {
		assertThat(this.ada.request("POST", "/auth/end-session")
			.form("id_token_hint", idToken(this.atShop), "post_logout_redirect_uri", BYE)
			.from("https://shop.example")
			.send()
			.location()).isEqualTo(BYE);
		assertAllEnded(this.ada);
	}

	@Test
	void issuersOwnLogoutEndsAllEvenWithNoSessionOfItsOwn() {
		Visitor copy = this.ada.copy();
		assertThat(this.ada.get("/auth/logout").submit().status()).isEqualTo(303);
		assertAllEnded(copy);
		assertThat(this.ada.get("/auth/logout").html().select("form")).isEmpty();
	}

	@Test
	void signOutEndsAllByTheSessionAloneButNotCrossSite() {
		this.ada.request("GET", "/public/leave").from("https://other.example").send();
		assertNothingEnded();
		this.ada.open("/orders");
		withCookie(this.ada.cookies().get("auth-token")).post("/public/leave");
		assertAllEnded(this.ada);
	}

	@Test
	void logoutTokenPassesNimbusValidatorAndIsNothingElse() throws Exception {
		sessions().revokeAll(idClaims(this.atBlog).get("sub").asString());
		String token = notice();
		SignedJWT jwt = SignedJWT.parse(token);
		JWKSet keys = JWKSet.parse(this.ada.fetch("/auth/.well-known/jwks.json").body());
		assertThat(new LogoutTokenValidator(new Issuer(this.app.url("/auth")), new ClientID("blog"), JWSAlgorithm.ES256,
				keys)
			.validate(jwt)
			.getSubject()
			.getValue()).isEqualTo(idClaims(this.atBlog).get("sub").asString());
		assertThat(jwt.getHeader().getType()).hasToString("logout+jwt");
		assertThat(this.second.userInfo(token).status()).isEqualTo(401);
		assertThat(outcome(ask(this.ada, this.second, "id_token_hint", token))).isEqualTo("invalid_request");
	}

	@Test
	void slowClientDelaysNoOtherAndFailedDeliveryIsRetried() throws Exception {
		this.clients.on("/frozen", (request) -> MockHttpServer.silence());
		OAuthApp frozen = new OAuthApp(this.app, "frozen", CALLBACK, "");
		for (int i = 0; i < 3; i++) {
			tokens(frozen, ask(this.ada, frozen));
		}
		this.clients.on("/blog", (request) -> {
			this.clients.on("/blog", this::take);
			return MockHttpServer.Response.json(503, "{}");
		});
		endSession(this.ada, "id_token_hint", idToken(this.atShop));
		assertThat(notice()).isNotEmpty();
		assertAllEnded(this.ada);
	}

	@ParameterizedTest
	@ValueSource(strings = { "get session", "take sign-in" })
	void storeThatIsDownGives503AndTheNextTryEndsAll(String call) {
		failNext(call);
		assertThat(
				endSession(this.ada, "id_token_hint", idToken(this.atShop), "post_logout_redirect_uri", BYE).status())
			.isEqualTo(503);
		assertThat(this.ada.cookies()).containsKey("auth-sso");
		endSession(this.ada, "id_token_hint", idToken(this.atShop));
		assertAllEnded(this.ada);
	}

	@Test
	void signInAndSignOutOnOneNodeHoldOnTheOther() {
		try (TestApp other = issuer().clock(this.app.clock())
			.bean(AuthStore.class, this.app.bean(AuthStore.class))
			.properties("auth.base-url=" + this.app.url(""))
			.start()) {
			Visitor there = other.visitor();
			there.cookies().putAll(this.ada.cookies());
			assertThat(silently(there)).isEqualTo("code");
			assertThat(endSession(there, "id_token_hint", idToken(this.atShop)).status()).isEqualTo(200);
			assertAllEnded(this.ada);
		}
	}

	@RestController
	static class Leaving {

		private final SessionContext context;

		Leaving(SessionContext context) {
			this.context = context;
		}

		@RequestMapping("/public/leave")
		void leave() {
			this.context.signOut();
		}

	}

}
