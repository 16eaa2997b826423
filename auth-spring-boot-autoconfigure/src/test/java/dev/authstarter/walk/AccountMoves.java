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

	private final Scene scene;

	private final Model model;

	AccountMoves(Scene scene) {
		this.scene = scene;
		this.model = scene.model;
	}

	void addApp() {
		Pass session = sessionOf((person) -> true);
		String uri = change(session, "totp-begin").orElseThrow(Scene.GivenUp::new).get("uri").asString();
		AuthenticatorApp app = new AuthenticatorApp(uri, this.scene.site.clock());
		if (turnOn(session, change(session, "totp-confirm", "code", app.code()), Truth.NO)) {
			session.person().replaceApp(app, this.scene.now());
			this.scene.saw(Seen.APP_ADDED);
		}
	}

	void requirePasskey() {
		Pass session = sessionOf((person) -> !person.passkeys.isEmpty() && !person.passkeyRequired);
		if (turnOn(session, change(session, "passkey-require"), Truth.MAYBE)) {
			session.person().passkeyRequired = true;
			this.scene.saw(Seen.PASSKEY_REQUIRED);
		}
	}

	/** A 503 may have ended the other sessions, with nothing else changed. */
	private boolean turnOn(Pass session, Optional<JsonNode> answer, Truth byPasskey) {
		this.model.turnOnSecondFactor(Model.Actor.of(session), answer.isPresent() ? Truth.YES : Truth.MAYBE);
		if (this.scene.sabotaged) {
			// The browser's session gets a new id, which a failure may keep from it.
			session.end(Truth.MAYBE, "a failure to rotate it");
			this.scene.outwaitCaches();
		}
		if (answer.isEmpty()) {
			return false;
		}
		takeCodes(session.person(), answer.get());
		// The manual leaves open whether this counts as having passed the factor.
		for (Pass own : Arrays.asList(session, session.browser.remembered)) {
			if (own != null && own.person() == session.person()) {
				own.proof = own.proof.withSecondFactor(own.proof.twoFactors().or(Truth.MAYBE), byPasskey);
				own.excused = true;
			}
		}
		return true;
	}

	void renewRecoveryCodes() {
		Pass session = sessionOf(Person::hasSecondFactor);
		change(session, "recovery-new").ifPresent((answer) -> {
			takeCodes(session.person(), answer);
			this.scene.saw(Seen.NEW_RECOVERY_CODES);
		});
	}

	void turnOff() {
		Pass session = sessionOf(Person::hasSecondFactor);
		if (change(session, "second-factor-off").isPresent() || this.scene.factors(session.person())
			.stream()
			.allMatch((factor) -> factor.kind() == Factor.Kind.PASSKEY)) {
			this.model.turnOffSecondFactor(session.person());
			this.scene.saw(Seen.SECOND_FACTOR_OFF);
		}
	}

	void addPasskey() {
		Pass session = sessionOf((person) -> person.passkeys.size() < 3);
		if (session.proof.social()) {
			refuse(session, "passkey_not_offered", "passkey-options");
			return;
		}
		SoftPasskey passkey = new SoftPasskey(this.scene.site.url(""));
		String credential = passkey.create(change(session, "passkey-options").orElseThrow(Scene.GivenUp::new));
		if (change(session, "passkey-add", "credential", credential).isPresent()
				|| this.scene.isStored(session.person(), passkey)) {
			session.person().passkeys.add(passkey);
			this.scene.saw(Seen.PASSKEY_ADDED);
		}
	}

	void removePasskey() {
		Pass session = sessionOf((person) -> !person.passkeys.isEmpty());
		SoftPasskey passkey = this.scene.pick(session.person().passkeys);
		if (session.person().hasOnlyOnePasskeyAsFactor()) {
			refuse(session, "last_factor", "passkey-remove", "id", passkey.id);
		}
		else if (change(session, "passkey-remove", "id", passkey.id).isPresent()
				|| !this.scene.isStored(session.person(), passkey)) {
			this.model.removePasskey(Model.Actor.of(session), passkey, Truth.YES);
			this.scene.saw(Seen.PASSKEY_REMOVED);
		}
		else {
			this.model.removePasskey(Model.Actor.of(session), passkey, Truth.MAYBE);
		}
	}

	private static void takeCodes(Person person, JsonNode answer) {
		person.replaceRecoveryCodes(answer.get("recoveryCodes").valueStream().map(JsonNode::asString).toList());
		assertThat(person.recoveryCodes).hasSize(10);
	}

	private Pass sessionOf(Predicate<Person> fits) {
		return this.scene.prefer(this.model.browsers.stream()
			.map((browser) -> browser.session)
			.filter((session) -> session != null && session.alive(this.scene.now()) == Truth.YES
					&& fits.test(session.person()))
			.toList(), (session) -> mayChange(session) == Truth.YES);
	}

	private Truth mayChange(Pass session) {
		return session.proof.recent(this.scene.now())
			.and(session.person().hasSecondFactor() ? session.proof.twoFactors() : Truth.YES);
	}

	private void refuse(Pass session, String error, String action, String... fields) {
		ask(session, action, fields).ifPresent((answer) -> assertThat(answer.error()).isEqualTo(error));
	}

	/** Empty after a 503. */
	private Optional<JsonNode> change(Pass session, String action, String... fields) {
		return ask(session, action, fields).map((answer) -> {
			assertThat(answer.status()).as("the status").isEqualTo(200);
			return answer.json();
		});
	}

	private Optional<Answer> ask(Pass session, String action, String... fields) {
		Optional<Answer> answer = this.scene.send(session.browser + ": " + session.person() + " asks for " + action,
				() -> AccountScript.call(session.browser.visitor, AccountScript.PAGE, action, fields));
		if (answer.isEmpty()) {
			this.scene.outwaitCaches();
			return answer;
		}
		boolean stopped = answer.get().error().equals("insufficient_user_authentication");
		assertThat(mayChange(session).admits(!stopped)).as("%s is %s", session.proof, stopped ? "stopped" : "enough")
			.isTrue();
		if (stopped) {
			this.scene.saw(Seen.CHANGE_REFUSED);
			throw new Scene.GivenUp();
		}
		return answer;
	}

}
