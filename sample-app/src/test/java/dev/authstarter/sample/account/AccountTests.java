package dev.authstarter.sample.account;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;

import dev.authstarter.account.Accounts;
import dev.authstarter.account.EmailChanger;
import dev.authstarter.console.AccountSearch;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.sample.session.User;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionRefresher;
import dev.authstarter.session.Sessions;
import dev.authstarter.test.AuthRequests;
import dev.authstarter.test.FakeCompany;
import dev.authstarter.test.Mailbox;
import dev.authstarter.test.SignedIn;
import jakarta.servlet.http.Cookie;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.http.MediaType;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.context.WebApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The whole application, with the test starter's mailbox and an in-memory database as
 * version 0.2.0 left it.
 */
@SpringBootTest(properties = { "spring.datasource.url=jdbc:h2:mem:accounts",
		"spring.sql.init.schema-locations=classpath:db/0.2.0.sql,classpath:db/schema.sql" })
@AutoConfigureMockMvc
class AccountTests {

	@Autowired
	MockMvcTester mvc;

	@Autowired
	Mailbox mailbox;

	@Autowired
	AccountRepository accounts;

	@Autowired
	SignInMethods methods;

	@Test
	void linkSignsANewcomerInForOnboarding() {
		Cookie[] flow = this.mvc.post()
			.uri("/auth/link/authorize")
			.formField("email", "ada@example.com")
			.exchange()
			.getResponse()
			.getCookies();
		Cookie session = this.mvc.get()
			.uri(URI.create(this.mailbox.link("ada@example.com")))
			.cookie(flow)
			.exchange()
			.getResponse()
			.getCookie("auth-token");
		assertThat(this.mvc.get().uri("/auth/session").cookie(session)).bodyJson()
			.extractingPath("$.type")
			.isEqualTo("onboarding");
	}

	@Test
	void outsideTheDemoThereIsNoInboxAndNoProviderWithoutCredentials() {
		assertThat(this.mvc.get().uri("/auth/inbox")).hasStatus(401);
		assertThat(this.mvc.get().uri("/auth").accept(MediaType.APPLICATION_JSON)).bodyJson()
			.extractingPath("$")
			.asMap()
			.containsOnlyKeys("link", "code", "password", "passkey", "org");
	}

	@Test
	void tenantOfTheFormerVersionIsAConnection(@Autowired Connections connections) {
		assertThat(connections.findByEmail("peter@initech.example").flatMap(Connection::oidc))
			.hasValue(new Connection.Oidc("https://sso.initech.example", "sample", "secret"));
	}

	@Test
	void employeesAccountFollowsARenameAndIsNotTheNextHires(@Autowired WebApplicationContext context) {
		FakeCompany initech = FakeCompany.of(context, "initech");
		initech.hire("peter@initech.example", "Peter");
		this.mvc.post()
			.uri("/welcome")
			.cookie(initech.signIn("peter@initech.example").cookies())
			.formField("name", "Peter")
			.exchange();
		String id = this.accounts.byEmail("peter@initech.example").orElseThrow().id();
		initech.rename("peter@initech.example", "gibbons@initech.example");
		Cookie[] renamed = initech.signIn("gibbons@initech.example").cookies();
		assertThat(this.mvc.get().uri("/api/me").cookie(renamed)).bodyText().contains(id, "gibbons@initech.example");

		initech.dismiss("gibbons@initech.example");
		assertThat(this.mvc.get().uri("/api/me").cookie(renamed)).hasStatus(401);
		assertThat(initech.signIn("gibbons@initech.example").error()).hasValue("account_blocked");

		initech.hire("gibbons@initech.example", "Another Gibbons");
		assertThat(this.accounts.byId(id)).isEmpty();
		assertThat(this.mvc.get().uri("/auth/session").cookie(initech.signIn("gibbons@initech.example").cookies()))
			.bodyText()
			.contains("onboarding");
	}

	@Test
	void onlyAnAdministratorWithMfaManagesConnections() {
		User admin = new User("a1", "Admin", null, true);
		SignedIn withMfa = SignedIn.ago(Duration.ZERO).withSecondFactor();
		assertThat(this.mvc.get().uri("/connections").with(AuthRequests.session(admin, withMfa))).hasStatusOk();
		assertThat(this.mvc.post()
			.uri("/connections/initech/tokens")
			.with(AuthRequests.session(new User("u1", "User", null, false), withMfa))).hasStatus(403);
		assertThat(this.mvc.post()
			.uri("/connections/initech/tokens")
			.with(AuthRequests.session(admin, SignedIn.ago(Duration.ZERO)))).hasStatus(401);
	}

	@Test
	void parallelRequestsCannotUnlinkTheLastMethod() {
		Account account = this.accounts.register(new SignInMethod("many", "0"), null, "Many");
		IntStream.range(1, 8).forEach((n) -> this.methods.link(account.id(), new SignInMethod("many", "" + n), null));
		List<SignInMethod> linked = this.methods.of(account.id());
		assertThat(linked).hasSize(8);
		linked.parallelStream().forEach((method) -> this.methods.unlink(account.id(), method));
		assertThat(this.methods.of(account.id())).hasSize(1);
	}

	@Test
	void renewalFollowsTheAccount(@Autowired SessionRefresher refresher, @Autowired Sessions sessions) {
		Account account = this.accounts.register(new SignInMethod("github", "7"), null, "Grace");
		Session<?> outdated = sessions.verify(sessions.create(new User(account.id(), "Grace", null, true)))
			.orElseThrow();
		assertThat(refresher.refresh(outdated).replacement()).contains(new User(account.id(), "Grace", null, false));
		this.methods.deleteAll(account.id());
		this.accounts.delete(account.id());
		assertThat(refresher.refresh(outdated).ends()).isTrue();
	}

	@Test
	void accountThatWasDisabledIsBlockedOnce(@Autowired Accounts starter,
			@Autowired DisabledColumnMigration migration) {
		assertThat(starter.findBlock("enabled")).isEmpty();
		assertThat(starter.findBlock("disabled")).isPresent();

		starter.unblock("disabled");
		migration.afterSingletonsInstantiated();

		assertThat(starter.findBlock("disabled")).isEmpty();
	}

	@Test
	void searchIgnoresCaseAndHasNoWildcards(@Autowired AccountSearch search) {
		assertThat(search.search("ENABLED", 5))
			.containsExactly(new AccountSearch.Match("enabled", "Eve · enabled@example.com"));
		assertThat(search.search("abled@", 1)).hasSize(1);
		assertThat(search.search("%", 5)).isEmpty();
	}

	@Test
	void emailChangeMovesUnlinkedMethodsTooAndCanBeRepeated(@Autowired EmailChanger changer) {
		String id = this.accounts.register(new SignInMethod("code", "old@example.com"), "old@example.com", "Mo").id();
		this.methods.link(id, new SignInMethod("code", "new@example.com"), "new@example.com");
		this.methods.link(id, new SignInMethod("password", "old@example.com"), "old@example.com");
		this.methods.unlink(id, new SignInMethod("password", "old@example.com"));

		assertThat(changer.change(id, "old@example.com", "enabled@example.com").refusal()).isPresent();
		assertThat(changer.change(id, "old@example.com", "new@example.com").refusal()).isEmpty();
		assertThat(changer.change(id, "old@example.com", "new@example.com").refusal()).isEmpty();

		assertThat(this.accounts.byId(id).orElseThrow().email()).isEqualTo("new@example.com");
		assertThat(this.methods.of(id)).containsExactly(new SignInMethod("code", "new@example.com"));
		assertThat(this.methods.wasUnlinked(new SignInMethod("password", "new@example.com"), null)).isTrue();
	}

	@Test
	void everyTextIsTranslated() throws IOException {
		Properties spanish = PropertiesLoaderUtils.loadAllProperties("texts/messages_es.properties");
		assertThat(spanish.keySet())
			.containsAll(PropertiesLoaderUtils.loadAllProperties("texts/messages.properties").keySet());
	}

}
