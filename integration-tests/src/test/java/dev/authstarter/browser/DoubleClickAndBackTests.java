package dev.authstarter.browser;

import java.io.IOException;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.nimbusds.jose.JOSEException;
import dev.authstarter.browser.ImpatientVisitor.Habit;
import dev.authstarter.interop.ClientRoleApp;
import dev.authstarter.interop.IssuerApp;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** Every built-in flow, taken by an {@link ImpatientVisitor}. */
class DoubleClickAndBackTests {

	private static final List<Message> SENT = new CopyOnWriteArrayList<>();

	private static final AtomicInteger SIGN_INS = new AtomicInteger();

	private static final TestClock CLOCK = new TestClock();

	private static ProviderSite provider;

	private static TestApp app;

	private static TestApp portal;

	private final String email = UUID.randomUUID() + "@example.com";

	@BeforeAll
	static void start() throws IOException, JOSEException {
		provider = new ProviderSite(CLOCK);
		app = TestApp.with(Orders.class)
			.clock(CLOCK)
			.bean(MessageSender.class, SENT::add)
			.bean(SessionTypes.class, SessionTypes.of(IssuerApp.Member.class))
			.bean(SignInHandler.class, (signIn) -> {
				SIGN_INS.incrementAndGet();
				return SignInResult.session(new IssuerApp.Member(signIn.identity().subject()));
			})
			.properties(provider.settings())
			.properties("auth.providers.link=", "auth.providers.code=", "auth.providers.password=",
					"auth.issuer.enabled=true", "auth.limits.messages-per-address=20", "auth.public-paths=/own-form")
			.start();
		int port = TestApp.freePort();
		portal = ClientRoleApp.of(app.url("/auth"))
			.clock(CLOCK)
			.properties("server.port=" + port, "auth.base-url=http://127.0.0.1:" + port)
			.start();
	}

	@AfterAll
	static void stop() {
		portal.close();
		app.close();
		provider.close();
	}

	@BeforeEach
	void forget() {
		SENT.clear();
		SIGN_INS.set(0);
	}

	private static String portalUrl(String path) {
		return "http://127.0.0.1:" + portal.port() + path;
	}

	private static String secret() {
		return SENT.get(SENT.size() - 1).secret();
	}

	private static ImpatientVisitor begin(ImpatientVisitor visitor, String name) {
		return visitor.open(app.url("/orders?page=2#/5")).press("[data-provider=" + name + "]");
	}

	private static void assertSignedInOnce(ImpatientVisitor visitor, String subject, int messages) {
		assertThat(visitor.text()).isEqualTo("Orders of " + subject);
		assertThat(visitor.page.url()).isEqualTo(app.url("/orders?page=2#/5"));
		assertThat(SENT).hasSize(messages);
		assertThat(SIGN_INS.getAndSet(0)).isOne();
		assertThat(app.bean(Sessions.class).list(subject)).hasSize(1);
		SENT.clear();
	}

	private static void signOut(ImpatientVisitor visitor) {
		visitor.page.navigate(app.url("/auth/logout"));
		assertThat(visitor.pressTwice(visitor.page.locator("button")).text()).contains("You are signed out");
	}

	@ParameterizedTest
	@EnumSource
	void codeWithAResendAndAMistake(Habit habit) {
		try (ImpatientVisitor ada = new ImpatientVisitor(habit, app.url(""))) {
			begin(ada, "code").submit("email", this.email).press("text=Send again").submit("code", "1");
			assertThat(ada.text()).contains("That code is wrong");
			assertSignedInOnce(ada.submit("code", secret()), this.email, 2);
			ada.page.goBack();
			assertThat(ada.text()).isEqualTo("Orders of " + this.email);
		}
	}

	@ParameterizedTest
	@EnumSource
	void linkInTheSameBrowserAndInAnother(Habit habit) {
		try (ImpatientVisitor ada = new ImpatientVisitor(habit, app.url(""));
				ImpatientVisitor phone = new ImpatientVisitor(habit, app.url(""))) {
			begin(ada, "link").submit("email", this.email);
			ada.page.navigate("http://mailbox.test" + DelayingProxy.BLANK_PAGE);
			ada.page.setContent("<a href='" + secret() + "'>Sign in</a>");
			assertSignedInOnce(ada.press("a"), this.email, 1);
			signOut(ada);
			begin(ada, "link").submit("email", this.email);
			assertSignedInOnce(phone.open(secret()).submit(), this.email, 1);
		}
	}

	@ParameterizedTest
	@EnumSource
	void passwordIsRegisteredUsedAndReset(Habit habit) {
		try (ImpatientVisitor ada = new ImpatientVisitor(habit, app.url(""))) {
			begin(ada, "password").press("text=Create an account")
				.submit("email", this.email, "password", "correct horse", "repeat", "correct horse");
			assertSignedInOnce(ada.submit("code", secret()), this.email, 1);
			signOut(ada);
			assertSignedInOnce(begin(ada, "password").submit("email", this.email, "password", "correct horse"),
					this.email, 0);
			signOut(ada);
			begin(ada, "password").press("text=Forgot your password?")
				.submit("email", this.email)
				.submit("code", secret());
			assertSignedInOnce(ada.submit("password", "battery staple", "repeat", "battery staple"), this.email, 1);
		}
	}

	@ParameterizedTest
	@EnumSource
	void providerOnAnotherSiteAndBackToItsSpentCallback(Habit habit) {
		try (ImpatientVisitor ann = new ImpatientVisitor(habit, app.url(""))) {
			assertSignedInOnce(begin(ann, "plain").press("#allow"), "ann", 0);
			CLOCK.advance(Duration.ofMinutes(5));
			ann.page.goBack();
			assertThat(ann.press("#allow").text()).isEqualTo("Orders of ann");
			signOut(ann);
		}
	}

	@ParameterizedTest
	@EnumSource
	void clientSignsInThroughTheIssuer(Habit habit) {
		try (ImpatientVisitor ada = new ImpatientVisitor(habit, app.url(""), portalUrl(""))) {
			ada.open(portalUrl("/orders#/5"))
				.press("[data-provider=code]")
				.submit("email", this.email)
				.submit("code", secret());
			assertThat(ada.text()).isEqualTo("Orders of " + this.email);
			assertThat(ada.page.url()).isEqualTo(portalUrl("/orders#/5"));
			assertThat(SENT).hasSize(1);
			assertThat(app.bean(Sessions.class).list(this.email)).hasSize(1);
		}
	}

	@ParameterizedTest
	@EnumSource
	void applicationsOwnFormSendsOneMessage(Habit habit) {
		try (ImpatientVisitor ada = new ImpatientVisitor(habit, app.url(""))) {
			assertSignedInOnce(ada.open(app.url("/own-form")).submit("email", this.email).submit("code", secret()),
					this.email, 1);
		}
	}

	@Test
	void frameStartsNoFlow() {
		try (BrowserContext profile = Chromium.newProfile()) {
			Page page = profile.newPage();
			page.navigate(app.url("/own-form"));
			page.setContent("<iframe src='/auth'></iframe>");
			assertThat(page.frames()).hasSize(2);
			assertThat(profile.cookies()).isEmpty();
		}
	}

	@Test
	void throughAServiceWorkerNoImageScriptOrForeignLinkStartsAnything() {
		try (ImpatientVisitor ada = new ImpatientVisitor(Habit.THROUGH_A_SERVICE_WORKER, app.url(""))) {
			ada.page.navigate(app.url(DelayingProxy.BLANK_PAGE));
			ada.page.evaluate(
					"""
							() => Promise.all([fetch('/auth'), ...['img', 'script'].map((tag) => new Promise((done) =>
								document.body.append(Object.assign(document.createElement(tag), { src: '/auth', onload: done, onerror: done }))))])
								.then(() => true)""");
			assertThat(ada.page.context().cookies()).extracting((cookie) -> cookie.name).isEmpty();
			ada.page.navigate("http://mailbox.test" + DelayingProxy.BLANK_PAGE);
			ada.page.setContent("<a href='" + app.url("/auth/link/authorize?email=" + this.email) + "'>Look</a>");
			assertThat(ada.press("a").page.inputValue("[name=email]")).isEqualTo(this.email);
			assertThat(SENT).isEmpty();
		}
	}

	@Test
	void clientsSignInThatIsOpenedInAnotherBrowserIsToldToBeginAtTheClient() {
		try (BrowserContext first = Chromium.newProfile(); BrowserContext second = Chromium.newProfile()) {
			Page page = first.newPage();
			page.navigate(portalUrl("/orders"));
			Page other = second.newPage();
			other.navigate(page.getAttribute("[data-provider=code]", "href"));
			assertThat(other.innerText("body")).contains("Go back to the application that sent you here");
			assertThat(other.locator("#retry").count()).isZero();
		}
	}

	@Test
	void clientWhoseCookieDomainHasChangedSignsOutAndIn() {
		int port = TestApp.freePort();
		String site = "http://shop.example.test:" + port;
		try (BrowserContext profile = Chromium.newProfile();
				TestApp issuer = IssuerApp.app()
					.properties("auth.issuer.clients.portal.redirect-uris=" + site + "/auth/callback")
					.start()) {
			Page page = profile.newPage();
			for (String domain : List.of("shop.example.test", "example.test", "")) {
				try (TestApp shop = ClientRoleApp.of(issuer.url("/auth"))
					.clock(issuer.clock())
					.properties("server.port=" + port, "auth.base-url=" + site, "auth.secret=0123456789abcdef",
							"auth.session.cookie.domain" + (domain.isEmpty() ? "" : "=" + domain))
					.start()) {
					page.navigate(site + "/auth/logout");
					page.locator("button").all().forEach(Locator::click);
					page.navigate(site + "/orders");
					page.fill("#address", this.email);
					page.press("#address", "Enter");
					page.waitForSelector("#code").fill(issuer.bean(IssuerApp.class).lastCode());
					page.click("button.button");
					assertThat(page.innerText("body")).as(domain).isEqualTo("Orders of " + this.email);
					assertThat(profile.cookies(shop.url("").replace("localhost", "shop.example.test"))).hasSize(2);
				}
			}
		}
	}

	@RestController
	static class Orders {

		@GetMapping({ "/", "/orders" })
		String orders(Principal user) {
			return "Orders of " + user.getName();
		}

		@GetMapping(path = "/own-form", produces = "text/html")
		String form() {
			return """
					<form method="post" action="/auth/code/authorize"><input name="email">
					<input type="hidden" name="redirect_to" value="/orders?page=2#/5"><button class="button">Send</button></form>""";
		}

	}

}
