package dev.authstarter.session.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.token.internal.SignedClaims;
import tools.jackson.databind.JsonNode;

/**
 * When and how a session's holder proved who they are.
 *
 * @param authTime epoch seconds; zero if no sign-in began the session
 * @param amr the methods, by RFC 8176's names where it has one
 */
public record Assurance(long authTime, List<String> amr) {

	/** Of a session that tells neither: it is not recent, and has one factor. */
	public static final Assurance NONE = new Assurance(0, List.of());

	/** In {@code amr}, and the only value of {@code acr}. */
	public static final String MFA = "mfa";

	public static final String PASSWORD = "pwd";

	public static final String EMAIL = "email";

	public static final String SMS = "sms";

	/** Another server signed the person in. */
	public static final String FEDERATED = "fed";

	/** An authenticator app's code, or a recovery code. */
	public static final String ONE_TIME_CODE = "otp";

	public static final String SYNCED_PASSKEY = "swk";

	public static final String DEVICE_PASSKEY = "hwk";

	private static final Set<String> SECOND_FACTORS = Set.of(MFA, ONE_TIME_CODE, SYNCED_PASSKEY, DEVICE_PASSKEY);

	public Assurance {
		amr = List.copyOf(amr);
	}

	public static Assurance of(SignedClaims claims) {
		long authTime = claims.get("auth_time").isNumber() ? claims.seconds("auth_time") : 0;
		List<String> amr = claims.get("amr")
			.valueStream()
			.filter(JsonNode::isString)
			.map(JsonNode::stringValue)
			.toList();
		return (authTime == 0 && amr.isEmpty()) ? NONE : new Assurance(authTime, amr);
	}

	public boolean hasSecondFactor() {
		return this.amr.contains(MFA);
	}

	/** Also true where no sign-in came before the factor, and so it is the only one. */
	public boolean includesEnrolledFactor() {
		return !Collections.disjoint(this.amr, SECOND_FACTORS);
	}

	/**
	 * For a session of somebody who did not sign in themselves, which is never recent.
	 */
	public Assurance withoutAuthTime() {
		return new Assurance(0, this.amr);
	}

	/** With no sign-in before it, a factor is still only one. */
	public Assurance withFactor(String factor) {
		boolean signedIn = this.authTime > 0 || !SECOND_FACTORS.containsAll(this.amr);
		Stream<String> more = signedIn ? Stream.of(factor, MFA) : Stream.of(factor);
		return new Assurance(this.authTime, Stream.concat(this.amr.stream(), more).distinct().toList());
	}

	/** A factor counts only for the subject that passed it. */
	public Assurance withoutSecondFactors() {
		return new Assurance(this.authTime,
				this.amr.stream().filter((method) -> !SECOND_FACTORS.contains(method)).toList());
	}

	public void addClaimsTo(Map<String, Object> claims) {
		if (this.authTime > 0) {
			claims.put("auth_time", this.authTime);
		}
		if (!this.amr.isEmpty()) {
			claims.put("amr", this.amr);
		}
		if (hasSecondFactor()) {
			claims.put("acr", MFA);
		}
	}

}
