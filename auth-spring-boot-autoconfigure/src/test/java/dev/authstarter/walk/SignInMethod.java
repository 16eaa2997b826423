package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;

/** A way of proving the first factor. */
enum SignInMethod {

	LINK(Coverage.LINK), CODE(Coverage.CODE), PASSWORD(Coverage.PASSWORD), SOCIAL(Coverage.SOCIAL),
	PASSKEY(Coverage.PASSKEY), RESET(Coverage.RESET), OWN_LOGIN(Coverage.OWN_LOGIN);

	final Coverage success;

	SignInMethod(Coverage success) {
		this.success = success;
	}

	/** Whether what was mailed at that time is still good. */
	Expectation lasts(Instant sent, Instant now) {
		Instant end = sent.plus(Duration.ofMinutes(15));
		return switch (this) {
			case LINK, CODE -> Expectation.lasts(now, end, end);
			// Its code has been typed already, and only the new password is missing.
			case RESET -> Expectation.lasts(now, end, Instant.MAX);
			default -> Expectation.YES;
		};
	}

}
