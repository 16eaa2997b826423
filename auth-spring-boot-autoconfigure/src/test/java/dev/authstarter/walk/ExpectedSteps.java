package dev.authstarter.walk;

import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;

/** What the manual says that a sign-in must still pass before there is a session. */
final class ExpectedSteps {

	private ExpectedSteps() {
	}

	/** The stops that a right answer may lead to, once the tab has this proof. */
	static Set<SignInStage> after(Tab tab, AuthenticationEvidence authenticationEvidence, Instant now) {
		Person person = authenticationEvidence.person();
		boolean canBeAsked = person.hasSecondFactor() || !person.passkeys.isEmpty();
		if (tab.signInStage == SignInStage.SET_UP) {
			return person.hasSecondFactor() ? EnumSet.of(SignInStage.FACTOR)
					: canBeAsked ? EnumSet.of(SignInStage.FACTOR, SignInStage.RECOVERY_CODES, SignInStage.REFUSED)
							: EnumSet.of(SignInStage.RECOVERY_CODES);
		}
		Set<SignInStage> stops = EnumSet.noneOf(SignInStage.class);
		Expectation factor = secondFactor(tab, authenticationEvidence, now);
		if (factor.possible()) {
			stops.add(canBeAsked ? SignInStage.FACTOR : SignInStage.SET_UP);
		}
		if (factor == Expectation.YES) {
			return stops;
		}
		if (tab.newPassword != null && !person.passkeys.isEmpty()) {
			stops.add(SignInStage.REVIEW);
			return stops;
		}
		Expectation consent = consent(tab, person);
		if (consent.possible()) {
			stops.add(SignInStage.CONSENT);
		}
		if (consent != Expectation.YES) {
			stops.add(SignInStage.DONE);
		}
		return stops;
	}

	private static Expectation secondFactor(Tab tab, AuthenticationEvidence authenticationEvidence, Instant now) {
		Expectation skipped = (tab.method == SignInMethod.RESET) ? Expectation.NO
				: tab.browser.isTrustedBy(authenticationEvidence.person(), now);
		Expectation asked = Expectation.of(authenticationEvidence.person().hasSecondFactor()).and(skipped.not());
		return authenticationEvidence.twoFactors().not().and(asked.or(Expectation.of(tab.wantsTwoFactors)));
	}

	private static Expectation consent(Tab tab, Person person) {
		if (tab.client == null || tab.signInStage == SignInStage.CONSENT) {
			return Expectation.NO;
		}
		if (tab.client.device() || !tab.client.thirdParty()) {
			return Expectation.of(tab.client.device());
		}
		// A reset forgets every consent.
		return (tab.newPassword != null) ? Expectation.YES : person.consentsTo(tab.client, tab.resource).not();
	}

}
