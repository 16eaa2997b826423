package dev.authstarter.browser;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestCertificate;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A front end with its own plain forms on another origin. One server plays every host.
 */
class OwnFrontEndTests {

	private final List<Message> sent = new CopyOnWriteArrayList<>();

	private final int port = TestApp.freePort();

	private final String api = "https://api.example.test:" + this.port;

	private TestApp start(String front, String... more) {
		return TestApp.with(Front.class)
			.bean(MessageSender.class, this.sent::add)
			.properties(TestCertificate.serverProperties())
			.properties("server.port=" + this.port, "auth.base-url=" + this.api, "auth.secret=0123456789abcdef",
					"auth.providers.code=", "auth.public-paths=/front/**", "auth.allowed-origins=" + front,
					"auth.ui.pages.code=" + front + "/front/email",
					"auth.ui.pages.code-verify=" + front + "/front/code")
			.properties(more)
			.start();
	}

	private void signIn(Page page, String front) {
		page.navigate(this.api + "/auth?redirect_to=" + front + "/front/done");
		assertThat(page.url()).startsWith(front + "/front/email?");
		page.fill("[name=email]", "ada@example.com");
		page.click("button");
		page.fill("[name=code]", "1");
		page.click("button");
		page.waitForURL(Pattern.compile("error=invalid_code"));
		page.fill("[name=code]", this.sent.get(0).secret());
		page.click("button");
		page.waitForURL(Pattern.compile("/front/done"));
	}

	private Object call(Page page, String options) {
		return page.evaluate("fetch('%s/api/me', { method: 'POST', %s }).then((reply) => reply.text(), () => 'blocked')"
			.formatted(this.api, options));
	}

	@Test
	void siblingOriginSignsInAndCallsTheApiWithTheCookie() {
		String front = "https://www.example.test:" + this.port;
		try (BrowserContext profile = Chromium.newProfile(); TestApp app = start(front)) {
			Page page = profile.newPage();
			signIn(page, front);
			assertThat(call(page, "credentials: 'include', headers: { 'Content-Type': 'application/json' }"))
				.isEqualTo("ada@example.com");
			assertThat(profile.cookies())
				.anyMatch((cookie) -> cookie.name.equals("__Host-auth-token") && cookie.secure && cookie.httpOnly);

			// Another sibling gets the Lax cookie sent too, and only the origin check
			// stops it.
			page.navigate("https://blog.example.test:" + this.port + "/front/done");
			assertThat(call(page, "credentials: 'include'")).isEqualTo("blocked");
			assertThat(app.bean(Front.class).calls).hasValue(1);
		}
	}

	@Test
	void anotherSiteSignsInAndTakesTheTokenFromItsUrl() {
		String front = "https://front.other.test:" + this.port;
		try (BrowserContext profile = Chromium.newProfile();
				TestApp app = start(front, "auth.session.delivery=parameter",
						"auth.session.token-redirects=" + front + "/front/done")) {
			Page page = profile.newPage();
			signIn(page, front);
			assertThat(call(page,
					"headers: { Authorization: 'Bearer ' + new URLSearchParams(location.search).get('token') }"))
				.isEqualTo("ada@example.com");
			assertThat(call(page, "credentials: 'include'").toString()).contains("no_session");
			assertThat(app.bean(Front.class).calls).hasValue(1);
		}
	}

	@RestController
	static class Front {

		final AtomicInteger calls = new AtomicInteger();

		@Value("${auth.base-url}")
		String api;

		@GetMapping(path = "/front/{field}", produces = "text/html")
		String form(@PathVariable String field) {
			return "<form method=post action='%s/auth/code/authorize'><input type=hidden name=action value=%s><input name=%s><button>Go</button></form>"
				.formatted(this.api, field.equals("code") ? "verify" : "request", field);
		}

		@PostMapping("/api/me")
		String me(@AuthSession IdentitySession session) {
			this.calls.incrementAndGet();
			return session.email();
		}

	}

}
