package dev.authstarter.accountpage;

import java.util.function.Function;

import dev.authstarter.account.AccountData;
import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.internal.Bytes;
import dev.authstarter.message.MessageSender;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class AccountActionSettingsTests {

	private static final String NO_ACCOUNT_DATA = "no AccountData bean deletes the application's own user";

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			export | auth.store.type=none | auth.account.actions needs a store
			export | auth.account.enabled=false | but auth.account.enabled is false
			delete | auth.client.issuer=http://localhost:9/auth | auth.client.issuer cannot be combined with
			change-password | auth.account.enabled=true | has no provider of type 'password'
			""")
	void startUpFailsIfAnActionCannotWork(String action, String setting, String message) {
		assertThat(TestApp.with()
			.properties("auth.account.actions=" + action, "auth.keys.private-key=" + Pems.generate("EC", 256),
					"auth.secret=" + Bytes.randomText(32), setting)
			.failure()).contains(message);
	}

	@Test
	void withoutAHandlerAnyProvidersSessionChangesThePasswordUnderAContextPath(CapturedOutput log) {
		RecordingMessageSender mail = new RecordingMessageSender();
		try (TestApp app = TestApp.with()
			.bean(MessageSender.class, mail)
			.properties("auth.account.actions=change-password,delete", "auth.providers.code=",
					"auth.providers.password.registration=false", "auth.account.path=/auth/me",
					"server.servlet.context-path=/shop", "spring.mvc.servlet.path=/mvc")
			.start()) {
			Function<String, Visitor> byCode = (email) -> app.visitor()
				.post("/shop/auth/code/authorize", "email", email)
				.submit("code", mail.last().secret())
				.visitor();
			app.bean(PasswordStore.class).add("ada@example.com", new BCryptPasswordEncoder(4).encode("correct horse"));
			Visitor byPassword = app.visitor()
				.post("/shop/auth/password/authorize", "email", "ada@example.com", "password", "correct horse")
				.visitor();
			Answer overview = byPassword.get("/shop/auth/me");
			assertThat(overview.html().select("section").eachAttr("id")).containsExactly("password", "devices",
					"delete");
			assertThat(AccountScript.call(byPassword, "/shop/auth/me", "export").error()).isEqualTo("invalid_request");

			Answer done = byCode.apply("ada@example.com")
				.open("/shop/.well-known/change-password")
				.submit("current", "correct horse", "password", "battery staple", "repeat", "battery staple")
				.follow();

			assertThat(done.html().select("#done")).hasSize(1);
			assertThat(app.bean(PasswordStore.class).find("ada@example.com").orElseThrow()).startsWith("{argon2}");
			assertThat(byPassword.fetch("/shop/auth/me").status()).isEqualTo(401);
			assertThat(byCode.apply("bob@example.com").get("/shop/auth/me").html().select("#password"))
				.as("registration is off")
				.isEmpty();
			assertThat(log.getAll()).doesNotContain(NO_ACCOUNT_DATA);
		}
	}

	@Test
	void deletionWithAHandlerNeedsAccountDataInProduction() {
		AccountData exportOnly = new AccountData() {
		};
		assertThat(deployed(Shop.app()).bean(AccountData.class, exportOnly).failure()).contains(NO_ACCOUNT_DATA);
		try (TestApp app = deployed(Shop.app()).bean(AccountData.class, new ExportAndDeletionTests.Notes()).start()) {
			assertThat(app.visitor().fetch(AccountScript.PAGE).status()).isEqualTo(401);
		}
	}

	@Test
	void deletionOfSpringSecurityUsersWithoutAccountDataWarnsInDevelopment(CapturedOutput log) {
		ExistingApp.app()
			.bean(UserTable.class, new UserTable())
			.properties("auth.account.actions=delete", "logging.level.dev.authstarter=warn")
			.start()
			.close();
		assertThat(log.getAll()).contains(NO_ACCOUNT_DATA);
	}

	private static TestApp.Builder deployed(TestApp.Builder app) {
		return app.bean(SecurityNoticeSender.class, (notice) -> {
		})
			.properties("auth.account.actions=delete", "auth.base-url=https://shop.example",
					"server.forward-headers-strategy=none", "auth.secret=" + Bytes.randomText(32));
	}

}
