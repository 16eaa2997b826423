package dev.authstarter.walk;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;

import dev.authstarter.factor.Factor;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Adds and removes factors on the account page. */
final class AccountMoves {

	private final WalkContext context;

	private final Model model;

	AccountMoves(WalkContext context) {
		this.context = context;
		this.model = context.model;
	}

	void addApp() {
		Credential session = sessionOf((person) -> true);
		String uri = change(session, "totp-begin").orElseThrow(WalkContext.GivenUp::new).get("uri").asString();
		AuthenticatorApp app = new AuthenticatorApp(uri, this.context.site.clock());
		if (turnOn(session, change(session, "totp-confirm", "code", app.code()), Expectation.NO)) {
			session.person().replaceApp(app, this.context.now());
			this.context.saw(Coverage.APP_ADDED);
		}
	}

	void requirePasskey() {
		Credential session = sessionOf((person) -> !person.passkeys.isEmpty() && !person.passkeyRequired);
		if (turnOn(session, change(session, "passkey-require"), Expectation.MAYBE)) {
			session.person().passkeyRequired = true;
			this.context.saw(Coverage.PASSKEY_REQUIRED);
		}
	}

	/** A 503 may have ended the other sessions, with nothing else changed. */
	private boolean turnOn(Credential session, Optional<JsonNode> answer, Expectation byPasskey) {
		this.model.turnOnSecondFactor(Model.Actor.of(session),
				answer.isPresent() ? Expectation.YES : Expectation.MAYBE);
		if (this.context.sabotaged) {
			// The browser's session gets a new id, which a failure may keep from it.
			session.end(Expectation.MAYBE, "a failure to rotate it");
			this.context.outwaitCaches();
		}
		if (answer.isEmpty()) {
			return false;
		}
		takeCodes(session.person(), answer.get());
		// The manual leaves open whether this counts as having passed the factor.
		for (Credential own : Arrays.asList(session, session.browser.remembered)) {
			if (own != null && own.person() == session.person()) {
				own.authenticationEvidence = own.authenticationEvidence
					.withSecondFactor(own.authenticationEvidence.twoFactors().or(Expectation.MAYBE), byPasskey);
				own.excused = true;
			}
		}
		return true;
	}

	void renewRecoveryCodes() {
		Credential session = sessionOf(Person::hasSecondFactor);
		change(session, "recovery-new").ifPresent((answer) -> {
			takeCodes(session.person(), answer);
			this.context.saw(Coverage.NEW_RECOVERY_CODES);
		});
	}

	void turnOff() {
		Credential session = sessionOf(Person::hasSecondFactor);
		if (change(session, "second-factor-off").isPresent() || this.context.factors(session.person())
			.stream()
			.allMatch((factor) -> factor.kind() == Factor.Kind.PASSKEY)) {
			this.model.turnOffSecondFactor(session.person());
			this.context.saw(Coverage.SECOND_FACTOR_OFF);
		}
	}

	void addPasskey() {
		Credential session = sessionOf((person) -> person.passkeys.size() < 3);
		if (session.authenticationEvidence.social()) {
			refuse(session, "passkey_not_offered", "passkey-options");
			return;
		}
		SoftPasskey passkey = new SoftPasskey(this.context.site.url(""));
		String credential = passkey.create(change(session, "passkey-options").orElseThrow(WalkContext.GivenUp::new));
		if (change(session, "passkey-add", "credential", credential).isPresent()
				|| this.context.isStored(session.person(), passkey)) {
			session.person().passkeys.add(passkey);
			this.context.saw(Coverage.PASSKEY_ADDED);
		}
	}

	void removePasskey() {
		Credential session = sessionOf((person) -> !person.passkeys.isEmpty());
		SoftPasskey passkey = this.context.pick(session.person().passkeys);
		if (session.person().hasOnlyOnePasskeyAsFactor()) {
			refuse(session, "last_factor", "passkey-remove", "id", passkey.id);
		}
		else if (change(session, "passkey-remove", "id", passkey.id).isPresent()
				|| !this.context.isStored(session.person(), passkey)) {
			this.model.removePasskey(Model.Actor.of(session), passkey, Expectation.YES);
			this.context.saw(Coverage.PASSKEY_REMOVED);
		}
		else {
			this.model.removePasskey(Model.Actor.of(session), passkey, Expectation.MAYBE);
		}
	}

	private static void takeCodes(Person person, JsonNode answer) {
		person.replaceRecoveryCodes(answer.get("recoveryCodes").valueStream().map(JsonNode::asString).toList());
		assertThat(person.recoveryCodes).hasSize(10);
	}

	Credential sessionOf(Predicate<Person> fits) {
		return this.context.prefer(this.model.browsers.stream()
			.map((browser) -> browser.session)
			.filter((session) -> session != null && session.alive(this.context.now()) == Expectation.YES
					&& fits.test(session.person()))
			.toList(), (session) -> mayChange(session) == Expectation.YES);
	}

	private Expectation mayChange(Credential session) {
		return session.authenticationEvidence.recent(this.context.now())
			.and(session.person().hasSecondFactor() ? session.authenticationEvidence.twoFactors() : Expectation.YES);
	}

	private void refuse(Credential session, String error, String action, String... fields) {
		ask(session, action, fields).ifPresent((answer) -> assertThat(answer.error()).isEqualTo(error));
	}

	/** Empty after a 503. */
	Optional<JsonNode> change(Credential session, String action, String... fields) {
		return ask(session, action, fields).map((answer) -> {
			assertThat(answer.status()).as("the status").isEqualTo(200);
			return answer.json();
		});
	}

	private Optional<Answer> ask(Credential session, String action, String... fields) {
		Optional<Answer> answer = this.context.send(session.browser + ": " + session.person() + " asks for " + action,
				() -> AccountScript.call(session.browser.visitor, AccountScript.PAGE, action, fields));
		if (answer.isEmpty()) {
			this.context.outwaitCaches();
			return answer;
		}
		boolean stopped = answer.get().error().equals("insufficient_user_authentication");
		assertThat(mayChange(session).admits(!stopped))
			.as("%s is %s", session.authenticationEvidence, stopped ? "stopped" : "enough")
			.isTrue();
		if (stopped) {
			this.context.saw(Coverage.CHANGE_REFUSED);
			throw new WalkContext.GivenUp();
		}
		return answer;
	}

}
