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
final class StepMoves {

	private static final Duration APP_PERIOD = Duration.ofSeconds(30);

	private final WalkContext context;

	private final Model model;

	private final SignInResponseVerifier responses;

	private final FirstFactors firstFactors;

	StepMoves(WalkContext context, SignInResponseVerifier responses, FirstFactors firstFactors) {
		this.context = context;
		this.model = context.model;
		this.responses = responses;
		this.firstFactors = firstFactors;
	}

	void answer(Tab tab) {
		switch (tab.signInStage) {
			case FORM -> this.firstFactors.prove(tab);
			case FACTOR -> secondFactor(tab);
			case SET_UP -> setUp(tab);
			case RECOVERY_CODES -> goOn(tab);
			case REVIEW -> review(tab);
			case CONSENT -> consent(tab);
			default -> throw new IllegalStateException("No tab waits at " + tab.signInStage);
		}
	}

	private void secondFactor(Tab tab) {
		Person person = tab.person;

		if (!person.hasSecondFactor()) {
			// It was turned off meanwhile, so the sign-in goes on unless it asked for
			// one.
			this.responses.press(tab, "reloads", tab.authenticationEvidence,
					() -> tab.browser.visitor.get(tab.page.url()));
			if (tab.wantsTwoFactors) {
				this.model.tabs.remove(tab);
			}
			return;
		}
		if (!tab.shaken && this.context.chance(30)) {
			tryOldFactor(tab);
		}
		if (!person.passkeys.isEmpty() && this.context.chance(45)) {
			SoftPasskey passkey = this.context.pick(person.passkeys);

			pass(tab, Coverage.PASSKEY_AT_THE_GATE, maySkip(tab),
					() -> FirstFactors.present(tab, AccountScript.FACTOR, passkey));
		}
		else if (person.app != null && this.context.chance(65)) {
			if (person.appLastUsed.plus(APP_PERIOD).isAfter(this.context.now())) {
				this.context.pass(APP_PERIOD);
			}
			person.appLastUsed = this.context.now();
			type(tab, Coverage.APP_CODE, person.app.code());
		}
		else {
			String code = this.context.pick(person.recoveryCodes);
			person.recoveryCodes.remove(code);
			type(tab, Coverage.RECOVERY_CODE, code);
		}
	}

	private void type(Tab tab, Coverage means, String code) {
		boolean skipped = maySkip(tab);
		boolean trusts = this.context.chance(35);
		if (trusts) {
			tab.trustsBrowser = true;
			tab.browser.trust(tab.authenticationEvidence.until(this.context.now()), Expectation.MAYBE);
		}
		// After a 503 the sign-in may have passed already, and then spends no more.
		if (pass(tab, means, skipped,
				() -> tab.page.submit("action", "verify", "code", code, "remember", trusts ? "true" : ""))
				&& !tab.shaken && !skipped) {
			tab.person.oldCodes.add(0, () -> code);
		}
	}

	/**
	 * Another tab may have made this browser a trusted one, and then no answer is
	 * checked.
	 */
	private boolean maySkip(Tab tab) {
		return tab.browser.isTrustedBy(tab.person, this.context.now()).possible();
	}

	private boolean pass(Tab tab, Coverage means, boolean skipped, Supplier<Answer> request) {
		Expectation byPasskey = (tab.shaken || skipped) ? Expectation.MAYBE
				: Expectation.of(means == Coverage.PASSKEY_AT_THE_GATE);
		tab.passedGate = true;
		boolean passed = this.responses.press(tab, "gives " + means,
				tab.authenticationEvidence.withSecondFactor(skipped ? Expectation.MAYBE : Expectation.YES, byPasskey),
				request);

		if (passed) {
			this.context.saw(means);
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
			this.responses.pressInVain(tab, "tries a second factor that is no good", this.context.pick(requests),
					Coverage.OLD_SECOND_FACTOR_REFUSED);
		}
	}

	private void setUp(Tab tab) {
		AuthenticatorApp app = new AuthenticatorApp(tab.page.html().expectFirst("a.secret").attr("href"),
				this.context.site.clock());
		this.responses.press(tab, "sets up an app", tab.authenticationEvidence,
				() -> tab.page.submit("code", app.code()));
		if (tab.signInStage == SignInStage.RECOVERY_CODES) {
			tab.authenticationEvidence = tab.authenticationEvidence.withSecondFactor(Expectation.YES, Expectation.NO);
			tab.passedGate = true;
			tab.person.replaceApp(app, this.context.now());
			tab.person.replaceRecoveryCodes(tab.page.html().select(".codes code").eachText());
			tab.basis.forEach((session) -> {
				session.excused = true;
				session.replaced = true;
				session.end(this.context.sabotaged ? Expectation.MAYBE : Expectation.YES, "its step-up");
			});
			if (this.context.sabotaged) {
				this.context.outwaitCaches();
			}
			this.model.turnOnSecondFactor(Model.Actor.of(tab), Expectation.YES);
			this.context.saw(Coverage.SET_UP_AT_THE_GATE);
			// The codes are shown even if the sign-in could not be parked as passed.
			tab.spoil(this.context.sabotaged ? Expectation.MAYBE : Expectation.NO);
		}
		else if (tab.shaken) {
			this.model.turnOnSecondFactor(Model.Actor.of(tab), Expectation.MAYBE);
		}
	}

	private void review(Tab tab) {
		Person person = tab.person;
		if (tab.shaken || person.passkeys.isEmpty() || person.hasOnlyOnePasskeyAsFactor() || this.context.chance(60)) {
			if (goOn(tab)) {
				this.context.saw(Coverage.PASSKEYS_REVIEWED);
			}
			return;
		}
		SoftPasskey passkey = this.context.pick(person.passkeys);
		boolean accepted = this.responses.press(tab, "removes a passkey", tab.authenticationEvidence,
				() -> tab.page.submit("action", "passkey-remove", "id", passkey.id), SignInStage.REVIEW);
		if (accepted || tab.shaken) {
			boolean gone = accepted || !this.context.isStored(person, passkey);
			this.model.removePasskey(Model.Actor.of(tab), passkey, gone ? Expectation.YES : Expectation.MAYBE);
		}
	}

	private boolean goOn(Tab tab) {
		return this.responses.press(tab, "goes on", tab.authenticationEvidence,
				() -> tab.page.submit("action", "continue"));
	}

	private void consent(Tab tab) {
		String userCode = tab.isForDevice() ? tab.deviceCodes.get("user_code").asString() : "";
		if (!tab.shaken && this.context.chance(15)) {
			this.model.tabs.remove(tab);
			this.responses.pressInVain(tab, "denies", () -> tab.page.submit("action", "deny", "user_code", userCode),
					Coverage.CONSENT_DENIED);
			return;
		}
		boolean given = this.responses.press(tab, "allows it", tab.authenticationEvidence,
				() -> tab.page.submit("action", "allow", "user_code", userCode));
		if (!given && tab.shaken && tab.client.thirdParty()) {
			tab.person.consents.merge(List.of(tab.client.id(), tab.resource), Expectation.MAYBE, Expectation::or);
		}
	}

}
