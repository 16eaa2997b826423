package dev.authstarter.test;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.session.internal.Assurance;

import org.springframework.util.Assert;

/**
 * Give this to {@link AuthRequests} to say when and how a session's holder signed in, for
 * testing {@code @StepUp} and multi-factor rules:
 *
 * <pre>
 * AuthRequests.session(user, SignedIn.justNow().withSecondFactor())
 * </pre>
 */
public final class SignedIn {

	private final Duration age;

	private final List<String> amr;

	private SignedIn(Duration age, List<String> amr) {
		this.age = age;
		this.amr = amr;
	}

	/** By password, at the time of the application's clock. */
	public static SignedIn justNow() {
		return ago(Duration.ZERO);
	}

	/** By password, that long before the time of the application's clock. */
	public static SignedIn ago(Duration age) {
		Assert.isTrue(!age.isNegative(), "A sign-in cannot lie in the future");
		return new SignedIn(age, List.of(Assurance.PASSWORD));
	}

	/** Replaces the {@code amr} values, such as with {@code email}. */
	public SignedIn by(String... amr) {
		return new SignedIn(this.age, List.of(amr));
	}

	/**
	 * With an authenticator app's code as well, which adds {@code otp} and {@code mfa}.
	 */
	public SignedIn withSecondFactor() {
		return new SignedIn(this.age,
				Stream.concat(this.amr.stream(), Stream.of(Assurance.ONE_TIME_CODE, Assurance.MFA))
					.distinct()
					.toList());
	}

	Assurance at(Instant now) {
		return new Assurance(now.minus(this.age).getEpochSecond(), this.amr);
	}

}
