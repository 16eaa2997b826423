package dev.authstarter.session.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.token.internal.SignedClaims;
import tools.jackson.databind.JsonNode;

/**
 * When and how a session's user authenticated: OpenID Connect's {@code auth_time} and
 * {@code amr}.
 *
 * @param authTime epoch seconds; zero if the session was created without a sign-in
 * @param amr the authentication methods, with RFC 8176's names where it defines one
 */
public record Assurance(long authTime, List<String> amr) {

	/** Unknown time and methods, which satisfies neither a maximum age nor MFA. */
	public static final Assurance NONE = new Assurance(0, List.of());

	/** In {@code amr}, and the only value of {@code acr}. */
	public static final String MFA = "mfa";

	public static final String PASSWORD = "pwd";

	public static final String EMAIL = "email";

	public static final String SMS = "sms";

	/** A sign-in at an external identity provider. */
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

	/** Whether a passkey or one-time code was used, even as the only factor. */
	public boolean includesEnrolledFactor() {
		return !Collections.disjoint(this.amr, SECOND_FACTORS);
	}

	/** For an impersonated session, which must never count as a recent sign-in. */
	public Assurance withoutAuthTime() {
		return new Assurance(0, this.amr);
	}

	/** Adds a second factor. That makes it MFA only if a sign-in came before. */
	public Assurance withFactor(String factor) {
		boolean signedIn = this.authTime > 0 || !SECOND_FACTORS.containsAll(this.amr);
		Stream<String> more = signedIn ? Stream.of(factor, MFA) : Stream.of(factor);
		return new Assurance(this.authTime, Stream.concat(this.amr.stream(), more).distinct().toList());
	}

	/**
	 * For a change of subject: a second factor counts only for the subject that owns it.
	 */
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
