package dev.authstarter.provider.springsecurity;

import java.time.Duration;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.config.annotation.authentication.builders.AuthenticationManagerBuilder;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

import static dev.authstarter.fixtures.ExistingApp.roles;
import static dev.authstarter.fixtures.ExistingApp.signedIn;
import static org.assertj.core.api.Assertions.assertThat;

/** The setups that Spring Security's own manual shows. */
class UsualSetupTests {

	@Test
	void bootsOwnUserSignsInWithLazyBeansAndNoStore() {
		try (TestApp app = ExistingApp.app()
			.properties("spring.security.user.name=ada", "spring.security.user.password=ada-password",
					"spring.security.user.roles=ADMIN", "spring.main.lazy-initialization=true", "auth.store.type=none",
					"auth.keys.private-key=" + Pems.generate("EC", 256))
			.start()) {
			Visitor visitor = signedIn(app, "ada");
			assertThat(roles(visitor)).containsExactly("ROLE_ADMIN");
			app.bean(InMemoryUserDetailsManager.class).deleteUser("ada");
			assertThat(visitor.fetch("/principal").status()).isEqualTo(401);
		}
	}

	@Test
	void globalJdbcStoreGivesItsGroupsAuthorities() {
		SingleConnectionDataSource source = new SingleConnectionDataSource("jdbc:sqlite::memory:", true);
		JdbcTemplate database = new JdbcTemplate(source);
		database.batchUpdate("create table users as select 'ada' username, '{noop}ada-password' password, 1 enabled",
				"create table authorities (username, authority)",
				"create table teams as select 1 id, 'staff' name, 'ROLE_USER' authority, 'ada' member");
		try (TestApp app = ExistingApp.app(Global.class).bean(JdbcTemplate.class, database).start()) {
			Visitor visitor = signedIn(app, "ada");
			database.update("update teams set authority = 'ROLE_ADMIN'");
			assertThat(roles(visitor)).containsExactly("ROLE_USER");
			app.clock().advance(Duration.ofHours(1));
			assertThat(roles(visitor)).containsExactly("ROLE_ADMIN");
		}
		finally {
			source.destroy();
		}
	}

	@Test
	void managerOfTheSharedBuilderUpgradesTheHash() {
		InMemoryUserDetailsManager users = new InMemoryUserDetailsManager(
				User.withUsername("ada").password("{noop}ada-password").roles("USER").build());
		try (TestApp app = ExistingApp.app(Shared.class).bean(InMemoryUserDetailsManager.class, users).start()) {
			Visitor visitor = signedIn(app, "ada");
			assertThat(visitor.fetch("/principal").json().get("hasPassword").asBoolean()).isFalse();
			assertThat(users.loadUserByUsername("ada").getPassword()).startsWith("{bcrypt}");
			users.deleteUser("ada");
			assertThat(visitor.fetch("/principal").status()).isEqualTo(401);
		}
	}

	static class Global {

		@Autowired
		void configureGlobal(AuthenticationManagerBuilder auth, JdbcTemplate database) {
			auth.jdbcAuthentication()
				.dataSource(database.getDataSource())
				.groupAuthoritiesByUsername("select id, name, authority from teams where member = ?");
		}

	}

	static class Shared {

		@Bean
		AuthenticationManager authenticationManager(HttpSecurity http, UserDetailsService users) {
			AuthenticationManagerBuilder builder = http.getSharedObject(AuthenticationManagerBuilder.class);
			builder.userDetailsService(users);
			return builder.build();
		}

	}

}
