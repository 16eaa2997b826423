package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;

/**
 * How somebody signed in. A sign-in has several steps, and may count from any of them.
 *
 * @param twoFactors whether a second factor or a passkey was shown
 * @param social whether it began at another site, whose users may add no passkey
 */
record AuthenticationEvidence(Person person, Instant began, Instant ended, Expectation twoFactors,
		Expectation byPasskey, boolean social) {

	private static final Duration RECENT = Duration.ofMinutes(10);

	Expectation recent(Instant now) {
		return Expectation.lasts(now, this.began.plus(RECENT), this.ended.plus(RECENT));
	}

	AuthenticationEvidence until(Instant now) {
		return new AuthenticationEvidence(this.person, this.began, now, this.twoFactors, this.byPasskey, this.social);
	}

	AuthenticationEvidence withSecondFactor(Expectation passed, Expectation wasPasskey) {
		return new AuthenticationEvidence(this.person, this.began, this.ended, passed, this.byPasskey.or(wasPasskey),
				this.social);
	}

	/** For two proofs of one person, of which the server may take either. */
	AuthenticationEvidence either(AuthenticationEvidence other) {
		return new AuthenticationEvidence(this.person, this.began.isBefore(other.began) ? this.began : other.began,
				this.ended.isAfter(other.ended) ? this.ended : other.ended, this.twoFactors.either(other.twoFactors),
				this.byPasskey.either(other.byPasskey), this.social);
	}

}
