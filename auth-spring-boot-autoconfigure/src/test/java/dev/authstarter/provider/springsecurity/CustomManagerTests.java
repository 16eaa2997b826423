package dev.authstarter.provider.springsecurity;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.AuthenticatedPrincipal;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static dev.authstarter.fixtures.ExistingApp.signIn;
import static dev.authstarter.fixtures.ExistingApp.signedIn;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * An application that checks passwords itself, beside a {@code UserDetailsService} bean.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
class CustomManagerTests {

	private final UserTable table = new UserTable();

	private volatile Function<String, Object> principal = (name) -> name;

	private final AuthenticationManager manager = (token) -> UsernamePasswordAuthenticationToken
		.authenticated(this.principal.apply(token.getName()), null, AuthorityUtils.createAuthorityList("ROLE_USER"));

	private final TestApp app = ExistingApp.app(PrincipalController.class)
		.bean(AuthenticationManager.class, this.manager)
		.bean(UserTable.class, this.table)
		.properties("auth.providers.passkey=")
		.start();

	@BeforeEach
	void reset() {
		this.table.rows.clear();
		this.table.put("ada", "ROLE_USER").collation = UnaryOperator.identity();
		this.principal = (name) -> name;
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	private void putWithLegacyHash(String name) {
		this.table.rows.put(name, new UserTable.Row(name, "5f4dcc3b", true, false, List.of("ROLE_USER")));
	}

	private String subjectOf(String name) {
		return signedIn(this.app, name).fetch("/who").json().required("subject").asString();
	}

	@Test
	void principalThatWasTheNameStaysTheName() {
		Visitor known = signedIn(this.app, "ada");
		Visitor byPasskey = this.app.visitor();
		AccountScript.present(byPasskey, AccountScript.PASSKEY,
				new AccountScript(known, this.app.clock()).addPasskey());
		Visitor unknown = signedIn(this.app, "bob");
		this.app.clock().advance(Duration.ofHours(1));
		assertThat(Stream.of(known, byPasskey, unknown).map((visitor) -> visitor.fetch("/text").body()))
			.containsExactly("ada", "ada", "bob");
		this.table.disable("ada");
		this.app.clock().advance(Duration.ofHours(1));
		assertThat(known.fetch("/text").status()).isEqualTo(401);
	}

	@Test
	void principalWithoutANameGetsNoSubject(CapturedOutput log) {
		this.principal = (name) -> new Object();
		assertThat(signIn(this.app.visitor(), "ada", "ada-password").status()).isEqualTo(503);
		assertThat(log).contains("implement AuthenticatedPrincipal");
	}

	@Test
	void principalThatASessionCannotHaveIsReported(CapturedOutput log) {
		this.principal = Employee::new;
		assertThat(subjectOf("ada")).isEqualTo("login:ada");
		assertThat(log).contains("$Employee", "@AuthenticationPrincipal");
	}

	@Test
	void servicesOwnUserIsReloadedWhateverTheirHash() {
		putWithLegacyHash("Eve");
		this.principal = this.table::loadUserByUsername;
		Visitor visitor = signedIn(this.app, "Eve");
		assertThat(this.app.bean(SpringSecurityUsers.class).findSubject("login", "Eve"))
			.contains(visitor.fetch("/who").json().get("subject").asString());
		assertThat(visitor.fetch("/principal").json().get("class").asString()).isEqualTo("Member");
		this.table.disable("Eve");
		assertThat(visitor.fetch("/principal").status()).isEqualTo(401);
	}

	@Test
	void subjectIsTheSameForAnAliasAndAfterTheHashIsMigrated() {
		this.table.collation = (name) -> name.toLowerCase(Locale.ROOT).replace("@example.com", "");
		putWithLegacyHash("Eve");
		List<String> before = List.of(subjectOf("Eve"), subjectOf("eve@example.com"));
		this.table.put("Eve", "ROLE_USER");
		assertThat(before).containsOnly(subjectOf("Eve"));
	}

	@Test
	void userWhoCouldHaveTwoSubjectsGetsNeither(CapturedOutput log) {
		putWithLegacyHash("Eve");
		assertThat(signIn(this.app.visitor(), "Eve", "Eve-password").status()).isEqualTo(503);
		assertThat(log).contains("set auth.providers.login.user-details-service");
	}

	record Employee(String login) implements AuthenticatedPrincipal {

		@Override
		public String getName() {
			return this.login;
		}

	}

	@RestController
	static class PrincipalController {

		@GetMapping("/text")
		String text(@AuthenticationPrincipal Object principal) {
			return principal.toString();
		}

	}

}
