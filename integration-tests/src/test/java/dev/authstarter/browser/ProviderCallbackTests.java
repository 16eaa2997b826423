package dev.authstarter.browser;

import java.io.IOException;
import java.net.URI;
import java.security.Principal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.SameSiteAttribute;
import com.nimbusds.jose.JOSEException;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestCertificate;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** What depends on the cookies and fragments that a real browser sends, or holds back. */
class ProviderCallbackTests {

	private static final TestClock CLOCK = new TestClock();

	private static final Map<String, TestApp> APPS = new HashMap<>();

	private static ProviderSite provider;

	private BrowserContext profile;

	private Page page;

	@BeforeAll
	static void startProvider() throws IOException, JOSEException {
		provider = new ProviderSite(CLOCK);
	}

	@AfterAll
	static void stop() {
		APPS.values().forEach(TestApp::close);
		provider.close();
	}

	@BeforeEach
	void openBrowser() {
		this.profile = Chromium.newProfile();
		this.page = this.profile.newPage();
	}

	@AfterEach
	void closeBrowser() {
		Optional.ofNullable(this.profile).ifPresent(BrowserContext::close);
	}

	/** The base URL of an application, which is started on first use. */
	private static String app(String site, String sameSite) {
		return site + ":" + APPS.computeIfAbsent(site + sameSite, (key) -> {
			int port = TestApp.freePort();
			return TestApp.with(Orders.class)
				.clock(CLOCK)
				.properties(provider.settings())
				.properties(site.startsWith("https") ? TestCertificate.serverProperties() : new String[0])
				.properties("server.port=" + port, "auth.base-url=" + site + ":" + port, "auth.secret=0123456789abcdef",
						"auth.session.cookie.same-site=" + sameSite)
				.start();
		}).port();
	}

	private void leaveFor(String name, String app) {
		this.page.navigate(app + "/orders");
		this.page.click("[data-provider=" + name + "]");
		this.page.waitForSelector("#allow");
	}

	private void assertSignedIn(String name, String url) {
		assertThat(this.page.textContent("#user, [data-error]")).isEqualTo(name + ":ann");
		assertThat(this.page.url()).isEqualTo(url);
	}

	@ParameterizedTest
	@CsvSource({ "https://shop.test, lax, posted, 1", "http://localhost, lax, posted, 2",
			"https://shop.test, lax, twitch, 2", "http://localhost, lax, twitch, 2",
			"https://shop.test, strict, posted, 1", "http://localhost, strict, posted, 2",
			"https://shop.test, strict, plain, 1", "http://localhost, strict, plain, 1" })
	void callbackFromAnotherSiteEndsOnThePageThatWasAskedFor(String site, String sameSite, String name, int callbacks) {
		String app = app(site, sameSite);
		leaveFor(name, app);
		assertThat(this.profile.cookies()).isNotEmpty()
			.allMatch((cookie) -> cookie.sameSite == (site.startsWith("https") ? SameSiteAttribute.NONE
					: SameSiteAttribute.LAX));
		List<String> visited = new ArrayList<>();
		this.page.onRequest((request) -> visited.add(URI.create(request.url()).getPath()));
		this.page.click("#allow");
		assertSignedIn(name, app + "/orders");
		assertThat(visited).doesNotContain("/auth").filteredOn((path) -> path.endsWith("/callback")).hasSize(callbacks);
		assertThat(this.profile.cookies()).singleElement()
			.matches((cookie) -> cookie.sameSite.name().equalsIgnoreCase(sameSite));
	}

	@ParameterizedTest
	@CsvSource({ "https://shop.test, posted", "http://localhost, posted", "http://localhost, twitch" })
	void answerToAnotherBrowsersFlowSignsNobodyIn(String site, String name) {
		String app = app(site, "lax");
		leaveFor(name, app);
		String strangers = this.page.url();
		this.profile.clearCookies();
		leaveFor(name, app);
		this.page.navigate(strangers);
		this.page.click("#allow");
		assertThat(this.page.getAttribute("[data-error]", "data-error")).isEqualTo("state_mismatch");
		assertThat(this.page.url()).doesNotContain("id_token");
		assertThat(this.profile.cookies()).noneMatch((cookie) -> cookie.name.endsWith("auth-token"));
	}

	@Test
	void facebooksFragmentDoesNotReachThePage() {
		String app = app("http://localhost", "lax");
		leaveFor("facebook", app);
		this.page.click("#allow");
		assertSignedIn("facebook", app + "/orders#");
	}

	@RestController
	static class Orders {

		@GetMapping(path = "/orders", produces = "text/html")
		String orders(Principal user) {
			return "<p id='user'>" + user.getName() + "</p>";
		}

	}

}
