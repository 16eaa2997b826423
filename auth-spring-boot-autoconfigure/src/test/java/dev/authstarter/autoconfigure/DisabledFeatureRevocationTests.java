package dev.authstarter.autoconfigure;

import java.time.Clock;
import java.util.UUID;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.issuer.sso.internal.SingleSignOnAutoConfiguration;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.Sessions;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

import static org.assertj.core.api.Assertions.assertThat;

/** What a node revokes while a feature is off must stay revoked when it is on again. */
class DisabledFeatureRevocationTests extends ShopTests {

	private static final String CALLBACK = "https://client.example/back";

	private TestApp switchedOff;

	private String user;

	private static TestApp.Builder plain() {
		return OAuthApp.issuerApp()
			.properties("auth.keys.algorithm=ES256", "auth.issuer.clients.blog.redirect-uris=" + CALLBACK);
	}

	@Override
	protected TestApp.Builder configure() {
		return plain().properties("auth.issuer.single-sign-on=true", "auth.second-factor.mode=optional",
				"auth.second-factor.remember-browser=30d", "auth.issuer.clients.partner.consent=true",
				"auth.issuer.clients.partner.redirect-uris=" + CALLBACK);
	}

	@Override
	@BeforeAll
	protected void startShop() {
		super.startShop();
		this.switchedOff = plain().clock(this.app.clock())
			.bean(AuthStore.class, this.app.bean(AuthStore.class))
			.properties("auth.base-url=" + this.app.url(""), "auth.providers.password=", "auth.account.enabled=true",
					"spring.main.lazy-initialization=true")
			.start();
	}

	@Override
	@AfterAll
	protected void stopShop() {
		this.switchedOff.close();
		super.stopShop();
	}

	@BeforeEach
	void createUser() {
		this.user = "u" + UUID.randomUUID();
	}

	private String subject() {
		return "id-" + this.user + "@example.com";
	}

	private Answer signIn(Visitor browser) {
		return browser.get("/auth/instant/authorize?user=" + this.user);
	}

	private Answer ask(String client, String... changes) {
		Answer answer = this.ada.get(new OAuthApp(this.app, client, CALLBACK, "").authorizeUrl(changes));
		while (answer.location() != null && answer.location().startsWith(this.app.url("/"))) {
			answer = this.ada.get(answer.location());
		}
		return answer;
	}

	private String silently() {
		return ask("blog", "provider", "", "prompt", "none").location();
	}

	private Visitor atSwitchedOff(Visitor browser) {
		return browser.reaching(this.app.url(""), this.switchedOff.url(""));
	}

	private void resetWhileOff() {
		String email = this.user + "@example.com";
		this.switchedOff.bean(PasswordStore.class).add(email, "{noop}correct horse");
		atSwitchedOff(this.app.visitor()).post("/auth/password/change", "email", email)
			.submit("code", this.switchedOff.bean(Shop.class).recordingMessageSender.last().secret())
			.submit("password", "battery staple", "repeat", "battery staple");
	}

	@Test
	void neitherAnotherSiteNorADamagedCookieEndsTheRememberedSignIn() {
		signIn(this.ada);
		atSwitchedOff(this.ada.copy()).request("POST", "/auth/logout").from("https://other.example").send();
		Visitor damaged = atSwitchedOff(this.app.visitor());
		damaged.cookies().put("auth-sso", "x" + this.ada.cookies().get("auth-sso"));
		assertThat(damaged.post("/auth/logout").status()).isLessThan(400);
		assertThat(silently()).contains("code=");
	}

	@Test
	void jobWithoutAWebServerEndsTheRememberedSignIn() {
		signIn(this.ada);
		assertThat(silently()).contains("code=");
		new ApplicationContextRunner()
			.withConfiguration(AutoConfigurations.of(AuthAutoConfiguration.class, SingleSignOnAutoConfiguration.class))
			.withBean(AuthStore.class, () -> this.app.bean(AuthStore.class))
			.withBean(Clock.class, this.app::clock)
			.withPropertyValues("auth.keys.algorithm=ES256", "auth.base-url=" + this.app.url(""))
			.run((job) -> job.getBean(Sessions.class).revokeAll(subject()));
		assertThat(silently()).contains("error=login_required");
	}

	@ParameterizedTest
	@ValueSource(strings = { "revokeAll", "revoke", "sign-out", "reset", "other devices" })
	void rememberedSignInEndsBy(String end) {
		signIn(this.ada);
		Sessions sessions = this.switchedOff.bean(Sessions.class);
		String id = sessions.list(subject()).get(0).id();
		assertThat(silently()).contains("code=");
		switch (end) {
			case "revokeAll" -> sessions.revokeAll(subject());
			case "revoke" -> sessions.revoke(id);
			case "reset" -> resetWhileOff();
			case "other devices" -> {
				Visitor other = atSwitchedOff(this.app.visitor());
				signIn(other);
				new AccountScript(other, this.app.clock()).act("sign-out-others");
			}
			default -> atSwitchedOff(this.ada.copy()).post("/auth/logout");
		}
		assertThat(silently()).contains("error=login_required");
	}

	@Test
	void consentEndsWithAllSessions() {
		ask("partner", "user", this.user).submit("action", "allow");
		assertThat(ask("partner", "user", this.user).location()).contains("code=");
		this.switchedOff.bean(Sessions.class).revokeAll(subject());
		assertThat(ask("partner", "user", this.user).html().select("[value=allow]")).isNotEmpty();
	}

	@Test
	void rememberedBrowserEndsWithAllSessions() {
		signIn(this.ada);
		AccountScript.Phone phone = new AccountScript(this.ada, this.app.clock()).addApp();
		Visitor thief = signIn(this.app.visitor()).visitor();
		thief.post(AccountScript.FACTOR, "action", "verify", "code", phone.code(), "remember", "true");
		thief.post("/auth/logout");
		assertThat(signIn(thief).location()).doesNotContain(AccountScript.FACTOR);
		thief.post("/auth/logout");
		this.switchedOff.bean(Sessions.class).revokeAll(subject());
		assertThat(signIn(thief).location()).contains(AccountScript.FACTOR);
	}

	@Test
	void revokeAllWhenFeaturesWereNeverOnThenWritesNothing() {
		InterceptingStore store = new InterceptingStore();
		try (TestApp plain = store.into(plain()).start()) {
			store.calls.clear();
			plain.bean(Sessions.class).revokeAll(subject());
			assertThat(store.calls).contains("list session")
				.allMatch((call) -> call.startsWith("list ") || call.startsWith("get "));
		}
	}

}
