package dev.authstarter.walk;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;

/** Answers whichever page a tab is at. */
final class Gates {

	private static final Duration APP_PERIOD = Duration.ofSeconds(30);

	private final Scene scene;

	private final Model model;

	private final Arrivals arrivals;

	private final FirstFactors firstFactors;

	Gates(Scene scene, Arrivals arrivals, FirstFactors firstFactors) {
		this.scene = scene;
		this.model = scene.model;
		this.arrivals = arrivals;
		this.firstFactors = firstFactors;
	}

	void answer(Tab tab) {
		switch (tab.stop) {
			case FORM -> this.firstFactors.prove(tab);
			case FACTOR -> secondFactor(tab);
			case SET_UP -> setUp(tab);
			case RECOVERY_CODES -> goOn(tab);
			case REVIEW -> review(tab);
			case CONSENT -> consent(tab);
			default -> throw new IllegalStateException("No tab waits at " + tab.stop);
		}
	}

	private void secondFactor(Tab tab) {
		Person person = tab.person;

		if (!person.hasSecondFactor()) {
			// It was turned off meanwhile, so the sign-in goes on unless it asked for
			// one.
			this.arrivals.press(tab, "reloads", tab.proof, () -> tab.browser.visitor.get(tab.page.url()));
			if (tab.wantsTwoFactors) {
				this.model.tabs.remove(tab);
			}
			return;
		}
		if (!tab.shaken && this.scene.chance(30)) {
			tryOldFactor(tab);
		}
		if (!person.passkeys.isEmpty() && this.scene.chance(45)) {
			SoftPasskey passkey = this.scene.pick(person.passkeys);

			pass(tab, Seen.PASSKEY_AT_THE_GATE, () -> FirstFactors.present(tab, AccountScript.FACTOR, passkey));
		}
		else if (person.app != null && this.scene.chance(65)) {
			if (person.appLastUsed.plus(APP_PERIOD).isAfter(this.scene.now())) {
				this.scene.pass(APP_PERIOD);
			}
			person.appLastUsed = this.scene.now();
			type(tab, Seen.APP_CODE, person.app.code());
		}
		else {
			String code = this.scene.pick(person.recoveryCodes);
			person.recoveryCodes.remove(code);
			type(tab, Seen.RECOVERY_CODE, code);
		}
	}

	private void type(Tab tab, Seen means, String code) {
		boolean trusts = this.scene.chance(35);
		if (trusts) {
			tab.trustsBrowser = true;
			tab.browser.trust(tab.proof.until(this.scene.now()), Truth.MAYBE);
		}
		// After a 503 the sign-in may have passed already, and then spends no more.
		if (pass(tab, means, () -> tab.page.submit("action", "verify", "code", code, "remember", trusts ? "true" : ""))
				&& !tab.shaken) {
			tab.person.oldCodes.add(0, () -> code);
		}
	}

	private boolean pass(Tab tab, Seen means, Supplier<Answer> request) {
		Truth byPasskey = tab.shaken ? Truth.MAYBE : Truth.of(means == Seen.PASSKEY_AT_THE_GATE);
		tab.passedGate = true;
		boolean passed = this.arrivals.press(tab, "gives " + means, tab.proof.withSecondFactor(Truth.YES, byPasskey),
				request);

		if (passed) {
			this.scene.saw(means);
		}
		return passed;
	}

	/** Something spent, replaced or removed, or somebody else's. */
	private void tryOldFactor(Tab tab) {
		List<Supplier<String>> codes = new ArrayList<>(tab.person.oldCodes.stream().limit(3).toList());
		List<SoftPasskey> passkeys = new ArrayList<>(tab.person.oldPasskeys);
		for (Person other : this.model.people) {
			if (other != tab.person) {
				other.recoveryCodes.stream().findFirst().ifPresent((code) -> codes.add(() -> code));
				other.passkeys.stream().findFirst().ifPresent(passkeys::add);
			}
		}
		List<Supplier<Answer>> requests = new ArrayList<>();
		codes.forEach((code) -> requests.add(() -> tab.page.submit("action", "verify", "code", code.get())));
		passkeys.forEach((passkey) -> requests.add(() -> FirstFactors.present(tab, AccountScript.FACTOR, passkey)));
		if (!requests.isEmpty()) {
			this.arrivals.pressInVain(tab, "tries a second factor that is no good", this.scene.pick(requests),
					Seen.OLD_SECOND_FACTOR_REFUSED);
		}
	}

	private void setUp(Tab tab) {
		AuthenticatorApp app = new AuthenticatorApp(tab.page.html().expectFirst("a.secret").attr("href"),
				this.scene.site.clock());
		this.arrivals.press(tab, "sets up an app", tab.proof, () -> tab.page.submit("code", app.code()));
		if (tab.stop == Stop.RECOVERY_CODES) {
			tab.proof = tab.proof.withSecondFactor(Truth.YES, Truth.NO);
			tab.passedGate = true;
			tab.person.replaceApp(app, this.scene.now());
			tab.person.replaceRecoveryCodes(tab.page.html().select(".codes code").eachText());
			tab.basis.forEach((session) -> {
				session.excused = true;
				session.replaced = true;
				session.end(this.scene.sabotaged ? Truth.MAYBE : Truth.YES, "its step-up");
			});
			if (this.scene.sabotaged) {
				this.scene.outwaitCaches();
			}
			this.model.turnOnSecondFactor(Model.Actor.of(tab), Truth.YES);
			this.scene.saw(Seen.SET_UP_AT_THE_GATE);
			// The codes are shown even if the sign-in could not be parked as passed.
			tab.spoil(this.scene.sabotaged ? Truth.MAYBE : Truth.NO);
		}
		else if (tab.shaken) {
			this.model.turnOnSecondFactor(Model.Actor.of(tab), Truth.MAYBE);
		}
	}

	private void review(Tab tab) {
		Person person = tab.person;
		if (tab.shaken || person.passkeys.isEmpty() || person.hasOnlyOnePasskeyAsFactor() || this.scene.chance(60)) {
			if (goOn(tab)) {
				this.scene.saw(Seen.PASSKEYS_REVIEWED);
			}
			return;
		}
		SoftPasskey passkey = this.scene.pick(person.passkeys);
		boolean accepted = this.arrivals.press(tab, "removes a passkey", tab.proof,
				() -> tab.page.submit("action", "passkey-remove", "id", passkey.id), Stop.REVIEW);
		if (accepted || tab.shaken) {
			boolean gone = accepted || !this.scene.isStored(person, passkey);
			this.model.removePasskey(Model.Actor.of(tab), passkey, gone ? Truth.YES : Truth.MAYBE);
		}
	}

	private boolean goOn(Tab tab) {
		return this.arrivals.press(tab, "goes on", tab.proof, () -> tab.page.submit("action", "continue"));
	}

	private void consent(Tab tab) {
		String userCode = tab.isForDevice() ? tab.deviceCodes.get("user_code").asString() : "";
		if (!tab.shaken && this.scene.chance(15)) {
			this.model.tabs.remove(tab);
			this.arrivals.pressInVain(tab, "denies", () -> tab.page.submit("action", "deny", "user_code", userCode),
					Seen.CONSENT_DENIED);
			return;
		}
		boolean given = this.arrivals.press(tab, "allows it", tab.proof,
				() -> tab.page.submit("action", "allow", "user_code", userCode));
		if (!given && tab.shaken && tab.client.thirdParty()) {
			tab.person.consents.merge(List.of(tab.client.id(), tab.resource), Truth.MAYBE, Truth::or);
		}
	}

}
