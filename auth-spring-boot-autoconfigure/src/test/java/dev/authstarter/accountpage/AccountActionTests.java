package dev.authstarter.accountpage;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.message.SecurityNotice;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;

import org.springframework.context.ApplicationListener;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * One application with the account page's actions, MFA and single sign-on. Each test has
 * a new user.
 */
abstract class AccountActionTests extends ShopTests {

	static final String PAGE = AccountScript.PAGE;

	static final String PASSWORD = "correct horse";

	final FaultInjector faults = new FaultInjector();

	final List<AuthEvent> events = new CopyOnWriteArrayList<>();

	final List<SecurityNotice> notices = new CopyOnWriteArrayList<>();

	String email;

	AccountScript account;

	@Override
	@SuppressWarnings("deprecation")
	protected TestApp.Builder configure() {
		return this.faults.into(OAuthApp.issuerApp())
			.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())
			.bean(SecurityNoticeSender.class, this.notices::add)
			.properties("auth.account.actions=change-password,export,delete", "auth.providers.password=",
					"auth.providers.passkey.type=passkey", "auth.second-factor.mode=optional",
					"auth.second-factor.remember-browser=30d", "auth.issuer.single-sign-on=true",
					"auth.issuer.clients.web.redirect-uris=http://localhost:3000/cb", "auth.audit.enabled=true",
					"auth.limits.failures-per-account=3", "auth.limits.requests-per-ip=100000",
					"auth.keys.algorithm=ES256")
			.initializer((context) -> context.addApplicationListener(ApplicationListener.forPayload((Object event) -> {
				if (event instanceof AuthEvent audited) {
					this.events.add(audited);
				}
			})));
	}

	@BeforeEach
	void signInANewUser() {
		this.email = "u" + UUID.randomUUID() + "@example.com";
		this.app.bean(PasswordStore.class).add(this.email, PASSWORD);
		this.ada = byPassword(PASSWORD).visitor();
		this.account = new AccountScript(this.ada, this.app.clock());
		this.events.clear();
		this.notices.clear();
	}

	Answer byPassword(String password) {
		return this.app.visitor().post("/auth/password/authorize", "email", this.email, "password", password);
	}

	Answer form(String action) {
		return this.ada.open(PAGE + "?action=" + action);
	}

	/** Submits a page's form as a browser does, which gets a redirect to the outcome. */
	static Answer submitAsBrowser(Answer page, String... fields) {
		Stream<String> hidden = page.html()
			.select("form input[type=hidden]")
			.stream()
			.flatMap((input) -> Stream.of(input.attr("name"), input.val()));
		return page.visitor()
			.request("POST", PAGE)
			.header("Sec-Fetch-Mode", "navigate")
			.form(Stream.concat(hidden, Stream.of(fields)).toArray(String[]::new))
			.send();
	}

	/** Passes the re-authentication page, after checking the reason that it gives. */
	Answer reauthenticate(Answer page, String reason) {
		assertThat(page.html().select(".lead").text()).isEqualTo(reason + " needs a recent sign-in.");
		return page.click("[data-provider=password]").follow().submit("password", PASSWORD).follow();
	}

	boolean isSignedIn(Visitor visitor) {
		return visitor.fetch("/api/me").status() == 200;
	}

	String secret() {
		return this.shop.recordingMessageSender.last().secret();
	}

	List<AuthEvent> eventsOf(String type) {
		return this.events.stream().filter((event) -> event.type().equals(type)).toList();
	}

	/**
	 * A session with a recent password sign-in, but without the MFA that its account now
	 * has.
	 */
	Visitor withoutMfa() {
		AccountScript.Phone phone = this.account.addApp();
		Answer asked = byPassword(PASSWORD).follow();
		Visitor browser = asked.submit("code", phone.code(), "remember", "true").visitor();
		browser.post("/auth/logout");
		browser.post("/auth/password/authorize", "email", this.email, "password", PASSWORD);
		assertThat(isSignedIn(browser)).isTrue();
		return browser;
	}

}
