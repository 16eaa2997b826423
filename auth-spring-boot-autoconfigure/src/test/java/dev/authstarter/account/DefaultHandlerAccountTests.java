package dev.authstarter.account;

import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEventHistory;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.internal.Json;
import dev.authstarter.message.MessageSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Unlocking and exporting without a handler, where an address has a subject for each
 * provider.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DefaultHandlerAccountTests {

	private static final String PASSWORD = "correct horse";

	private static final String LIMITED = "too_many_requests";

	private final RecordingMessageSender inbox = new RecordingMessageSender();

	@AutoClose
	@SuppressWarnings("deprecation")
	private final TestApp app = TestApp.with()
		.properties("auth.keys.algorithm=ES256", "auth.providers.link=", "auth.providers.password=",
				"auth.providers.login.type=spring-security", "auth.second-factor.mode=optional",
				"auth.limits.failures-per-account=2", "auth.limits.requests-per-ip=10000", "auth.audit.enabled=true")
		.bean(MessageSender.class, this.inbox)
		.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())
		.bean(UserDetailsService.class,
				(username) -> org.springframework.security.core.userdetails.User.withUsername(username)
					.password(PASSWORD)
					.build())
		.start();

	private final Accounts accounts = this.app.bean(Accounts.class);

	private String email;

	@BeforeEach
	void newUser() {
		this.email = UUID.randomUUID() + "@example.com";
		this.app.bean(PasswordStore.class).add(this.email, PASSWORD);
	}

	@ParameterizedTest
	@ValueSource(strings = { "%s", " %S ", "link:%s" })
	void unlockClearsPasswordGuessesOfKnownAndUnknownBrowsers(String name) {
		Visitor known = byPassword(this.app.visitor(), PASSWORD).visitor();
		for (Visitor browser : List.of(known, this.app.visitor())) {
			exhaust(() -> byPassword(browser, "wrong horse"));
		}

		this.accounts.unlock(name.formatted(this.email));

		assertThat(byPassword(known, PASSWORD).error()).isEmpty();
		assertThat(byPassword(this.app.visitor(), PASSWORD).error()).isEmpty();
	}

	@Test
	void unlockClearsMessagesOnlyForThatAddress() {
		Function<String, Answer> send = (to) -> this.app.visitor().post("/auth/link/authorize", "email", to);
		exhaust(() -> send.apply(this.email));
		exhaust(() -> send.apply("other-" + this.email));

		this.accounts.unlock(this.email);

		assertThat(send.apply(this.email).error()).isEmpty();
		assertThat(send.apply("other-" + this.email).error()).isEqualTo(LIMITED);
	}

	@Test
	void unlockClearsTheDailyLimitOfTheAuthenticatorApp() {
		AccountScript.Phone phone = new AccountScript(byPassword(this.app.visitor(), PASSWORD).visitor(),
				this.app.clock())
			.addApp();
		Function<String, Answer> attempt = (code) -> byPassword(this.app.visitor(), PASSWORD).follow()
			.submit("code", code);
		exhaust(() -> attempt.apply(phone.app().code(-100)));

		this.accounts.unlock(this.email);

		assertThat(attempt.apply(phone.code()).visitor().cookies()).containsKey("auth-token");
	}

	@ParameterizedTest
	@ValueSource(strings = { "Zoë Ash %s", "login:Zoë Ash %s" })
	void unlockClearsTheGuessesAtAUserName(String name) {
		String id = UUID.randomUUID().toString();
		Function<String, Answer> login = (password) -> this.app.visitor()
			.post("/auth/login/authorize", "username", "Zoë Ash " + id, "password", password);
		String subject = login.apply(PASSWORD).visitor().fetch("/auth/session").json().required("subject").asString();
		exhaust(() -> login.apply("wrong horse"));

		this.accounts.unlock(name.startsWith("login:") ? subject : name.formatted(id));

		assertThat(login.apply(PASSWORD).error()).isEmpty();
		assertThat(this.app.bean(AuthEventHistory.class).find(List.of(subject))).map(AuthEvent::type)
			.contains("sign_in_failed", "account_unlocked");
	}

	@Test
	void userNameThatLooksLikeAnAddressIsAnotherAccount() {
		Visitor owner = byPassword(this.app.visitor(), PASSWORD).visitor();
		this.app.visitor().post("/auth/login/authorize", "username", this.email, "password", PASSWORD);

		assertThat(this.accounts.export("login:" + this.email)).doesNotContainKey("otherSubjects");
		this.accounts.delete("login:" + this.email);

		assertThat(owner.fetch("/auth/session").json().has("subject")).isTrue();
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).isPresent();
	}

	@Test
	void exportHasTheOtherSubjectsAndTheirSharedFactorsOnce() {
		this.app.visitor().post("/auth/link/authorize", "email", this.email).visitor().get(this.inbox.last().secret());
		new AccountScript(byPassword(this.app.visitor(), PASSWORD).visitor(), this.app.clock()).addApp();

		JsonNode export = Json.tree(Json.write(this.accounts.export("link:" + this.email)));

		assertThat(export.required("factors")).hasSize(2);
		assertThat(export.required("otherSubjects").propertyNames()).containsExactly("password:" + this.email);
		assertThat(export.required("otherSubjects").required("password:" + this.email).propertyNames())
			.contains("sessions", "passwords", "history")
			.doesNotContain("factors");
	}

	private Answer byPassword(Visitor browser, String password) {
		return browser.post("/auth/password/authorize", "email", this.email, "password", password);
	}

	private static void exhaust(Supplier<Answer> attempt) {
		assertThat(Stream.generate(attempt).limit(25).anyMatch((answer) -> answer.error().equals(LIMITED)))
			.as("the limit is reached")
			.isTrue();
	}

}
