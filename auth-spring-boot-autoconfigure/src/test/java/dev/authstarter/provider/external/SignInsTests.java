package dev.authstarter.provider.external;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.signin.SignIns;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** {@link SignIns#complete} from a controller, in an application with no handler. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SignInsTests {

	private static final AtomicInteger PEOPLE = new AtomicInteger();

	private final UserTable table = new UserTable();

	private final InterceptingStore store = new InterceptingStore();

	private TestApp app;

	private Visitor browser;

	private String name;

	@BeforeAll
	void start() {
		this.table.collation = (name) -> name.toLowerCase(Locale.ROOT);
		this.app = this.store.into(ExistingApp.app(OwnLogin.class))
			.bean(UserTable.class, this.table)
			.bean(Provider.class, new InstantProvider())
			.bean(ProviderResolver.class,
					(asked) -> Optional.<Provider>of(new RedirectingProvider()).filter((it) -> it.name().equals(asked)))
			.bean(SignInPolicy.class, new Banned())
			.properties("auth.public-paths=/public/**", "auth.second-factor.mode=optional",
					"auth.providers.passkey.for-providers=login,corp", "auth.issuer.enabled=true",
					"auth.issuer.single-sign-on=true", "auth.issuer.clients.web.redirect-uris=http://localhost:3000/cb",
					"auth.providers.corp.type=external", "auth.providers.corp.login-url=/public/login",
					"auth.providers.lms.type=external", "auth.providers.lms.login-url=https://lms.example/launch",
					"auth.providers.lms.allow-cross-site-post=true", "auth.providers.lms.email-domains=lms.example")
			.start();
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	@BeforeEach
	void newPerson() {
		this.name = "person" + PEOPLE.incrementAndGet();
		this.table.put(this.name, "ROLE_STAFF").down = false;
		this.browser = this.app.visitor();
		this.app.bean(OwnLogin.class).thrown.set(null);
	}

	private Answer login(String provider, String... fields) {
		return this.browser.post(OwnLogin.PATH,
				Stream.concat(Stream.of("user", this.name, "as", provider), Stream.of(fields)).toArray(String[]::new));
	}

	private Answer crossSiteLogin(String provider) {
		return this.browser.request("POST", OwnLogin.PATH)
			.form("user", this.name, "as", provider)
			.from("https://lms.example")
			.send();
	}

	private JsonNode who() {
		return this.browser.fetch("/who").json();
	}

	private AccountScript account() {
		return new AccountScript(this.browser, this.app.clock());
	}

	private void assertSignedOut() {
		assertThat(this.browser.fetch("/who").status()).isEqualTo(401);
	}

	@ParameterizedTest
	@CsvSource({ "'',external", "legacy,legacy", "corp,corp" })
	void completeWhenProviderIsBlankUnknownOrExternalThenUsesTheIdentity(String given, String provider) {
		assertThat(login(given).location()).isEqualTo(this.app.url("/"));
		assertThat(who().get("name").asString()).isEqualTo(provider + ":" + this.name);
		assertThat(who().get("amr")).isEmpty();
		assertThat(ExistingApp.roles(this.browser)).as("claims give no authority").isEmpty();
		assertThat(this.browser.fetch("/auth/session").json().at("/properties/email").asString())
			.isEqualTo(this.name + "@example.com");
	}

	@ParameterizedTest
	@ValueSource(strings = { "instant", "passkey", "client_credentials", "corp:x" })
	void completeWhenProviderIsAnotherOneThenThrows(String provider) {
		login(provider);
		assertThat(this.app.bean(OwnLogin.class).thrown.get()).isInstanceOf(IllegalArgumentException.class)
			.hasMessageContaining("'" + provider + "'");
		assertSignedOut();
	}

	@Test
	void completeWhenAResolverHasTheNameThenFails() {
		assertThat(login("elsewhere").error()).isEqualTo("server_error");
		assertSignedOut();
	}

	@Test
	void completeWhenProviderIsAUserStoreThenItsUserAndMfaApply() {
		ExistingApp.signIn(this.browser, this.name, this.name + "-password");
		AccountScript.Phone phone = account().addApp();
		this.browser = this.app.visitor();
		Answer factor = this.browser
			.post(OwnLogin.PATH, "user", this.name.toUpperCase(Locale.ROOT), "as", "login", "redirect_to", "/who")
			.follow();
		assertSignedOut();
		assertThat(factor.submit("code", phone.code()).location()).isEqualTo(this.app.url("/who"));
		assertThat(who().get("subject").asString()).isEqualTo("login:" + this.name);
		assertThat(who().get("amr").toString()).isEqualTo("[\"otp\",\"mfa\"]");
		assertThat(ExistingApp.roles(this.browser)).containsExactly("ROLE_STAFF");
	}

	@Test
	void completeWhenTheStoresUserIsOutOrTheStoreIsDownThenRefuses() {
		this.table.disable(this.name);
		assertThat(login("login").error()).isEqualTo("access_denied");
		this.table.put(this.name).down = true;
		assertThat(login("login").status()).isEqualTo(503);
		assertSignedOut();
	}

	@Test
	void completeWhenTheSessionStoreFailsThenAnswers503() {
		this.store.before("putIfAbsent session", () -> {
			throw new StoreUnavailableException("The test asked for it", null);
		});
		assertThat(login("").status()).isEqualTo(503);
		assertSignedOut();
	}

	@Test
	void completeWhenAPolicyRejectsThenAScriptGetsProblemDetails() {
		Answer answer = this.browser.request("POST", OwnLogin.PATH)
			.header("Accept", "application/json")
			.form("user", "banned")
			.send();
		assertThat(answer.status()).isEqualTo(403);
		assertThat(answer.json().get("error").asString()).isEqualTo("not_allowed");
	}

	@Test
	void completeWhenTheResponseIsCommittedThenStoresNoSession() {
		login("", "flush", "true");
		assertThat(this.app.bean(OwnLogin.class).thrown.get()).hasMessageContaining("committed");
		assertThat(this.app.bean(Sessions.class).list("external:" + this.name)).isEmpty();
	}

	@Test
	void completeWhenTheOldSessionEndsAtItsRenewalThenTheNewCookieStays() {
		login("login");
		this.table.disable(this.name);
		this.app.clock().advance(Duration.ofHours(1));
		login("corp");
		assertThat(who().get("subject").asString()).isEqualTo("corp:" + this.name);
		assertThat(this.app.bean(Sessions.class).list("login:" + this.name)).isEmpty();
	}

	@Test
	void completeWhenPostedCrossSiteThenOnlyAProviderThatAllowsItSignsIn() {
		this.browser.open("/auth?redirect_to=/who");
		assertThat(crossSiteLogin("corp").error()).isEqualTo("cross_site");
		assertSignedOut();
		assertThat(crossSiteLogin("lms").location()).as("the flow is intact").isEqualTo(this.app.url("/who"));
		assertThat(this.browser.fetch("/auth/session").json().at("/properties/email").isString())
			.as("outside email-domains")
			.isFalse();
	}

	@Test
	void completeGoesToTheRequestsTargetOrElseTheFlowsAndNeverToAnotherSite() {
		this.browser.get("/auth/corp/authorize?redirect_to=/first");
		assertThat(login("corp", "redirect_to", "/second").location()).isEqualTo(this.app.url("/second"));
		assertThat(login("corp", "redirect_to", "https://other.example").location()).isEqualTo(this.app.url("/"));
		assertThat(login("login").location()).isEqualTo(this.app.url("/first"));
		assertThat(login("corp").location()).as("a flow ends once").isEqualTo(this.app.url("/"));
	}

	@Test
	void completeLeavesAnExpiredFlowAndAnotherProvidersAlone() {
		this.browser.get("/auth/corp/authorize?redirect_to=/expired");
		this.app.clock().advance(Duration.ofMinutes(30));
		this.browser.get("/auth/login/authorize?redirect_to=/other");
		assertThat(login("corp").location()).isEqualTo(this.app.url("/"));
	}

	@Test
	void completeWhenAnOAuthClientWaitsThenItGetsTheCodeAndLaterSingleSignOn() {
		OAuthApp client = OAuthApp.of(this.app);
		Answer chooser = this.browser.get(client.authorizeUrl("provider", ""));
		assertThat(chooser.click("[data-provider=corp]").location()).isEqualTo(this.app.url(OwnLogin.PATH));
		JsonNode tokens = client.exchange(Answer.query(login("corp").location()).get("code")).json();
		assertThat(OAuthApp.claims(OAuthApp.access(tokens)).get("sub").asString()).isEqualTo("corp:" + this.name);
		assertThat(tokens.has("refresh_token")).isTrue();
		assertThat(this.browser.get(client.authorizeUrl("provider", "", "prompt", "none")).location())
			.contains("code=");
	}

	@Test
	void completeWhenAnOAuthClientWaitsThenItHearsOfARejection() {
		this.browser.get(OAuthApp.of(this.app).authorizeUrl("provider", ""));
		this.name = "banned";
		assertThat(login("").location()).startsWith("http://localhost:3000/cb?").contains("error=access_denied");
		assertThat(login("", "flow", "app.gone").error()).isEqualTo("flow_missing");
	}

	@Test
	void singleSignOnWhenTheProviderIsUndeclaredThenShowsTheChooser() {
		login("legacy");
		assertThat(
				this.browser.open(OAuthApp.of(this.app).authorizeUrl("provider", "")).html().select("[data-provider]"))
			.isNotEmpty();
	}

	@Test
	void passkeyWhenTheExternalProviderIsListedThenSignsIn() {
		login("corp");
		SoftPasskey passkey = account().addPasskey();
		this.browser = this.app.visitor();
		AccountScript.present(this.browser, AccountScript.PASSKEY, passkey);
		assertThat(who().get("subject").asString()).isEqualTo("corp:" + this.name);
	}

	@ParameterizedTest
	@ValueSource(strings = { "corp", "login" })
	void stepUpLeadsThroughTheExternalLoginAndAcceptsOnlyTheSameAccount(String provider) {
		login(provider);
		this.app.clock().advance(Duration.ofMinutes(6));
		this.browser.open("/recent").click("[data-provider=corp]");
		assertThat(this.browser.post(OwnLogin.PATH, "user", "other", "as", "corp").error())
			.isEqualTo("another_account");
		assertThat(login(provider).follow().body()).isEqualTo("recent");
	}

	@Test
	void stepUpWhenTheLoginIsPostedWithoutTheSessionCookieThenReplacesThatSession() {
		login("lms");
		this.app.clock().advance(Duration.ofMinutes(6));
		this.browser.open("/recent").click("[data-provider=lms]");
		this.browser.cookies().remove("auth-token");
		assertThat(crossSiteLogin("lms").follow().body()).isEqualTo("recent");
		assertThat(this.app.bean(Sessions.class).list("lms:" + this.name)).hasSize(1);
	}

	@Test
	void stepUpWhenTheProviderIsUndeclaredThenOffersToSignOut() {
		login("legacy");
		this.app.clock().advance(Duration.ofMinutes(6));
		assertThat(this.browser.open("/recent").click("#sign-out").status()).isEqualTo(200);
		assertThat(login("legacy").follow().body()).isEqualTo("recent");
	}

	@Test
	void completeWithoutAStoreSignsInAndNeverLinks() {
		try (TestApp stateless = Shop.app(OwnLogin.class)
			.properties("auth.providers.link.type", "auth.store.type=none",
					"auth.keys.private-key=" + Pems.generate("EC", 256), "auth.providers.corp.type=external",
					"auth.providers.corp.login-url=/public/login")
			.start()) {
			this.browser = stateless.visitor();
			assertThat(login("corp").follow().body()).isEqualTo(this.name + "@example.com");
			assertThat(this.browser.post("/auth/corp/authorize").error()).isEqualTo("invalid_request");
		}
	}

	@Test
	void startUpFailsInTheClientRoleAndWithoutALoginUrl() {
		assertThat(TestApp.with(OwnLogin.class)
			.properties("auth.store.type", "auth.client.issuer=http://localhost:1/auth", "auth.client.client-id=web")
			.failure()).contains("SignIns is not available", "auth.client.issuer");
		assertThat(TestApp.with().properties("auth.providers.corp.type=external").failure())
			.contains("auth.providers.corp.login-url");
	}

	static class Banned implements SignInPolicy {

		@Override
		public void check(SignIn signIn) {
			if (signIn.identity().subject().equals("banned")) {
				throw new SignInException("not_allowed", "The test asked for it");
			}
		}

	}

}
