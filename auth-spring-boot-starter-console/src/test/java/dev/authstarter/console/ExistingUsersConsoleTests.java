package dev.authstarter.console;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.account.Accounts;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The console with no handler and no {@link AccountSearch}: staff are a
 * {@code spring-security} provider's users. Beans are lazy, and there is a context path.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ExistingUsersConsoleTests {

	private final List<Message> sent = new CopyOnWriteArrayList<>();

	@AutoClose
	private final TestApp app = TestApp.with()
		.bean(MessageSender.class, this.sent::add)
		.bean(UserDetailsService.class,
				new InMemoryUserDetailsManager(user("sam", "SUPPORT"), user("sue", "SUPPORT"), user("ada", "USER")))
		.properties("auth.keys.algorithm=ES256", "auth.providers.login.type=spring-security", "auth.providers.link=",
				"auth.providers.code=", "auth.second-factor.mode=optional", "auth.audit.enabled=true",
				"auth.console.authority=ROLE_SUPPORT", "spring.main.lazy-initialization=true",
				"server.servlet.context-path=/shop")
		.start();

	private Visitor staff;

	private static UserDetails user(String name, String role) {
		return User.withUsername(name).password("{noop}correct horse").roles(role).build();
	}

	private Visitor visitor() {
		return new Visitor(this.app.url("/shop"));
	}

	private Answer login(String name) {
		return visitor().post("/auth/login/authorize", "username", name, "password", "correct horse");
	}

	@BeforeAll
	void signInAsStaff() {
		AccountScript.Phone phone = new AccountScript(login("sam").visitor(), this.app.clock()).addApp();
		this.staff = login("sam").follow().submit("code", phone.code()).visitor();
	}

	private Answer open(String text) {
		return this.staff.get("/auth/console?q=" + Visitor.encode(text)).click("#results a");
	}

	@Test
	void userIsFoundByNameAndBlocked() {
		login("ada");
		Answer blocked = open("Ada").click("#block").submit("reason", "Spam").follow();

		assertThat(blocked.html().select("#status").text()).startsWith("Blocked");
		assertThat(login("ada").error()).isEqualTo("account_blocked");
	}

	@Test
	void colleagueWhoHasNeverSignedInIsKnownAsStaffFromTheUserStore() {
		this.app.bean(Accounts.class).block("login:sue", "On leave");
		assertThat(open("login:sue").html().select("#actions a")).isEmpty();
	}

	@Test
	void addressIsOneAccountWithTheSubjectsThatHaveSignedIn() {
		visitor().post("/auth/link/authorize", "email", "bob@example.com").visitor().get(this.sent.get(0).secret());

		Answer account = open("bob@example.com");

		assertThat(account.html().select("#profile code").eachText()).containsExactly("link:bob@example.com");
		account.click("#delete").submit("reason", "Asked to");
		assertThat(this.staff.get("/auth/console?q=bob@example.com").html().select("#no-results")).hasSize(1);
	}

}
