package dev.authstarter.browser;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import com.microsoft.playwright.Page;
import dev.authstarter.browser.ImpatientVisitor.Habit;
import dev.authstarter.interop.ClientRoleApp;
import dev.authstarter.interop.IssuerApp;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.oauth2.client.oidc.web.logout.OidcClientInitiatedLogoutSuccessHandler;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * One sign-in opens two applications, and one sign-out closes both. One is in our client
 * role; the other has only Spring Security. To a browser, their host is another site than
 * the issuer's.
 */
class SignInOnceTests {

	private static final Semaphore NOTICES = new Semaphore(0);

	private static TestApp issuer;

	private static TestApp portal;

	private static TestApp stock;

	private static String portalUrl;

	private static String stockUrl;

	@BeforeAll
	static void start() {
		int portalPort = TestApp.freePort();
		int stockPort = TestApp.freePort();
		portalUrl = "http://127.0.0.1:" + portalPort;
		stockUrl = "http://127.0.0.1:" + stockPort;
		issuer = IssuerApp.app()
			.properties("auth.issuer.single-sign-on=true",
					"auth.issuer.clients.portal.redirect-uris=" + portalUrl + "/auth/callback",
					"auth.issuer.clients.portal.post-logout-redirect-uris=" + portalUrl + "/auth/logout",
					"auth.issuer.clients.stock.secret=stock-secret", "auth.issuer.clients.stock.claims=scoped",
					"auth.issuer.clients.stock.redirect-uris=" + stockUrl + "/login/oauth2/code/hub",
					"auth.issuer.clients.stock.post-logout-redirect-uris=" + stockUrl + "/bye",
					"auth.issuer.clients.stock.backchannel-logout-uri=" + stockUrl + "/logout/connect/back-channel/hub")
			.start();
		portal = ClientRoleApp.of(issuer.url("/auth"))
			.clock(issuer.clock())
			.properties("server.port=" + portalPort, "auth.base-url=" + portalUrl, "auth.client.single-sign-out=true",
					"auth.client.recheck=2s")
			.start();
		List<String> starter = ImportCandidates.load(AutoConfiguration.class, null)
			.getCandidates()
			.stream()
			.filter((name) -> name.startsWith("dev.authstarter."))
			.toList();
		stock = TestApp.with(Stock.class)
			.properties("server.port=" + stockPort, "hub=" + issuer.url("/auth"),
					"spring.autoconfigure.exclude=" + String.join(",", starter))
			.start();
	}

	@AfterAll
	static void stop() {
		Stream.of(stock, portal, issuer).filter(Objects::nonNull).forEach(TestApp::close);
	}

	private static void openBoth(ImpatientVisitor visitor, String email) {
		NOTICES.drainPermits();
		visitor.open(portalUrl + "/orders")
			.submit("email", email)
			.submit("code", issuer.bean(IssuerApp.class).lastCode());
		assertThat(visitor.text()).isEqualTo("Orders of " + email);
		assertThat(visitor.open(stockUrl + "/me").text()).isEqualTo(email + ", verified");
	}

	private static void assertClosed(ImpatientVisitor visitor, String url) {
		visitor.page.navigate(url);
		assertThat(visitor.page.url()).startsWith(issuer.url("/auth/code/authorize"));
	}

	@ParameterizedTest
	@EnumSource(Habit.class)
	void signingOutOfOursClosesSpringsToo(Habit habit) throws InterruptedException {
		try (ImpatientVisitor visitor = new ImpatientVisitor(habit, issuer.url(""), portalUrl)) {
			openBoth(visitor, habit.name().toLowerCase(Locale.ROOT) + "@example.com");
			visitor.page.navigate(portalUrl + "/auth/logout");
			visitor.pressTwice(visitor.page.locator("button.button"));
			assertThat(visitor.page.url()).isEqualTo(portalUrl + "/auth/logout");
			assertThat(visitor.text()).contains("You are signed out");
			assertThat(NOTICES.tryAcquire(30, TimeUnit.SECONDS)).isTrue();
			assertClosed(visitor, stockUrl + "/me");
			assertClosed(visitor, portalUrl + "/orders");
		}
	}

	@Test
	void signingOutOfSpringsClosesOursToo() {
		try (ImpatientVisitor visitor = new ImpatientVisitor(Habit.BEFORE_THE_ANSWER)) {
			openBoth(visitor, "ada@example.com");
			visitor.page.navigate(stockUrl + "/logout");
			visitor.page.click("button");
			visitor.page.waitForURL(stockUrl + "/bye");
			issuer.clock().advance(Duration.ofSeconds(2));
			assertClosed(visitor, portalUrl + "/orders");
			assertClosed(visitor, stockUrl + "/me");
		}
	}

	@ParameterizedTest
	@EnumSource(names = { "BEFORE_THE_ANSWER", "BEFORE_THE_NEXT_PAGE" })
	void accountIsChosenAndASignOutWithNoHintIsConfirmed(Habit habit) {
		String email = "chooser-" + habit.name().toLowerCase(Locale.ROOT) + "@example.com";
		try (ImpatientVisitor visitor = new ImpatientVisitor(habit)) {
			visitor.page.navigate(stockUrl + "/me");
			visitor.submit("email", email).submit("code", issuer.bean(IssuerApp.class).lastCode());
			inspect(visitor.open(portalUrl + "/auth?prompt=select_account&redirect_to=/orders"), "select-account");
			assertThat(visitor.press("[value=allow]").text()).isEqualTo("Orders of " + email);
			inspect(visitor.open(issuer.url("/auth/end-session")), "end-session");
			assertThat(visitor.press("button.button").text()).contains("You are signed out");
			assertThat(issuer.bean(Sessions.class).list(email)).isEmpty();
		}
	}

	private static void inspect(ImpatientVisitor visitor, String name) {
		visitor.page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target", "screenshots", name + ".png")));
		assertThat(Accessibility.violations(visitor.page)).as(name).isEmpty();
	}

	@RestController
	static class Stock {

		@Bean
		ClientRegistrationRepository registrations(@Value("${hub}") String hub) {
			return new InMemoryClientRegistrationRepository(ClientRegistrations.fromIssuerLocation(hub)
				.registrationId("hub")
				.clientId("stock")
				.clientSecret("stock-secret")
				.scope("openid", "email")
				.build());
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http, ClientRegistrationRepository registrations) {
			OidcClientInitiatedLogoutSuccessHandler toIssuer = new OidcClientInitiatedLogoutSuccessHandler(
					registrations);
			toIssuer.setPostLogoutRedirectUri("{baseUrl}/bye");
			return http
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/bye", "/favicon.ico", "/error")
					.permitAll()
					.anyRequest()
					.authenticated())
				.oauth2Login(Customizer.withDefaults())
				.logout((logout) -> logout.logoutSuccessHandler(toIssuer))
				.oidcLogout((logout) -> logout.backChannel(Customizer.withDefaults()))
				.build();
		}

		@Bean
		FilterRegistrationBean<Filter> countNotices() {
			FilterRegistrationBean<Filter> filter = new FilterRegistrationBean<>((request, response, chain) -> {
				chain.doFilter(request, response);
				// Spring passes each notice on to itself, with the session's cookie.
				if (((HttpServletRequest) request).getCookies() == null) {
					NOTICES.release();
				}
			});
			filter.addUrlPatterns("/logout/connect/back-channel/*");
			filter.setOrder(Ordered.HIGHEST_PRECEDENCE);
			return filter;
		}

		@GetMapping("/me")
		String me(@AuthenticationPrincipal OidcUser user) {
			return user.getEmail() + (Boolean.TRUE.equals(user.getEmailVerified()) ? ", verified" : "");
		}

		@GetMapping("/bye")
		String bye() {
			return "Goodbye";
		}

	}

}
