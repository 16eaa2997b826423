package dev.authstarter.provider.springsecurity;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.interceptor.MatchAlwaysTransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.transaction.support.TransactionTemplate;

import static dev.authstarter.fixtures.ExistingApp.signIn;
import static dev.authstarter.fixtures.ExistingApp.signedIn;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * The ways in which applications write a {@code UserDetailsService}, here a transactional
 * one.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class UserServiceTests {

	private final UserTable table = new UserTable();

	private final DataSourceTransactionManager transactions = new DataSourceTransactionManager(
			new DriverManagerDataSource("jdbc:sqlite::memory:"));

	private volatile UserDetailsService service = this.table;

	private final TestApp app = ExistingApp.app().bean(UserDetailsService.class, transactional()).start();

	private final SpringSecurityUsers users = this.app.bean(SpringSecurityUsers.class);

	private UserDetailsService transactional() {
		ProxyFactory proxy = new ProxyFactory((UserDetailsService) (name) -> this.service.loadUserByUsername(name));
		proxy.addAdvice(new TransactionInterceptor((TransactionManager) this.transactions,
				new MatchAlwaysTransactionAttributeSource()));
		return (UserDetailsService) proxy.getProxy();
	}

	@BeforeEach
	void reset() {
		this.table.rows.clear();
		this.table.put("ada", "ROLE_USER");
		this.table.down = false;
		this.table.echoes = false;
		this.table.collation = UnaryOperator.identity();
		this.service = this.table;
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	private void echoIgnoringCase() {
		this.table.collation = (name) -> name.toLowerCase(Locale.ROOT);
		this.table.echoes = true;
	}

	@Test
	void cachedUserKeepsTheirPasswordWhenThePrincipalLosesIt() {
		Map<String, UserDetails> cache = new ConcurrentHashMap<>();
		this.service = (name) -> cache.computeIfAbsent(name, this.table::loadUserByUsername);
		JsonNode principal = signedIn(this.app, "ada").fetch("/principal").json();
		assertThat(principal.get("class").asString()).isEqualTo("Member");
		assertThat(principal.get("hasPassword").asBoolean()).isFalse();
		assertThat(signIn(this.app.visitor(), "ada", "ada-password").status()).isEqualTo(303);
	}

	@Test
	void typedSpellingIsNoSecondSubjectIfTheCachedPasswordWasErased() {
		echoIgnoringCase();
		User erased = (User) this.table.loadUserByUsername("ada");
		erased.eraseCredentials();
		this.service = (name) -> name.equals("ada") ? erased : this.table.loadUserByUsername(name);
		assertThat(signIn(this.app.visitor(), "ADA", "ada-password").error()).isEqualTo("invalid_password");
	}

	@Test
	void typedSpellingIsNoSecondSubjectIfThePasswordIsHashedAtEachLookup() {
		echoIgnoringCase();
		this.service = (name) -> User.withUserDetails(this.table.loadUserByUsername(name))
			.password("{bcrypt}" + new BCryptPasswordEncoder(4).encode("ada-password"))
			.build();
		assertThat(signIn(this.app.visitor(), "ADA", "ada-password").error()).isEqualTo("invalid_password");
		assertThat(signIn(this.app.visitor(), "ada", "ada-password").status()).isEqualTo(303);
	}

	@Test
	void namesThatDifferInAnAccentAreTwoUsersEvenWithOneHash() {
		for (String name : List.of("jose", "josé")) {
			this.table.rows.put(name, new UserTable.Row(name, "{noop}welcome", true, false, List.of()));
		}
		Visitor visitor = this.app.visitor();
		signIn(visitor, "josé", "welcome");
		assertThat(visitor.fetch("/who").json().get("subject").asString()).isEqualTo("login:josé");
	}

	@Test
	void outageThatIsReportedAsAnUnknownUserSignsNobodyOut() {
		this.service = (name) -> {
			try {
				return this.table.loadUserByUsername(name);
			}
			catch (DataAccessResourceFailureException ex) {
				throw new UsernameNotFoundException(name, ex);
			}
			catch (UsernameNotFoundException ex) {
				throw new UsernameNotFoundException(name, new EmptyResultDataAccessException(1));
			}
		};
		Visitor visitor = signedIn(this.app, "ada");
		this.table.down = true;
		assertThat(visitor.fetch("/principal").status()).isEqualTo(503);
		this.table.down = false;
		assertThat(visitor.fetch("/principal").status()).isEqualTo(200);
		this.table.rows.clear();
		assertThat(visitor.fetch("/principal").status()).isEqualTo(401);
	}

	@Test
	void serviceMayReadTheCurrentPrincipal() {
		this.service = (name) -> {
			Authentication current = SecurityContextHolder.getContext().getAuthentication();
			// As a data source does that routes by the user's tenant.
			boolean routed = current != null && current.getPrincipal() instanceof UserDetails;
			return (routed ? new UserTable() : this.table).loadUserByUsername(name);
		};
		assertThat(signedIn(this.app, "ada").fetch("/principal").status()).isEqualTo(200);
	}

	@Test
	void lookupDoesNotRollTheCallersTransactionBack() {
		this.table.put("José");
		Optional<String> subject = new TransactionTemplate(this.transactions)
			.execute((status) -> this.users.findSubject("login", "José"));
		assertThat(subject).contains("login:José");
	}

	@Test
	void recordOfAUserWhoIsNamedByAnIdStillSignsIn() {
		String id = UUID.randomUUID().toString();
		this.service = (name) -> User.withUserDetails(this.table.loadUserByUsername(name)).username(id).build();
		String token = this.app.bean(Sessions.class).create(this.users.findSession("login", "ada").orElseThrow());
		assertThat(this.app.visitor().request("GET", "/principal").bearer(token).send().body()).contains(id);
	}

}
