package dev.authstarter.issuer;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Site;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import dev.authstarter.web.internal.route.Routes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.support.StaticMessageSource;
import org.springframework.http.ResponseEntity;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** One sign-in for every listed client, and the parameters that steer it. */
class SingleSignOnTests extends AbstractSsoTests {

	private static final String ADA = "id-ada@example.com";

	private final MockHttpServer upstream = new MockHttpServer();

	@Override
	protected TestApp.Builder configure() {
		TestApp.Builder app = this.store.into(issuer(Extras.class))
			.properties("auth.providers.password=")
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4));
		MockOAuth2Server corp = new MockOAuth2Server(this.upstream, "corp", new TestClock());
		return app.properties(corp.byIssuer("oidc"))
			.properties(new MockOAuth2Server(this.upstream, "picky", new TestClock()).byIssuer("oidc",
					"prompt=select_account"));
	}

	@AfterAll
	void stopUpstream() {
		this.upstream.close();
	}

	@Test
	void nextClientGetsItsCodeWithNoPageAndItsOwnRecord() {
		JsonNode before = signIn(this.ada, this.first);
		assertThat(this.shop.lastSignIn().remembered()).isFalse();
		advance(Duration.ofHours(3));
		this.shop.handler = (signIn) -> SignInResult.session(User.of(signIn.clientId().orElseThrow()));
		JsonNode after = tokens(this.second, ask(this.ada, this.second, "tab", "2"));
		assertThat(idClaims(after).get("sub").asString()).isEqualTo("id-blog");
		assertThat(idClaims(after).get("auth_time")).isEqualTo(idClaims(before).get("auth_time"));
		SignIn told = this.shop.lastSignIn();
		assertThat(told.remembered()).isTrue();
		assertThat(told.startedBy()).isEmpty();
		assertThat(told.identity().email()).contains("ada@example.com");
		assertThat(told.parameters()).containsEntry("tab", "2");
		assertThat(sessions().list("id-blog").get(0).provider()).contains("instant");
	}

	@Test
	void applicationsOwnSignInCountsInBothDirections() {
		Visitor own = signedIn("ada@example.com");
		assertThat(idClaims(tokens(this.first, ask(own, this.first))).get("amr")).hasToString("[\"email\"]");
		signIn(this.ada, this.first);
		assertThat(this.ada.fetch("/api/me").status()).as("the cookie is no session").isEqualTo(401);
		assertThat(this.ada.copy().get("/auth?prompt=login").html().select("[data-provider]")).isNotEmpty();
		assertThat(this.ada.open("/orders").body()).isEqualTo("/orders of " + ADA);
	}

	@Test
	void handlerCanRejectAnSsoUserWhoMayThenChooseAnotherAccount() {
		signIn(this.ada, this.first);
		this.shop.handler = (signIn) -> SignInResult.reject("Disabled");
		assertThat(outcome(ask(this.ada, this.second))).isEqualTo("access_denied");
		assertThat(this.ada.get("/auth").html().select("[data-provider]")).isNotEmpty();
	}

	@Test
	void unlistedClientNeverUsesTheSsoSession() {
		signIn(this.ada, this.first);
		assertThat(ask(this.ada, OAuthApp.of(this.app)).status()).isEqualTo(200);
		assertThat(outcome(ask(this.ada, OAuthApp.of(this.app), "prompt", "none"))).isEqualTo("login_required");
	}

	@Test
	void ssoSessionLastsFourteenDaysHoweverOftenItIsUsed() {
		assertThat(silently(this.ada)).isEqualTo("login_required");
		signIn(this.ada, this.first);
		advance(Duration.ofDays(14).minusSeconds(1));
		assertThat(silently(this.ada)).isEqualTo("code");
		advance(Duration.ofSeconds(1));
		assertThat(silently(this.ada)).isEqualTo("login_required");
	}

	@Test
	void promptNoneWorksInAFrameButNeverShowsAPage() {
		signIn(this.ada, this.first);
		String url = this.second.authorizeUrl("provider", "", "prompt", "none");
		assertThat(outcome(this.ada.request("GET", url).header("Sec-Fetch-Dest", "iframe").send())).isEqualTo("code");
		assertThat(outcome(this.ada.request("HEAD", url).send())).isEqualTo("login_required");
		assertThat(outcome(ask(this.ada, this.second, "prompt", "none login"))).isEqualTo("invalid_request");
		assertThat(outcome(ask(this.ada, this.second, "prompt", "none", "acr_values", "mfa")))
			.isEqualTo("interaction_required");
		this.shop.handler = (signIn) -> SignInResult.respond(ResponseEntity.ok("Accept our terms"));
		assertThat(silently(this.ada)).isEqualTo("interaction_required");
		assertThat(ask(this.ada, this.second).body()).isEqualTo("Accept our terms");
	}

	@Test
	void maxAgeHoldsToTheSecond() {
		signIn(this.ada, this.first);
		assertThat(ask(this.ada, this.second, "max_age", "0").status()).isEqualTo(200);
		advance(Duration.ofSeconds(100));
		assertThat(outcome(ask(this.ada, this.second, "max_age", "100"))).isEqualTo("code");
		assertThat(outcome(ask(this.ada, this.second, "max_age", "99", "prompt", "none"))).isEqualTo("login_required");
		assertThat(outcome(ask(this.ada, this.second, "max_age", "-1"))).isEqualTo("invalid_request");
		JsonNode anew = tokens(this.second,
				ask(this.ada, this.second, "max_age", "0").click("[data-provider=instant]"));
		assertThat(idClaims(anew).get("auth_time").asLong()).isEqualTo(this.app.clock().instant().getEpochSecond());
	}

	@Test
	void newSignInMayBeAnotherUsersAndInvalidatesTheOldCookie() {
		signIn(this.ada, this.first);
		Visitor copy = this.ada.copy();
		signIn(this.ada, this.first, "user", "bob");
		assertThat(silently(copy)).isEqualTo("login_required");
		sessions().revokeAll(ADA);
		assertThat(idClaims(tokens(this.second, ask(this.ada, this.second))).get("sub").asString())
			.isEqualTo("id-bob@example.com");
	}

	@Test
	void forcedLoginIsPassedToTheUpstreamProvider() {
		assertThat(upstream("corp", "prompt", "login")).containsEntry("prompt", "login").containsEntry("max_age", "0");
		assertThat(upstream("corp", "max_age", "0")).containsEntry("prompt", "login").containsEntry("max_age", "0");
		assertThat(upstream("corp", "max_age", "300", "ui_locales", "de")).containsEntry("max_age", "300")
			.containsEntry("ui_locales", "de")
			.doesNotContainKey("prompt");
		assertThat(upstream("picky", "prompt", "login")).containsEntry("prompt", "select_account")
			.containsEntry("max_age", "0");
	}

	@Test
	void upstreamAuthTimeIsReportedButSsoLifetimeStartsAtTheCallback() {
		MockOAuth2Server corp = new MockOAuth2Server(this.upstream, "corp", this.app.clock());
		long then = this.app.clock().instant().minus(Duration.ofDays(30)).getEpochSecond();
		corp.idToken.put("auth_time", then);
		JsonNode tokens = tokens(this.first,
				corp.comeBack(ask(this.ada, this.first, "max_age", "0").click("[data-provider=corp]")));
		assertThat(idClaims(tokens).get("auth_time").asLong()).isEqualTo(then);
		assertThat(outcome(ask(this.ada, this.second, "prompt", "none", "max_age", "600"))).isEqualTo("login_required");
		advance(Duration.ofDays(14).minusSeconds(1));
		assertThat(silently(this.ada)).isEqualTo("code");
		advance(Duration.ofSeconds(1));
		assertThat(silently(this.ada)).isEqualTo("login_required");
	}

	private Map<String, String> upstream(String provider, String... changes) {
		return Answer.query(ask(this.ada, this.first, changes).click("[data-provider=" + provider + "]").location());
	}

	@Test
	void hintsAndProviderMustMatchTheSsoSession() {
		String bobs = idToken(signIn(this.app.visitor(), this.second, "user", "bob"));
		String adas = idToken(signIn(this.ada, this.second));
		advance(Duration.ofDays(2));
		assertThat(outcome(ask(this.ada, this.second, "prompt", "none", "id_token_hint", adas))).isEqualTo("code");
		assertThat(outcome(ask(this.ada, this.second, "prompt", "none", "id_token_hint", bobs)))
			.isEqualTo("login_required");
		assertThat(outcome(ask(this.ada, this.second, "id_token_hint", bobs).click("[data-provider=instant]")))
			.isEqualTo("login_required");
		assertThat(outcome(ask(this.ada, this.second, "login_hint", "Ada@Example.com"))).isEqualTo("code");
		assertThat(ask(this.ada, this.second, "login_hint", "bob@example.com").click("[data-provider=link]")
			.html()
			.select("input[name=email]")
			.val()).isEqualTo("bob@example.com");
		assertThat(outcome(ask(this.ada, this.second, "provider", "instant"))).isEqualTo("code");
		assertThat(ask(this.ada, this.second, "provider", "link").location()).contains("/link/authorize");
	}

	@Test
	void hintMustBeAnIdTokenOfThatClient() {
		JsonNode paid = signIn(this.ada, this.first);
		assertThat(outcome(ask(this.ada, this.second, "id_token_hint", idToken(paid)))).isEqualTo("invalid_request");
		assertThat(outcome(ask(this.ada, this.first, "id_token_hint", OAuthApp.access(paid))))
			.isEqualTo("invalid_request");
		assertThat(outcome(ask(this.ada, this.first, "id_token_hint", "a.b.c"))).isEqualTo("invalid_request");
	}

	@ParameterizedTest
	@ValueSource(strings = { "select_account", "consent" })
	void promptShowsTheAccountSelectionPage(String prompt) {
		signIn(this.ada, this.first);
		Answer page = ask(this.ada, this.second, "prompt", prompt);
		assertThat(page.html().text()).contains("ada@example.com", "blog");
		Answer back = page.submit("action", "allow");
		assertThat(outcome(back)).isEqualTo("code");
		assertThat(page.submit("action", "allow").location()).as("a second press").isEqualTo(back.location());
		assertThat(outcome(ask(this.ada, this.second, "prompt", prompt).submit("action", "deny")))
			.isEqualTo("access_denied");
		Answer other = ask(this.ada, this.second, "prompt", prompt, "user", "bob").click("a.button")
			.click("[data-provider=instant]");
		assertThat(idClaims(tokens(this.second, other)).get("sub").asString()).isEqualTo("id-bob@example.com");
	}

	@Test
	void accountCanBeChosenOnlyWhereItWasOfferedAndStillFits() {
		signIn(this.ada, this.first);
		String flow = Answer
			.query(ask(this.ada, this.second, "prompt", "login").html().expectFirst("[data-provider]").attr("href"))
			.get("flow");
		assertThat(this.ada.post("/auth/select-account", "flow", flow, "action", "allow").location())
			.contains("/auth?flow=");
		Answer page = ask(this.ada, this.second, "prompt", "select_account", "max_age", "60");
		assertThat(this.ada.request("POST", "/auth/select-account")
			.form("flow", page.html().select("[name=flow]").val(), "action", "allow")
			.from("https://other.example")
			.send()
			.status()).isEqualTo(403);
		advance(Duration.ofSeconds(61));
		assertThat(page.submit("action", "allow").location()).contains("/auth?flow=");
		page = ask(this.ada, this.second, "prompt", "select_account");
		signIn(this.ada, this.first, "user", "bob");
		assertThat(page.submit("action", "allow").location()).contains("/auth?flow=");
	}

	@Test
	void secondFactorIsRememberedForTheSubjectThatPassedIt() {
		JsonNode plain = signIn(this.ada, this.first, "acr_values", "1");
		assertThat(idClaims(plain).get("acr").asString()).isEqualTo("1");
		Visitor copy = this.ada.copy();
		advance(Duration.ofMinutes(5));
		JsonNode strong = tokens(this.first, this.ada.get(ask(this.ada, this.first, "acr_values", "mfa").location()));
		assertThat(idClaims(strong).get("acr").asString()).isEqualTo("mfa");
		assertThat(idClaims(strong).get("auth_time")).isEqualTo(idClaims(plain).get("auth_time"));
		assertThat(outcome(ask(this.ada, this.second, "prompt", "none", "acr_values", "mfa"))).isEqualTo("code");
		assertThat(silently(copy)).as("a cookie from before the factor").isEqualTo("login_required");
		this.shop.handler = (signIn) -> SignInResult.session(User.of("admin"));
		assertThat(outcome(ask(this.ada, this.second, "prompt", "none", "acr_values", "mfa")))
			.isEqualTo("interaction_required");
		assertThat(idClaims(tokens(this.second, ask(this.ada, this.second))).has("acr")).isFalse();
	}

	@Test
	void stepUpUpgradesTheSsoSessionOnlyWithItsCookie() {
		Visitor stolen = signedIn("step@example.com");
		stolen.cookies().remove("auth-sso");
		stepUp(stolen);
		assertThat(stolen.cookies()).doesNotContainKey("auth-sso");
		Visitor owner = signedIn("step@example.com");
		stepUp(owner);
		assertThat(outcome(ask(owner, this.second, "prompt", "none", "acr_values", "mfa"))).isEqualTo("code");
		withCookie(owner.cookies().get("auth-token")).post("/auth/logout");
		assertThat(silently(owner)).as("the new session is still that browser's").isEqualTo("login_required");
	}

	private void stepUp(Visitor browser) {
		String old = browser.cookies().get("auth-token");
		browser.get("/auth/wave-again?session=" + sessions().verify(old).orElseThrow().id());
		assertThat(part(browser.cookies().get("auth-token"), 1).get("acr").asString()).isEqualTo("mfa");
	}

	@Test
	void uiLocalesChoosesTheFirstLanguageThatThePagesHave() {
		Answer chooser = ask(this.ada, this.first, "ui_locales", "tlh de-CH en");
		assertThat(chooser.html().select("h1").text()).isEqualTo("Anmelden");
		assertThat(chooser.click("[data-provider=link]").html().select("html").attr("lang")).startsWith("de");
		assertThat(ask(this.ada, this.first, "ui_locales", "en de").html().select("h1").text()).isEqualTo("Sign in");
		assertThat(ask(this.ada, this.first, "ui_locales", "<b> x-_ und").status()).isEqualTo(200);
	}

	@Test
	void revokingAnyOfItsSubjectsEndsTheSsoSession() {
		signIn(this.ada, this.first);
		this.shop.handler = (signIn) -> SignInResult.session(User.of("at-blog"));
		assertThat(silently(this.ada)).isEqualTo("code");
		advance(Duration.ofMinutes(2));
		assertThat(sessions().revokeAll("id-at-blog")).as("its code has expired").isZero();
		assertThat(silently(this.ada)).isEqualTo("login_required");
	}

	@Test
	void revokingASubjectFromReplaceEndsTheSsoSession() {
		Visitor browser = signedIn("ada@example.com");
		browser.post("/public/become");
		assertThat(silently(browser)).isEqualTo("code");
		sessions().revokeAll("id-onboarded");
		assertThat(silently(browser)).isEqualTo("login_required");
	}

	@Test
	void revokingOneSessionEndsTheSsoSessionButTokenRevocationDoesNot() {
		this.first.post("/auth/revoke", "token", OAuthApp.access(signIn(this.ada, this.first)));
		sessions().revoke(idClaims(tokens(this.first, ask(this.ada, this.first))).get("sid").asString());
		assertThat(silently(this.ada)).isEqualTo("login_required");
	}

	@Test
	void signingOutOthersSparesThisBrowser() {
		Visitor other = signedIn("eve@example.com");
		Visitor here = signedIn("eve@example.com");
		String id = sessions().verify(here.cookies().get("auth-token")).orElseThrow().id();
		SessionRow kept = this.app.bean(SessionRepository.class).findById(id).orElseThrow();
		this.app.bean(SessionRevoker.class).revokeOthers(kept.subject(), kept, (row) -> true);
		assertThat(silently(other)).isEqualTo("login_required");
		assertThat(silently(here)).isEqualTo("code");
	}

	@Test
	void passwordResetEndsTheSsoSessionAndTheSessionsOfEverySubject() {
		Visitor thief = withPassword("reset@example.com");
		this.shop.handler = (signIn) -> SignInResult.session(User.of("only-at-blog"));
		JsonNode stolen = tokens(this.second, ask(thief, this.second));
		this.shop.handler = Shop.AS_USER;
		this.ada.post("/auth/password/change", "action", "code", "email", "reset@example.com");
		this.ada.post("/auth/password/change", "action", "verify", "code",
				this.shop.recordingMessageSender.last().secret());
		this.ada.post("/auth/password/change", "action", "update", "password", "a new horse", "repeat", "a new horse");
		assertThat(isLive(stolen)).isFalse();
		assertThat(silently(thief)).isEqualTo("login_required");
		JsonNode owners = tokens(this.first, ask(this.ada, this.first));
		assertThat(silently(this.ada)).isEqualTo("code");
		assertThat(isLive(owners)).as("the reset is not run again").isTrue();
	}

	@Test
	void ssoSessionEndsWhenItsPasswordChanges() {
		Visitor browser = withPassword("changed@example.com");
		PasswordStore passwords = this.app.bean(PasswordStore.class);
		passwords.replace("changed@example.com", passwords.find("changed@example.com").orElseThrow(),
				this.app.bean(PasswordEncoder.class).encode("another"));
		assertThat(silently(browser)).isEqualTo("login_required");
	}

	private Visitor withPassword(String email) {
		this.app.bean(PasswordStore.class).add(email, this.app.bean(PasswordEncoder.class).encode("old horse"));
		Visitor browser = this.app.visitor();
		browser.post("/auth/password/authorize", "email", email, "password", "old horse");
		assertThat(silently(browser)).isEqualTo("code");
		return browser;
	}

	@Test
	void revocationJustBeforeTheSessionIsStoredIsNotUndone() {
		signIn(this.ada, this.first);
		this.store.before("putIfAbsent session", () -> sessions().revokeAll(ADA));
		assertThat(outcome(ask(this.ada, this.second))).isEqualTo("access_denied");
		assertThat(sessions().list(ADA)).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "get sign-in", "replace sign-in-subject", "putIfAbsent browser-session",
			"putIfAbsent session" })
	void storeThatIsDownGives503AndKeepsTheSignIn(String call) {
		signIn(this.ada, this.first);
		failNext(call);
		Answer answer = ask(this.ada, this.second, "prompt", "none");
		assertThat(answer.status()).isEqualTo(503);
		assertThat(answer.location()).isNull();
		assertThat(silently(this.ada)).isEqualTo("code");
	}

	@Test
	void crossSitePostIsRedirectedToAGetThatCarriesTheCookie() {
		signIn(this.ada, this.first);
		Answer passedOn = this.app.visitor()
			.request("POST", "/auth/authorize")
			.body("application/x-www-form-urlencoded", this.second.authorizeUrl().split("\\?")[1])
			.from("https://blog.example")
			.send();
		assertThat(outcome(this.ada.get(passedOn.location()))).isEqualTo("code");
	}

	@Test
	void metadataAnnouncesSingleSignOn() {
		JsonNode metadata = this.ada.fetch("/auth/.well-known/openid-configuration").json();
		assertThat(metadata.get("end_session_endpoint").asString()).isEqualTo(this.app.url("/auth/end-session"));
		assertThat(metadata.get("backchannel_logout_session_supported").asBoolean()).isTrue();
		assertThat(metadata.get("prompt_values_supported")).hasSize(4);
		assertThat(metadata.toString()).doesNotContain("private_key_jwt", "claims_supported");
	}

	/**
	 * German texts, a route that replaces the session, and a step that stands in for a
	 * second factor.
	 */
	@RestController
	static class Extras {

		@Bean
		MessageSource messageSource() {
			StaticMessageSource texts = new StaticMessageSource();
			Stream.of(Locale.GERMAN, Locale.forLanguageTag("de-CH"))
				.forEach((locale) -> texts.addMessage("auth.chooser.title", locale, "Anmelden"));
			return texts;
		}

		@Autowired
		@Lazy
		private SessionContext context;

		@PostMapping("/public/become")
		void become() {
			this.context.replace(User.of("onboarded"));
		}

		@Bean
		static BuiltInSignInStep wave() {
			return new Wave();
		}

		@Bean
		static Routes waveRoutes(Site site, SignInStepHandler steps, SessionRepository sessions, SessionIssuer issuer) {

			return new Routes(site, new WaveController(steps, sessions, issuer));
		}

	}

	static class Wave implements BuiltInSignInStep {

		@Override
		public String name() {
			return "wave";
		}

		@Override
		public String route() {
			return "/wave";
		}

		@Override
		public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
			return pending.draft().assurance().hasSecondFactor() || !"mfa".equals(flow.parameters().get("acr_values"));
		}

		@Override
		public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
			return StepResult.proceed(pending
				.with(pending.draft().with(pending.draft().assurance().withFactor(Assurance.ONE_TIME_CODE))));
		}

	}

	record WaveController(SignInStepHandler steps, SessionRepository rows, SessionIssuer issuer) {

		@GetMapping("/wave-again")
		Reply stepUp(RouteRequest routeRequest) {
			SessionRow row = this.rows.findSnapshot(routeRequest.request().getParameter("session")).orElseThrow().row();
			return this.steps.begin(PendingSignInState.ofReplacement(
					this.issuer.withNewId(row).with(row.assurance().withFactor(Assurance.ONE_TIME_CODE)), row.id()),
					"/wave", routeRequest);
		}

		@GetMapping("/wave")
		Reply serve(RouteRequest routeRequest) {
			return this.steps.serve("/wave", routeRequest);
		}

	}

}
