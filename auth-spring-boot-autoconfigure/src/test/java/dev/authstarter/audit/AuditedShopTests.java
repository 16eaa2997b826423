package dev.authstarter.audit;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.message.SecurityNotice;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.SessionContext;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;

import org.springframework.context.ApplicationListener;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * One application with auditing and the features that publish events. Each test has a new
 * user with a password.
 */
abstract class AuditedShopTests extends ShopTests {

	static final String PASSWORD = "correct horse";

	final InterceptingStore store = new InterceptingStore();

	final List<AuthEvent> events = new CopyOnWriteArrayList<>();

	final List<SecurityNotice> notices = new CopyOnWriteArrayList<>();

	String email;

	String subject;

	@Override
	@SuppressWarnings("deprecation")
	protected TestApp.Builder configure() {
		return this.store.into(OAuthApp.issuerApp(Welcome.class))
			.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())
			.bean(SecurityNoticeSender.class, this.notices::add)
			.properties("auth.keys.algorithm=ES256", "auth.audit.enabled=true", "auth.audit.new-device-notice=true",
					"auth.providers.password=", "auth.second-factor.mode=optional", "auth.limits.requests-per-ip=10000",
					"auth.limits.failures-per-account=1000",
					"auth.issuer.clients.partner.redirect-uris=https://partner.example/back",
					"auth.issuer.clients.partner.consent=true", "auth.resources.notes.path=/notes",
					"auth.resources.notes.scopes=notes")
			.initializer((context) -> context.addApplicationListener(ApplicationListener.forPayload((Object event) -> {
				if (event instanceof AuthEvent audited) {
					this.events.add(audited);
				}
			})));
	}

	@BeforeEach
	void newUser() {
		this.email = "u" + UUID.randomUUID() + "@example.com";
		this.subject = User.of(this.email).id();
		this.app.bean(PasswordStore.class).add(this.email, PASSWORD);
		this.events.clear();
		this.notices.clear();
	}

	Answer signIn(Visitor browser, String password) {
		return signIn(browser, this.email, password);
	}

	static Answer signIn(Visitor browser, String typed, String password) {
		return browser.request("POST", "/auth/password/authorize")
			.header("User-Agent", "Mozilla/5.0 (iPhone) Safari/605")
			.form("email", typed, "password", password)
			.send();
	}

	AuthEvent only(String type) {
		return assertThat(this.events).as(type)
			.filteredOn((event) -> event.type().equals(type))
			.singleElement()
			.actual();
	}

	AccountScript account() {
		return new AccountScript(this.ada, this.app.clock());
	}

	@RestController
	record Welcome(SessionContext context) {

		@PostMapping("/welcome")
		void finish(@AuthSession Onboarding onboarding) {
			this.context.replace(User.of(onboarding.email()));
		}

	}

	String secret() {
		return this.shop.recordingMessageSender.last().secret();
	}

}
