package dev.authstarter.test.app;

import java.time.Duration;

import dev.authstarter.account.Accounts;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.StepUp;
import dev.authstarter.test.AuthRequests;
import dev.authstarter.test.SignedIn;
import dev.authstarter.test.WithAuthSession;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.http.MediaType;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

@WebMvcTest(properties = "spring.config.name=bookshop-production")
@Import(SliceTests.Vault.class)
class SliceTests {

	private static final Bookshop.Reader ADA = new Bookshop.Reader("ada", false);

	@Autowired
	MockMvcTester mvc;

	@Test
	void closedByDefaultAndOpenWhereListed() {
		assertThat(this.mvc.get().uri("/books")).hasStatus(401);
		assertThat(this.mvc.get().uri("/books").accept(MediaType.TEXT_HTML))
			.hasRedirectedUrl("https://books.example.com/auth?redirect_to=%2Fbooks");
		assertThat(this.mvc.get().uri("/")).hasBodyTextEqualTo("public");
	}

	@Test
	void requestCarriesTheGivenSession() {
		assertThat(this.mvc.post().uri("/me").with(AuthRequests.session(ADA))).hasBodyTextEqualTo("ada");
		assertThat(this.mvc.get().uri("/auth/session").with(AuthRequests.bearer(ADA))).bodyJson()
			.extractingPath("$.subject")
			.isEqualTo("ada");
	}

	@Test
	void rulesOfProductionHold() {
		assertThat(this.mvc.post().uri("/me").header("Origin", "https://other.example").with(AuthRequests.session(ADA)))
			.hasStatus(403);
		assertThat(this.mvc.post().uri("/me").header("Origin", "https://other.example").with(AuthRequests.bearer(ADA)))
			.hasStatusOk();
		assertThat(this.mvc.get().uri("/books").with(AuthRequests.session(new Bookshop.Newcomer("a@example.com"))))
			.hasStatus(403);
	}

	@Test
	@WithAuthSession(type = Bookshop.Reader.class, properties = "{\"id\": \"bob\", \"admin\": true}")
	void annotationSignsInEveryRequestAndDirectCall(@Autowired Bookshop.Books books) {
		assertThat(books.type()).isEqualTo("reader");
		assertThat(this.mvc.get().uri("/me")).hasBodyTextEqualTo("bob");
		assertThat(this.mvc.post().uri("/me").header("Origin", "https://other.example")).hasStatus(403);
		assertThat(this.mvc.get().uri("/auth/session")).bodyJson().extractingPath("$.subject").isEqualTo("bob");
		assertThat(this.mvc.get().uri("/me").with(AuthRequests.session(ADA))).hasBodyTextEqualTo("ada");
	}

	@Test
	@WithAuthSession(type = Bookshop.Newcomer.class, properties = "{\"email\": \"a@example.com\"}")
	void annotatedSessionIsConfinedToo() {
		assertThat(this.mvc.get().uri("/welcome")).hasBodyTextEqualTo("newcomer");
		assertThat(this.mvc.get().uri("/books")).hasStatus(403);
	}

	@Test
	void sessionHasTheGivenAuthTimeAndMethods() {
		assertThat(this.mvc.get().uri("/payout").with(AuthRequests.session(ADA))).hasStatus(401);
		assertThat(this.mvc.get().uri("/payout").with(AuthRequests.session(ADA, SignedIn.ago(Duration.ofMinutes(11)))))
			.hasStatus(401);
		assertThat(this.mvc.get().uri("/payout").with(AuthRequests.session(ADA, SignedIn.justNow().by("email"))))
			.hasBodyTextEqualTo("[email]");
		assertThat(this.mvc.get().uri("/vault").with(AuthRequests.bearer(ADA, SignedIn.justNow()))).hasStatus(401);
		assertThat(this.mvc.get().uri("/vault").with(AuthRequests.bearer(ADA, SignedIn.justNow().withSecondFactor())))
			.hasStatusOk();
	}

	@Test
	@WithAuthSession(type = Bookshop.Reader.class, properties = "{\"id\": \"bob\", \"admin\": false}", amr = "email",
			secondFactor = true)
	void annotationGivesARecentSignIn() {
		assertThat(this.mvc.get().uri("/payout")).hasBodyTextEqualTo("[email, otp, mfa]");
	}

	@Test
	@WithAuthSession(type = Bookshop.Reader.class, properties = "{\"id\": \"bob\", \"admin\": false}",
			signedInAgo = "1h", secondFactor = true)
	void annotationGivesAnOldSignIn() {
		assertThat(this.mvc.get().uri("/payout")).hasStatus(401);
		assertThat(this.mvc.get().uri("/vault")).hasStatusOk();
	}

	@Test
	void impersonationIsReadOnlyExceptWhereAllowed() {
		RequestPostProcessor staff = AuthRequests.impersonation(ADA, "sam");
		assertThat(this.mvc.get().uri("/me").with(staff)).hasBodyTextEqualTo("ada");
		assertThat(this.mvc.post().uri("/search").with(staff)).hasBodyTextEqualTo("sam as ada");
		assertThat(this.mvc.post().uri("/me").with(staff)).hasStatus(403)
			.bodyText()
			.contains("impersonation_read_only");
		assertThat(this.mvc.get().uri("/payout").with(staff)).hasStatus(403);
	}

	@Test
	@WithAuthSession(type = Bookshop.Reader.class, properties = "{\"id\": \"bob\", \"admin\": false}", actor = "sam")
	void annotationGivesAnImpersonation(@Autowired Accounts accounts) {
		assertThatExceptionOfType(AccessDeniedException.class).isThrownBy(() -> accounts.delete("bob"));
		assertThat(this.mvc.post().uri("/search")).hasBodyTextEqualTo("sam as bob");
		assertThat(this.mvc.post().uri("/me")).hasStatus(403);
	}

	@Test
	void blockingEndsSessions(@Autowired Accounts accounts, @Autowired Sessions sessions) {
		String token = sessions.create(new Bookshop.Reader("eve", false));
		accounts.block("eve", "Fraud");
		assertThat(this.mvc.get().uri("/me").header("Authorization", "Bearer " + token)).hasStatus(401);
	}

	/** A slice starts with this controller although MFA is not configured. */
	@RestController
	static class Vault {

		@StepUp(secondFactor = true)
		@GetMapping("/vault")
		void open() {
		}

	}

}
