package dev.authstarter.sample.web;

import java.time.Duration;

import dev.authstarter.enterprise.Connections;
import dev.authstarter.sample.account.Account;
import dev.authstarter.sample.account.AccountRepository;
import dev.authstarter.sample.account.SignInMethod;
import dev.authstarter.sample.account.SignInMethods;
import dev.authstarter.sample.session.ApiKey;
import dev.authstarter.sample.session.Onboarding;
import dev.authstarter.sample.session.User;
import dev.authstarter.session.Sessions;
import dev.authstarter.test.AuthRequests;
import dev.authstarter.test.SignedIn;
import dev.authstarter.test.WithAuthSession;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.request.RequestPostProcessor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;

/** A slice needs no keys, store or providers, and enforces the rules of production. */
@WebMvcTest
class PagesSliceTests {

	private static final User ADA = new User("a1", "Ada", "ada@example.com", false);

	private static final Onboarding NEWCOMER = new Onboarding("github", "42", "new@example.com", "Newt");

	@Autowired
	MockMvcTester mvc;

	@Autowired
	Sessions sessions;

	@MockitoBean
	AccountRepository accounts;

	@MockitoBean
	Connections connections;

	@MockitoBean
	SignInMethods methods;

	@Test
	void apiNeedsASession() {
		assertThat(this.mvc.get().uri("/api/me")).hasStatus(401);
		assertThat(this.mvc.get().uri("/api/me").with(AuthRequests.session(ADA))).bodyJson()
			.extractingPath("$.name")
			.isEqualTo("Ada");
	}

	@Test
	void newKeyNeedsARecentSignIn() {
		RequestPostProcessor old = AuthRequests.session(ADA, SignedIn.ago(Duration.ofHours(1)));
		assertThat(this.mvc.post().uri("/settings/keys?label=ci").with(old)).hasStatus(401);
		assertThat(this.mvc.post().uri("/settings/keys?label=ci").with(AuthRequests.session(ADA, SignedIn.justNow())))
			.hasStatusOk();
	}

	@Test
	void apiKeyReachesTheApiAndNothingElse() {
		RequestPostProcessor key = AuthRequests.bearer(new ApiKey("a1", "backup"));
		assertThat(this.mvc.get().uri("/api/me").with(key)).hasStatusOk();
		assertThat(this.mvc.post().uri("/settings/keys").param("label", "more").with(key)).hasStatus(403);
	}

	@Test
	void impersonatorSeesTheBannerAndMakesNoKey() {
		RequestPostProcessor staff = AuthRequests.impersonation(ADA, "a2");
		assertThat(this.mvc.get().uri("/settings").with(staff)).bodyText().contains("viewing the application as Ada");
		assertThat(this.mvc.get().uri("/settings?lang=es").with(staff)).bodyText().contains("la aplicación como Ada");
		assertThat(this.mvc.post().uri("/settings/keys?label=ci").with(staff)).hasStatus(403);
	}

	@Test
	void newcomerReachesOnlyTheOnboardingForm() {
		assertThat(this.mvc.get().uri("/welcome").with(AuthRequests.session(NEWCOMER))).bodyText()
			.contains("value=\"Newt\"");
		assertThat(this.mvc.get().uri("/api/me").with(AuthRequests.session(NEWCOMER))).hasStatus(403);
		assertThat(this.mvc.post().uri("/welcome").param("name", " ").with(AuthRequests.session(NEWCOMER)))
			.hasStatus(400);
	}

	@Test
	void onboardingNeverEndsOnAnotherSite() {
		given(this.accounts.register(new SignInMethod("github", "42"), "new@example.com", "Newt"))
			.willReturn(new Account("a4", "Newt", "new@example.com", false));
		assertThat(this.mvc.post()
			.uri("/welcome")
			.param("name", "Newt")
			.param("redirect_to", "https://other.example")
			.with(AuthRequests.session(NEWCOMER))).hasStatus(303).redirectedUrl().endsWith("/dashboard");
	}

	@Test
	void nobodyRevokesAnotherPersonsKey() {
		String key = this.sessions.create(new ApiKey("a3", "theirs"));
		String id = this.sessions.verify(key).orElseThrow().id();
		assertThat(this.mvc.post()
			.uri("/settings/sessions/revoke")
			.param("id", id)
			.with(AuthRequests.session(ADA, SignedIn.justNow()))).hasRedirectedUrl("/settings?done=ended");
		assertThat(this.sessions.verify(key)).isPresent();
	}

	@Test
	@WithAuthSession(type = User.class, properties = """
			{"accountId": "a2", "name": "Admin", "admin": true}""")
	void onlyAnAdminHasALinkToTheConsole() {
		assertThat(this.mvc.get().uri("/dashboard")).bodyText().contains("/auth/console");
		assertThat(this.mvc.get().uri("/dashboard").with(AuthRequests.session(ADA))).bodyText()
			.doesNotContain("/auth/console");
	}

}
