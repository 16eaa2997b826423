package dev.authstarter.issuer;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.SessionContext;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** With single sign-on, a browser is signed in as one user in every application. */
class SsoUserSwitchTests extends AbstractSsoTests {

	private static final SignInHandler SUBJECT_PER_CLIENT = (signIn) -> SignInResult
		.session(User.of(signIn.identity().email().orElseThrow() + " at " + signIn.clientId().orElse("home")));

	private final MockHttpServer blogServer = new MockHttpServer();

	private final Set<String> loggedOut = ConcurrentHashMap.newKeySet();

	@Override
	protected TestApp.Builder configure() {
		this.blogServer.on("/logout", (request) -> {
			this.loggedOut.add(OAuthApp.claims(request.form().get("logout_token")).get("sid").asString());
			return MockHttpServer.Response.json(200, "{}");
		});
		return this.store.into(issuer(Switching.class))
			.properties("auth.issuer.clients.blog.backchannel-logout-uri=" + this.blogServer.url("/logout"),
					"auth.issuer.clients.partner.consent=true",
					"auth.issuer.clients.partner.redirect-uris=" + CALLBACK);
	}

	@AfterAll
	void stopBlog() {
		this.blogServer.close();
	}

	private void signInHere(String user) {
		this.ada.get("/auth/instant/authorize?user=" + user);
	}

	private JsonNode openBlog() {
		return tokens(this.second, ask(this.ada, this.second));
	}

	private boolean refreshes(JsonNode atBlog) {
		return this.second.refresh(OAuthApp.refreshToken(atBlog)).status() == 200;
	}

	private String atHome() {
		return this.ada.get("/").body();
	}

	@ParameterizedTest
	@ValueSource(strings = { "another account", "prompt=login", "the issuer's own page", "lapsed", "remote sign-out",
			"lost cookie", "adding a method" })
	void signInByAnotherUserEndsTheFirstUsersSessionsFromThatBrowser(String way) {
		signInHere("alice");
		JsonNode atBlog = openBlog();
		JsonNode elsewhere = signIn(this.app.visitor(), this.second, "user", "alice");
		Visitor before = this.ada.copy();
		switch (way) {
			case "another account" -> tokens(this.first,
					ask(this.ada, this.first, "prompt", "select_account", "user", "bob").click("a.button")
						.click("[data-provider=instant]"));
			case "prompt=login" -> signIn(this.ada, this.first, "user", "bob");
			case "lapsed" -> {
				advance(Duration.ofDays(15));
				signInHere("bob");
			}
			case "remote sign-out" -> {
				sessions().revoke(sessions().verify(this.ada.cookies().get("auth-token")).orElseThrow().id());
				signInHere("bob");
			}
			case "lost cookie" -> {
				this.ada.cookies().remove("auth-sso");
				signIn(this.ada, this.first, "user", "bob");
			}
			case "adding a method" -> this.shop.signIn(this.ada, "bob@example.com");
			default -> signInHere("bob");
		}
		assertThat(refreshes(atBlog)).isFalse();
		assertThat(atHome()).isNotEqualTo("alice@example.com");
		assertThat(silently(before)).isEqualTo("login_required");
		await().until(() -> this.loggedOut.contains(idClaims(atBlog).get("sid").asString()));
		assertThat(idClaims(openBlog()).get("sub").asString()).isEqualTo("id-bob@example.com");
		assertThat(refreshes(elsewhere)).as("her other browser").isTrue();
	}

	@Test
	void sessionsEndWhateverSubjectEachClientGot() {
		this.shop.handler = SUBJECT_PER_CLIENT;
		signInHere("alice");
		JsonNode atBlog = openBlog();
		signIn(this.ada, this.first, "user", "bob");
		assertThat(refreshes(atBlog)).isFalse();
		assertThat(atHome()).isEqualTo("nobody");
	}

	@Test
	void signingOutEverywhereReachesABrowserWhoseSessionsHaveOtherSubjects() {
		this.shop.handler = SUBJECT_PER_CLIENT;
		signInHere("carol");
		JsonNode atBlog = openBlog();
		advance(Duration.ofDays(8));
		assertThat(atHome()).isEqualTo("nobody");
		sessions().revokeAllDevices("id-carol@example.com at home");
		assertThat(refreshes(atBlog)).isFalse();
	}

	@Test
	void signingOutEverywhereEndsWhatStaffDoForACustomerButNotTheOtherWayRound() {
		signInHere("desk");
		JsonNode atBlog = openBlog();
		this.ada.post("/public/as", "email", "client@example.com");
		sessions().revokeAllDevices("id-client@example.com");
		assertThat(refreshes(atBlog)).isTrue();
		signInHere("desk");
		this.ada.post("/public/as", "email", "client@example.com");
		assertThat(atHome()).isEqualTo("client@example.com");
		sessions().revokeAllDevices("id-desk@example.com");
		assertThat(atHome()).isEqualTo("nobody");
	}

	@Test
	void sharedGuestRecordDoesNotMakeTwoUsersTheSame() {
		this.shop.handler = (signIn) -> signIn.clientId().filter("shop"::equals).isPresent()
				? SignInResult.session(new Onboarding("guest")) : Shop.AS_USER.handle(signIn);
		signIn(this.ada, this.first, "user", "alice");
		JsonNode atBlog = openBlog();
		signIn(this.ada, this.first, "user", "bob");
		assertThat(refreshes(atBlog)).isFalse();
	}

	@Test
	void customerWhoSignsInWhereStaffActForThemEndsTheStaffsSessions() {
		signInHere("staff");
		JsonNode atBlog = openBlog();
		this.ada.post("/public/as", "email", "customer@example.com");
		assertThat(isLive(atBlog)).isTrue();
		signIn(this.ada, this.first, "user", "customer");
		assertThat(isLive(atBlog)).isFalse();
	}

	@Test
	void sessionThatTheApplicationMadeByItselfEndsToo() {
		this.ada.post("/public/as", "email", "alice@example.com");
		signIn(this.ada, this.first, "user", "alice");
		assertThat(atHome()).isEqualTo("alice@example.com");
		signIn(this.ada, this.first, "user", "bob");
		assertThat(atHome()).isEqualTo("nobody");
	}

	@Test
	void firstUsersPendingConsentCannotBeCompleted() {
		OAuthApp partner = new OAuthApp(this.app, "partner", CALLBACK, "");
		Answer consent = ask(this.ada, partner, "user", "alice").click("[data-provider=instant]").follow();
		signInHere("bob");
		assertThat(outcome(consent.submit("action", "allow"))).isEqualTo("access_denied");
		assertThat(idClaims(openBlog()).get("sub").asString()).isEqualTo("id-bob@example.com");
	}

	@Test
	void sameUsersPendingConsentCanBeCompleted() {
		OAuthApp partner = new OAuthApp(this.app, "partner", CALLBACK, "");
		Answer consent = ask(this.ada, partner, "user", "carol").click("[data-provider=instant]").follow();
		signInHere("carol");
		assertThat(outcome(consent.submit("action", "allow"))).isEqualTo("code");
	}

	@Test
	void failureHalfwayLeavesTheRestToTheNextTry() {
		signInHere("alice");
		JsonNode atBlog = openBlog();
		failNext("take sign-in");
		assertThat(this.ada.get("/auth/instant/authorize?user=bob").status()).isEqualTo(503);
		assertThat(atHome()).isEqualTo("alice@example.com");
		signInHere("bob");
		assertThat(refreshes(atBlog)).isFalse();
	}

	@Test
	void refusedSignInEndsNothing() {
		signInHere("alice");
		JsonNode atBlog = openBlog();
		this.shop.handler = (signIn) -> SignInResult.reject("Unknown");
		signInHere("bob");
		assertThat(refreshes(atBlog)).isTrue();
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 15 })
	void sameIdentityKeepsItsSessionsThoughEachClientHasItsOwnSubject(int days) {
		this.shop.handler = SUBJECT_PER_CLIENT;
		JsonNode atBlog = signIn(this.ada, this.second, "user", "alice");
		advance(Duration.ofDays(days));
		signIn(this.ada, this.first, "user", "alice");
		assertThat(refreshes(atBlog)).isTrue();
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 15 })
	void sameAddressByAnotherMethodKeepsThem(int days) {
		this.shop.handler = SUBJECT_PER_CLIENT;
		JsonNode atBlog = signIn(this.ada, this.second, "user", "alice");
		advance(Duration.ofDays(days));
		this.shop.signIn(this.ada, "alice@example.com");
		assertThat(refreshes(atBlog)).isTrue();
	}

	@Test
	void linkedMethodWithAnotherAddressKeepsThemAlsoAtItsNextUse() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("alice at " + signIn.clientId().orElse("home")));
		signInHere("alice");
		JsonNode atBlog = openBlog();
		this.shop.signIn(this.ada, "work@example.com");
		assertThat(this.shop.lastSignIn().startedBy()).isPresent();
		this.shop.signIn(this.ada, "work@example.com");
		assertThat(refreshes(atBlog)).isTrue();
	}

	@Test
	void accountFromOnboardingIsTheSameUserByAnyOfItsMethods() {
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding("dora@example.com"));
		signInHere("dora");
		this.ada.post("/public/as", "email", "account-7");
		this.shop.handler = (signIn) -> SignInResult.session(User.of(signIn.clientId().orElse("account-7")));
		JsonNode atBlog = openBlog();
		signInHere("dora-at-work");
		assertThat(refreshes(atBlog)).isTrue();
	}

	@RestController
	static class Switching {

		private final SessionContext context;

		Switching(SessionContext context) {
			this.context = context;
		}

		@PostMapping("/public/as")
		void become(@RequestParam String email) {
			this.context.replace(User.of(email));
		}

	}

}
