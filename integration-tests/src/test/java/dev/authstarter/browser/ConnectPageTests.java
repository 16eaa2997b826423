package dev.authstarter.browser;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** The page that a controller's user gets if a provider's tokens are missing. */
class ConnectPageTests {

	@ParameterizedTest
	@ValueSource(strings = { "lax", "strict" })
	void userLinksTheProviderAndLaterSignsInThereAgain(String sameSite) throws Exception {
		TestClock clock = new TestClock();
		try (ProviderSite provider = new ProviderSite(clock);
				BrowserContext profile = Chromium.newProfile();
				TestApp app = TestApp.with(Calendar.class)
					.clock(clock)
					.bean(SessionTypes.class, SessionTypes.of(Member.class))
					.bean(SignInHandler.class,
							(signIn) -> SignInResult.session(
									signIn.startedBy(Member.class).orElse(new Member(signIn.identity().provider()))))
					.properties(provider.settings())
					.properties("auth.providers.plain.store-tokens=true", "auth.public-paths=/calendar",
							"auth.keys.algorithm=ES256", "auth.session.cookie.same-site=" + sameSite)
					.start()) {
			Page page = profile.newPage();
			String calendar = app.url("/calendar?day=1");
			page.navigate(app.url("/auth/facebook/authorize?redirect_to=/calendar%3Fday%3D1"));
			page.click("#allow");
			assertThat(page.getAttribute("[data-error]", "data-error")).isEqualTo("client_authorization_required");
			page.navigate(calendar);
			page.click("form button");
			page.click("#allow");
			assertThat(page.textContent("#token, [data-error]")).isEqualTo("a of facebook");
			assertThat(page.url()).isEqualTo(calendar);

			profile.clearCookies();
			page.navigate(calendar);
			page.click("#retry");
			page.click("#allow");
			assertThat(page.textContent("#token, [data-error]")).isEqualTo("a of plain");
			assertThat(page.url()).isEqualTo(calendar);
		}
	}

	@SessionType("member")
	record Member(@SessionSubject String id) {
	}

	@RestController
	static class Calendar {

		@GetMapping(path = "/calendar", produces = "text/html")
		String show(@RegisteredOAuth2AuthorizedClient("plain") OAuth2AuthorizedClient client) {
			return "<p id='token'>%s of %s</p>".formatted(client.getAccessToken().getTokenValue(),
					client.getPrincipalName());
		}

	}

}
