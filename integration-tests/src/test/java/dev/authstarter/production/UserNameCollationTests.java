package dev.authstarter.production;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.jdbc.JdbcDaoImpl;

import static org.assertj.core.api.Assertions.assertThat;

/** Every spelling that MariaDB takes for one user is one subject, or cannot sign in. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class UserNameCollationTests {

	private static final List<String> SPELLINGS = List.of("yas1", "YAS1", "ýàs1", "ｙas1", "yaſ1", "üas1", "yas١",
			"yas1\u0640", "ya\u200Bs1", "ya\u05B0s1", "yaš¹");

	private final JdbcDaoImpl users = new JdbcDaoImpl();

	private SingleConnectionDataSource connection;

	private TestApp app;

	@BeforeAll
	void start() {
		this.connection = new SingleConnectionDataSource(Servers.MARIADB.get().url(), true);
		this.users.setDataSource(this.connection);
		this.users.setUsersByUsernameQuery("select name, '{noop}secret', true from members where name = ?");
		this.users.setAuthoritiesByUsernameQuery("select name, 'ROLE_USER' from members where name = ?");
		this.app = TestApp.with()
			.bean(UserDetailsService.class, this.users::loadUserByUsername)
			.properties("auth.providers.login.type=spring-security")
			.start();
	}

	@AfterAll
	void stop() {
		this.app.close();
		this.connection.destroy();
	}

	@ParameterizedTest
	@CsvSource({ "utf8mb4_unicode_ci, true", "utf8mb4_unicode_ci, false", "utf8mb4_swedish_ci, false",
			"utf8mb4_unicode_520_nopad_ci, false", "utf8mb4_general_ci, false" })
	void spellingsAreOneSubject(String collation, boolean returnsStoredName) {
		this.users.setUsernameBasedPrimaryKey(returnsStoredName);
		JdbcTemplate database = new JdbcTemplate(this.connection);
		database.execute("create or replace temporary table members (name varchar(50) collate " + collation + ")");
		database.update("insert into members values ('yas1')");
		Map<String, String> subjects = new TreeMap<>();
		for (String spelling : SPELLINGS) {
			Visitor visitor = this.app.visitor();
			if (visitor.post("/auth/login/authorize", "username", spelling, "password", "secret").status() == 303) {
				subjects.put(spelling, visitor.fetch("/auth/session").json().required("subject").asString());
			}
		}
		assertThat(subjects).containsKeys("yas1", "YAS1", "ýàs1");
		assertThat(subjects.values()).as("%s", subjects).containsOnly("login:yas1");
	}

}
