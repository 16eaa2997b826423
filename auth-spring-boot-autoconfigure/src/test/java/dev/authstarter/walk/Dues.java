package dev.authstarter.walk;

import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;

/** What the manual says that a sign-in must still pass before there is a session. */
final class Dues {

	private Dues() {
	}

	/** The stops that a right answer may lead to, once the tab has this proof. */
	static Set<Stop> after(Tab tab, Proof proof, Instant now) {
		Person person = proof.person();
		boolean canBeAsked = person.hasSecondFactor() || !person.passkeys.isEmpty();
		if (tab.stop == Stop.SET_UP) {
			return person.hasSecondFactor() ? EnumSet.of(Stop.FACTOR) : canBeAsked
					? EnumSet.of(Stop.FACTOR, Stop.RECOVERY_CODES, Stop.REFUSED) : EnumSet.of(Stop.RECOVERY_CODES);
		}
		Set<Stop> stops = EnumSet.noneOf(Stop.class);
		Truth factor = secondFactor(tab, proof, now);
		if (factor.possible()) {
			stops.add(canBeAsked ? Stop.FACTOR : Stop.SET_UP);
		}
		if (factor == Truth.YES) {
			return stops;
		}
		if (tab.newPassword != null && !person.passkeys.isEmpty()) {
			stops.add(Stop.REVIEW);
			return stops;
		}
		Truth consent = consent(tab, person);
		if (consent.possible()) {
			stops.add(Stop.CONSENT);
		}
		if (consent != Truth.YES) {
			stops.add(Stop.DONE);
		}
		return stops;
	}

	private static Truth secondFactor(Tab tab, Proof proof, Instant now) {
		Truth skipped = (tab.way == Way.RESET) ? Truth.NO : tab.browser.isTrustedBy(proof.person(), now);
		Truth asked = Truth.of(proof.person().hasSecondFactor()).and(skipped.not());
		return proof.twoFactors().not().and(asked.or(Truth.of(tab.wantsTwoFactors)));
	}

	private static Truth consent(Tab tab, Person person) {
		if (tab.client == null || tab.stop == Stop.CONSENT) {
			return Truth.NO;
		}
		if (tab.client.device() || !tab.client.thirdParty()) {
			return Truth.of(tab.client.device());
		}
		// A reset forgets every consent.
		return (tab.newPassword != null) ? Truth.YES : person.consentsTo(tab.client, tab.resource).not();
	}

}
