package dev.authstarter.browser;

import java.time.Duration;
import java.util.List;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.interop.ClientRoleApp;
import dev.authstarter.interop.IssuerApp;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.core.Ordered;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * One application signs its visitors in through another. To a browser, localhost and
 * 127.0.0.1 are two sites.
 */
class TwoApplicationsTests {

	private static TestApp issuer;

	@BeforeAll
	static void start() {
		// Chrome applies form-action to the redirects after a form, and the last of them
		// leaves this origin.
		FilterRegistrationBean<Filter> policy = new FilterRegistrationBean<>((request, response, chain) -> {
			((HttpServletResponse) response).setHeader("Content-Security-Policy", "form-action 'self'");
			chain.doFilter(request, response);
		});
		policy.setOrder(Ordered.HIGHEST_PRECEDENCE);
		issuer = IssuerApp.app().bean(FilterRegistrationBean.class, policy).start();
	}

	@AfterAll
	static void stop() {
		issuer.close();
	}

	@ParameterizedTest
	@CsvSource({ "127.0.0.1,lax", "127.0.0.1,strict", "localhost,lax" })
	void signInOutliveTheAccessTokenAndSignOut(String host, String sameSite) {
		int port = TestApp.freePort();
		String base = "http://" + host + ":" + port;
		try (BrowserContext profile = Chromium.newProfile();
				TestApp portal = ClientRoleApp.of(issuer.url("/auth"))
					.clock(issuer.clock())
					.properties("server.port=" + port, "auth.base-url=" + base, "auth.secret=0123456789abcdef",
							"auth.session.cookie.same-site=" + sameSite)
					.start()) {
			Page page = profile.newPage();
			page.navigate(base + "/orders?page=2");
			assertThat(page.url()).startsWith(issuer.url("/auth/code/authorize"));
			submit(page, "#address", "ada@example.com");
			page.waitForSelector("#code");
			submit(page, "#code", issuer.bean(IssuerApp.class).lastCode());
			page.waitForURL(base + "/orders?page=2");
			assertThat(page.innerText("body")).isEqualTo("Orders of ada@example.com");
			assertThat(page.evaluate("document.cookie")).isEqualTo("");
			List<String> first = tokens(profile);
			assertThat(first).hasSize(2);

			portal.clock().advance(Duration.ofHours(1));
			assertThat(page
				.evaluate("Promise.all([1, 2, 3, 4, 5].map(n => fetch('/orders?' + n).then(reply => reply.status)))"))
				.isEqualTo(List.of(200, 200, 200, 200, 200));
			assertThat(tokens(profile)).hasSize(2).doesNotContainAnyElementsOf(first);
			portal.clock().advance(Duration.ofHours(1));
			page.reload();
			assertThat(page.innerText("body")).isEqualTo("Orders of ada@example.com");

			page.navigate(base + "/auth/logout");
			page.click("button");
			page.waitForSelector("a.button");
			assertThat(tokens(profile)).isEmpty();
			assertThat(issuer.bean(Sessions.class).list("ada@example.com")).isEmpty();
			page.navigate(base + "/orders");
			assertThat(page.url()).startsWith(issuer.url("/auth/code/authorize"));
		}
	}

	private static void submit(Page page, String field, String value) {
		page.fill(field, value);
		page.press(field, "Enter");
	}

	private static List<String> tokens(BrowserContext profile) {
		return profile.cookies()
			.stream()
			.filter((cookie) -> cookie.name.startsWith("auth-token"))
			.map((cookie) -> cookie.value)
			.toList();
	}

}
