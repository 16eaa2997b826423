package com.example.otherlogins;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.browser.Chromium;
import dev.authstarter.docs.Guide;
import dev.authstarter.interop.IssuerApp;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** Follows the guide in Chromium, with the starter's issuer as the identity provider. */
class OtherLoginsGuideTests {

	@Test
	void oauth2LoginGivesARevocableSessionOnlyAfterMfa() {
		try (TestApp issuer = IssuerApp.app()
			.properties("auth.session.cookie.name=issuer-token", "auth.issuer.clients.app.secret=app-secret",
					"auth.issuer.clients.app.redirect-uris=http://localhost/login/oauth2/code/corp")
			.start();
				TestApp app = new Guide("guides/other-logins").app(LoginConfiguration.class, Orders.class)
					.bean(ClientRegistrationRepository.class, registrations(issuer))
					.start();
				BrowserContext profile = Chromium.newProfile()) {
			Page page = profile.newPage();
			signInAtTheIssuer(page, issuer, app);
			assertThat(page.url()).isEqualTo(app.url("/orders?page=2"));
			assertThat(page.textContent("body")).contains("ada@example.com", "OIDC_USER");

			Visitor sameBrowser = app.visitor();
			profile.cookies().forEach((cookie) -> sameBrowser.cookies().put(cookie.name, cookie.value));
			AccountScript.Phone phone = new AccountScript(sameBrowser, app.clock()).addApp();
			assertThat(app.bean(Sessions.class).revokeAll("corp:ada@example.com")).isOne();

			signInAtTheIssuer(page, issuer, app);
			assertThat(page.url()).startsWith(app.url("/auth/factor"));
			Visitor waiting = app.visitor();
			profile.cookies().forEach((cookie) -> waiting.cookies().put(cookie.name, cookie.value));
			assertThat(waiting.fetch("/orders").status()).isEqualTo(401);
			page.locator("[name=code]").first().fill(phone.code());
			page.keyboard().press("Enter");
			page.waitForURL(app.url("/orders?page=2"));
			assertThat(page.textContent("body")).contains("ada@example.com", "FACTOR_MFA");
		}
	}

	private static ClientRegistrationRepository registrations(TestApp issuer) {
		return new InMemoryClientRegistrationRepository(ClientRegistrations.fromIssuerLocation(issuer.url("/auth"))
			.registrationId("corp")
			.clientId("app")
			.clientSecret("app-secret")
			.scope("openid", "email")
			.build());
	}

	private static void signInAtTheIssuer(Page page, TestApp issuer, TestApp app) {
		page.navigate(app.url("/orders?page=2"));
		page.locator("[name=email]").fill("ada@example.com");
		page.keyboard().press("Enter");
		page.locator("[name=code]").waitFor();
		page.locator("[name=code]").fill(issuer.bean(IssuerApp.class).lastCode());
		page.keyboard().press("Enter");
		page.waitForURL((url) -> url.startsWith(app.url("/")));
	}

	@RestController
	static class Orders {

		@GetMapping("/orders")
		String orders(Authentication authentication) {
			return authentication.getName() + " " + authentication.getAuthorities();
		}

	}

}
