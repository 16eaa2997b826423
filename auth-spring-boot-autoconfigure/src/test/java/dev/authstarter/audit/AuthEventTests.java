package dev.authstarter.audit;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import dev.authstarter.account.Accounts;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Json;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

import org.springframework.boot.logging.logback.StructuredLogEncoder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.Environment;
import org.springframework.http.ResponseEntity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

/** The events, and their lines in the audit log. */
@ExtendWith(OutputCaptureExtension.class)
class AuthEventTests extends AuditedShopTests {

	@Test
	void signInAndSignOutHaveTheirFields() {
		signIn(this.ada, PASSWORD);
		String id = sessions().list(this.subject).get(0).id();
		this.ada.post("/auth/logout");

		assertThat(Json.readObject(Json.write(only("signed_in"))).orElseThrow()).containsExactlyInAnyOrderEntriesOf(Map
			.of("type", "signed_in", "time", this.app.clock().instant().truncatedTo(ChronoUnit.MILLIS).toString(),
					"outcome", "success", "subject", this.subject, "address", this.email, "provider", "password",
					"sessionId", id, "ip", "127.0.0.1", "userAgent", "Mozilla/5.0 (iPhone) Safari/605"));
		assertThat(only("signed_out").sessionId()).contains(id);
		assertThat(only("session_revoked").detail()).contains("signed_out");
	}

	@Test
	void failedSignInHasTheAddressAsTypedAndTheSubjectOnceItIsKnown() {
		String typed = this.email.toUpperCase(Locale.ROOT);
		signIn(this.ada, typed, "wrong horse");
		signIn(this.ada, PASSWORD);
		signIn(this.app.visitor(), typed, "wrong horse");

		assertThat(this.events).filteredOn((event) -> event.type().equals("sign_in_failed"))
			.map(AuthEvent::outcome, AuthEvent::detail, AuthEvent::address, AuthEvent::subject)
			.containsExactly(
					tuple(AuthEvent.Outcome.FAILURE, Optional.of("invalid_password"), Optional.of(typed),
							Optional.empty()),
					tuple(AuthEvent.Outcome.FAILURE, Optional.of("invalid_password"), Optional.of(typed),
							Optional.of(this.subject)));
	}

	@Test
	void failedSecondFactorNamesItsSubject() {
		signIn(this.ada, PASSWORD);
		AccountScript.Phone phone = account().addApp();

		signIn(this.app.visitor(), PASSWORD).follow().submit("code", phone.app().code(-100));

		assertThat(only("factor_failed").subject()).contains(this.subject);
		assertThat(only("factor_changed").detail()).contains("authenticator_app_added");
	}

	@Test
	void registrationAndResetAreEventsAndNoSecretIsLogged(CapturedOutput output) {
		String address = "new-" + this.email;
		this.ada
			.post("/auth/password/register", "action", "register", "email", address, "password", PASSWORD, "repeat",
					PASSWORD)
			.submit("code", secret());
		this.app.visitor()
			.post("/auth/password/change", "email", address)
			.submit("code", secret())
			.submit("password", "battery staple", "repeat", "battery staple");
		signIn(this.app.visitor(), "hunter2 in the wrong field", "");
		signedIn(address);

		assertThat(List.of(only("registered"), only("password_reset"))).map(AuthEvent::subject)
			.containsOnly(Optional.of("id-" + address));
		assertThat(auditLines(output)).hasSameSizeAs(this.events)
			.noneMatch((line) -> Stream
				.of(PASSWORD, "battery staple", "hunter2", Answer.query(secret()).get("token"), "eyJ")
				.anyMatch(line::contains));
	}

	@Test
	void resetIsOneEventHoweverTheHandlerEndsTheSignIn() {
		List<SignInHandler> handlers = List.of(Shop.AS_USER, (signIn) -> SignInResult.reject("No"),
				(signIn) -> SignInResult.respond(ResponseEntity.ok("Wait")), (signIn) -> {
					throw new IllegalStateException("The test has failed this handler");
				});
		try (TestApp withoutMfa = configure().properties("auth.second-factor.mode").start()) {
			Shop shop = withoutMfa.bean(Shop.class);
			for (SignInHandler handler : handlers) {
				shop.handler = handler;
				this.events.clear();
				withoutMfa.visitor()
					.post("/auth/password/change", "email", this.email)
					.submit("code", shop.recordingMessageSender.last().secret())
					.submit("password", "battery staple", "repeat", "battery staple");
				assertThat(only("password_reset").subject()).contains(this.subject);
			}
		}
	}

	@Test
	void consentTokensAndKeysAreEvents() {
		signIn(this.ada, PASSWORD);
		OAuthApp partner = new OAuthApp(this.app, "partner", "https://partner.example/back", "");
		Answer back = this.ada
			.open(partner.authorizeUrl("provider", "", "scope", "notes", "resource", this.app.url("/notes")))
			.submit("action", "allow");
		partner.exchange(Answer.query(back.location()).get("code"));
		partner.refresh("not a token");
		account().act("app-remove", "id", "partner");
		sessions().create(User.of(this.email));

		assertThat(List.of(only("consent_given"), only("consent_removed"), only("token_refused")))
			.map(AuthEvent::clientId)
			.containsOnly(Optional.of("partner"));
		assertThat(List.of(only("consent_given"), only("consent_removed"), only("api_key_created")))
			.map(AuthEvent::subject)
			.containsOnly(Optional.of(this.subject));
	}

	@Test
	void typedTextForgesNeitherALineNorAField(CapturedOutput output) {
		this.app.bean(Accounts.class)
			.block(this.subject + "\ntype=signed_in", "x\" outcome=failure\r\n\u2028type=account_deleted \\");

		assertThat(auditLines(output)).singleElement()
			.asString()
			.matches(
					".* : type=account_blocked time=\\S+ outcome=success subject=\"[^\"]+\" reason=\"x\\\\\" outcome=failure[^\"\u2028]+\\\\\\\\\"");
		assertThat(output.getOut().lines()).noneMatch((line) -> line.startsWith("type="));
	}

	@Test
	void structuredLoggingHasEachFieldEvenIfTheMdcHasItsName() {
		Logger logger = (Logger) LoggerFactory.getLogger("dev.authstarter.audit");
		StructuredLogEncoder encoder = new StructuredLogEncoder();
		logger.getLoggerContext().putObject(Environment.class.getName(), this.app.context().getEnvironment());
		encoder.setContext(logger.getLoggerContext());
		encoder.setFormat("logstash");
		encoder.start();
		ByteArrayOutputStream json = new ByteArrayOutputStream();
		OutputStreamAppender<ILoggingEvent> appender = new OutputStreamAppender<>();
		appender.setContext(logger.getLoggerContext());
		appender.setEncoder(encoder);
		appender.setOutputStream(json);
		appender.start();
		logger.addAppender(appender);
		MDC.put("subject", "the application's own");
		try {
			this.app.bean(Accounts.class).block(this.subject, "Ticket \"4711\"");
		}
		finally {
			MDC.remove("subject");
			logger.detachAppender(appender);
		}

		assertThat(Json.readObject(json.toString(StandardCharsets.UTF_8)).orElseThrow())
			.containsEntry("type", "account_blocked")
			.containsEntry("subject", this.subject)
			.containsEntry("reason", "Ticket \"4711\"");
	}

	@Test
	void withoutTheSettingEventsArePublishedButNeitherLoggedNorStored(CapturedOutput output) {
		try (TestApp plain = configure().properties("auth.audit.enabled", "auth.audit.new-device-notice").start()) {
			this.store.calls.clear();
			plain.visitor().get("/auth/instant/authorize");
			assertThat(only("signed_in").subject()).contains("id-ada@example.com");
			assertThat(auditLines(output)).isEmpty();
			assertThat(this.store.calls).noneMatch((call) -> call.matches(".* (audit|known-device)"));
		}
	}

	private static List<String> auditLines(CapturedOutput output) {
		return output.getOut().lines().filter((line) -> line.contains("dev.authstarter.audit ")).toList();
	}

}
