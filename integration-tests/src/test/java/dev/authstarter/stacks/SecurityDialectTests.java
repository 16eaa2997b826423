package dev.authstarter.stacks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;

import static org.assertj.core.api.Assertions.assertThat;

/** Thymeleaf's {@code sec:authorize} asks for the principal in the middle of a page. */
@ExtendWith(OutputCaptureExtension.class)
class SecurityDialectTests {

	private static final String FOOTER = """
			<footer><p sec:authorize="isAuthenticated()">Signed in</p><p sec:authorize="isAnonymous()">Guest</p></footer>""";

	private static final Users USERS = new Users();

	private static TestApp app;

	private Visitor ada;

	@BeforeAll
	static void start(@TempDir Path templates) throws IOException {
		Files.writeString(templates.resolve("report.html"), "<p>A line of a long report</p>".repeat(2000) + FOOTER);
		Files.writeString(templates.resolve("error.html"), FOOTER);
		app = TestApp.with(Pages.class)
			.bean(Users.class, USERS)
			.properties("auth.providers.login.type=spring-security", "spring.thymeleaf.prefix=" + templates.toUri())
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@BeforeEach
	void signIn() {
		USERS.disabled = false;
		USERS.down = false;
		this.ada = app.visitor().post("/auth/login/authorize", "username", "ada", "password", "secret").visitor();
		USERS.queries.set(0);
	}

	@Test
	void pageLoadsTheUserOnceAndARedirectOrAScriptsErrorDoesNot() {
		this.ada.get("/moved");
		assertThat(this.ada.fetch("/missing").status()).isEqualTo(404);
		assertThat(USERS.queries).hasValue(0);

		assertThat(this.ada.get("/report").html().select("footer").text()).isEqualTo("Signed in");
		assertThat(USERS.queries).hasValue(1);
		assertThat(this.ada.get("/missing").html().text()).isEqualTo("Signed in");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/report", "/handled" })
	void disabledUserGetsNoPartOfALargePage(String path, CapturedOutput log) {
		USERS.disabled = true;

		assertThat(this.ada.get(path).location()).startsWith(app.url("/auth?"));
		assertThat(log).doesNotContain("ERROR");
	}

	@Test
	void outageGivesNoPartOfALargePage(CapturedOutput log) {
		USERS.down = true;

		assertThat(this.ada.get("/report").status()).isEqualTo(503);
		assertThat(log).doesNotContain("ERROR");
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void errorPageIsRenderedAnonymouslyIfTheUserCannotBeLoaded(boolean outage) {
		USERS.disabled = true;
		USERS.down = outage;

		Answer page = this.ada.get("/missing");

		assertThat(page.status()).isEqualTo(404);
		assertThat(page.html().text()).isEqualTo("Guest");
	}

	static class Users implements UserDetailsService {

		final AtomicInteger queries = new AtomicInteger();

		volatile boolean disabled;

		volatile boolean down;

		@Override
		public UserDetails loadUserByUsername(String name) {
			this.queries.incrementAndGet();
			if (this.down) {
				throw new DataAccessResourceFailureException("The database is down");
			}
			return User.withUsername(name).password("{noop}secret").disabled(this.disabled).build();
		}

	}

	@Controller
	static class Pages {

		@GetMapping("/report")
		String report() {
			return "report";
		}

		@GetMapping("/moved")
		String moved() {
			return "redirect:/report";
		}

		@GetMapping("/handled")
		String fail() {
			throw new UnsupportedOperationException();
		}

		@ExceptionHandler(UnsupportedOperationException.class)
		String handle() {
			return "report";
		}

	}

}
