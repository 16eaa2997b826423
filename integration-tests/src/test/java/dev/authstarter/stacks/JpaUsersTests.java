package dev.authstarter.stacks;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionContext;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.data.annotation.LastModifiedBy;
import org.springframework.data.domain.AuditorAware;
import org.springframework.data.jpa.domain.support.AuditingEntityListener;
import org.springframework.data.jpa.repository.config.EnableJpaAuditing;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.security.authentication.event.LogoutSuccessEvent;
import org.springframework.security.core.CredentialsContainer;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** An application whose {@code UserDetails} is a Hibernate entity, with open-in-view. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class JpaUsersTests {

	private static final String HASH = "{noop}secret";

	private final TestApp app = TestApp.with(Application.class)
		.libraries("jdbc", "h2", "jpa")
		.properties("auth.providers.login.type=spring-security", "spring.jpa.open-in-view=true",
				"spring.data.jpa.repositories.enabled=false", "spring.datasource.hikari.maximum-pool-size=1",
				"spring.datasource.hikari.connection-timeout=2000")
		.start();

	private final JdbcTemplate database = this.app.bean(JdbcTemplate.class);

	private Visitor visitor;

	@BeforeEach
	void signIn() {
		this.database.execute("delete from customer; delete from note");
		this.database.update(
				"insert into customer (username, password, enabled, nickname) values ('ada', ?, true, 'Ada')", HASH);
		this.database.update("insert into note (id, text) values (1, '')");
		this.visitor = this.app.visitor();
		this.visitor.post("/auth/login/authorize", "username", "ada", "password", "secret");
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	private String column(String query) {
		return this.database.queryForObject(query, String.class);
	}

	@Test
	void auditingReadsThePrincipalDuringAFlush() {
		assertThat(this.visitor.post("/note").status()).isEqualTo(200);
		assertThat(column("select editor from note")).isEqualTo("Ada");
	}

	@Test
	void principalIsDetachedAndHasNoPassword() {
		assertThat(this.visitor.post("/rename").body()).isEqualTo("null");
		assertThat(column("select nickname || password from customer")).isEqualTo("Ada" + HASH);
	}

	@Test
	void principalThatIsLoadedInAPersistenceContextKeepsItsPasswordInTheTable() {
		assertThat(this.visitor.post("/replace").status()).isEqualTo(200);
		assertThat(column("select password from customer")).isEqualTo(HASH);
	}

	@Test
	void disabledUserIsOutAtTheNextRequest() {
		this.database.update("update customer set enabled = false");
		assertThat(this.visitor.post("/note").status()).isEqualTo(401);
		assertThat(column("select text from note")).isEmpty();
	}

	@Test
	void signOutIsPublishedEvenIfItsUserCannotBeLoaded() {
		List<String> names = new CopyOnWriteArrayList<>();
		this.app.context().addApplicationListener((event) -> {
			if (event instanceof LogoutSuccessEvent logout) {
				names.add(logout.getAuthentication().getName());
			}
		});
		this.database.execute("delete from customer");
		this.visitor.post("/auth/logout");
		assertThat(names).containsExactly("ada");
	}

	@RestController
	@EnableJpaAuditing
	static class Application {

		private final BeanFactory beans;

		Application(BeanFactory beans) {
			this.beans = beans;
		}

		@Bean
		static PersistenceManagedTypes entities() {
			return PersistenceManagedTypes.of(Customer.class.getName(), Note.class.getName());
		}

		@Bean
		UserDetailsService users(EntityManager entities) {
			return (name) -> entities.createQuery("from Customer where username = ?1", Customer.class)
				.setParameter(1, name)
				.getSingleResult();
		}

		@Bean
		AuditorAware<String> auditor() {
			return () -> Optional
				.of(((Customer) SecurityContextHolder.getContext().getAuthentication().getPrincipal()).nickname);
		}

		@PostMapping("/note")
		void edit() {
			this.beans.getBean(TransactionTemplate.class)
				.executeWithoutResult(
						(status) -> this.beans.getBean(EntityManager.class).find(Note.class, 1).text = "Edited");
		}

		@PostMapping("/rename")
		String rename(@AuthenticationPrincipal Customer customer) {
			customer.nickname = "Not to be saved";
			edit();
			return String.valueOf(customer.password);
		}

		@PostMapping("/replace")
		void replace(@AuthSession Session<?> session) {
			this.beans.getBean(SessionContext.class).replace(session.properties());
			edit();
		}

	}

	@Entity(name = "Customer")
	static class Customer implements UserDetails, CredentialsContainer {

		@Id
		String username;

		String password;

		String nickname;

		boolean enabled;

		@Override
		public String getUsername() {
			return this.username;
		}

		@Override
		public String getPassword() {
			return this.password;
		}

		@Override
		public boolean isEnabled() {
			return this.enabled;
		}

		@Override
		public Collection<GrantedAuthority> getAuthorities() {
			return List.of();
		}

		@Override
		public void eraseCredentials() {
			this.password = null;
		}

	}

	@Entity(name = "Note")
	@EntityListeners(AuditingEntityListener.class)
	static class Note {

		@Id
		int id;

		String text;

		@LastModifiedBy
		String editor;

	}

}
