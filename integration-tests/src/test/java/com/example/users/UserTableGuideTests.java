package com.example.users;

import java.time.Duration;
import java.util.Map;

import dev.authstarter.docs.Guide;
import dev.authstarter.docs.Inbox;
import dev.authstarter.message.MessageSender;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;

import static org.assertj.core.api.Assertions.assertThat;

/** Follows the guides to a user table and to roles. */
class UserTableGuideTests {

	private static final Inbox INBOX = new Inbox();

	private static EmbeddedDatabase database;

	private static JdbcClient jdbc;

	private static TestApp app;

	@BeforeAll
	static void start() {
		database = new EmbeddedDatabaseBuilder().setType(EmbeddedDatabaseType.H2)
			.generateUniqueName(true)
			.addScript("guides/users.sql")
			.build();
		jdbc = JdbcClient.create(database);

		TestApp.Builder builder = new Guide("guides/accounts").app(UserSignIn.class, UserEmailChanger.class,
				UserData.class, UserSearch.class, ModerationController.class, SecurityConfiguration.class);
		app = new Guide("guides/support-console").configure(builder, 0, Map.of())
			.bean(JdbcClient.class, jdbc)
			.bean(MessageSender.class, INBOX)
			.bean(SessionTypes.class, SessionTypes.of(User.class))
			.properties("auth.providers.code=", "auth.providers.password=")
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
		database.shutdown();
	}

	private static Answer signIn(String email) {
		return INBOX.signIn(app.visitor().open("/auth?provider=code"), email);
	}

	private static String subject(Visitor visitor) {
		return visitor.fetch("/auth/session").json().path("subject").asString();
	}

	@Test
	void firstSignInCreatesTheRowAndTheNextFindsIt() {
		String id = subject(signIn("ada@example.com").visitor());
		assertThat(subject(signIn("Ada@Example.com").visitor())).isEqualTo(id);
		assertThat(jdbc.sql("select id from users where email = 'ada@example.com'").query(String.class).list())
			.containsExactly(id);
	}

	@Test
	void factorStaysWithTheCreatedRow() {
		new AccountScript(signIn("joan@example.com").visitor(), app.clock()).addApp();
		assertThat(signIn("joan@example.com").location()).contains("/auth/factor");
	}

	/** The application has no pages, so 404 means that the chain let the request in. */
	@Test
	void roleReachesTheSessionAtItsRenewal() {
		assertThat(app.visitor().fetch("/pricing").status()).isEqualTo(404);
		assertThat(app.visitor().fetch("/orders").status()).isEqualTo(401);
		Visitor grace = signIn("grace@example.com").visitor();
		jdbc.sql("update users set admin = true where email = 'grace@example.com'").update();
		assertThat(grace.fetch("/admin/users").status()).isEqualTo(403);
		app.clock().advance(Duration.ofMinutes(61));
		grace.fetch("/orders");
		assertThat(grace.fetch("/admin/users").status()).isEqualTo(404);
	}

	@Test
	void disabledUserIsRejectedAndLosesTheSessionAtItsRenewal() {
		Visitor alan = signIn("alan@example.com").visitor();
		jdbc.sql("update users set disabled = true where email = 'alan@example.com'").update();
		assertThat(signIn("alan@example.com").html().text()).contains("This account is disabled.");
		app.clock().advance(Duration.ofMinutes(61));
		assertThat(alan.fetch("/orders").status()).isEqualTo(401);
	}

	@Test
	void changedAddressSignsInToTheSameRow() {
		jdbc.sql("insert into users (id, email) values ('invited', 'taken@example.com')").update();
		AccountScript account = new AccountScript(signIn("mary@example.com").visitor(), app.clock());
		account.act("email-begin", "email", "taken@example.com");
		assertThat(account.act("email-confirm", "code", INBOX.last()).body()).contains("belongs to another user");
		account.act("email-begin", "email", "mary@example.org");
		assertThat(account.act("email-confirm", "code", INBOX.last()).status()).isEqualTo(200);
		assertThat(subject(signIn("mary@example.org").visitor())).isEqualTo(subject(account.visitor())).isNotEmpty();
	}

	@Test
	void exportAndDeletionCoverTheTable() {
		AccountScript account = new AccountScript(signIn("emmy@example.com").visitor(), app.clock());
		assertThat(account.act("export").json().required("user").toString()).contains("emmy@example.com");

		account.act("delete", "confirm", "true");

		assertThat(jdbc.sql("select id from users where email = 'emmy@example.com'").query().listOfRows()).isEmpty();
	}

	@Test
	void staffFindAndSuspendAUser() {
		jdbc.sql("insert into users (id, email, admin) values ('root', 'root@example.com', true)").update();
		AccountScript.Phone phone = new AccountScript(signIn("root@example.com").visitor(), app.clock()).addApp();
		Visitor staff = signIn("root@example.com").follow().submit("code", phone.code()).visitor();
		String id = subject(signIn("hedy@example.com").visitor());

		Answer account = Guide.picture("console", staff.get("/auth/console?q=HEDY").click("#results a"));
		assertThat(account.html().select("#impersonate")).hasSize(1);
		staff.post("/admin/users/" + id + "/suspend", "reason", "Spam");

		assertThat(signIn("hedy@example.com").error()).isEqualTo("account_blocked");
		assertThat(staff.get(account.url()).html().select("#history [data-type=account_blocked]").text())
			.contains("By root@example.com", "Spam");
	}

}
