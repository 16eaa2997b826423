package dev.authstarter.session.internal;

import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.FactorGrantedAuthority;

/** Maps {@code amr} values to Spring Security's factor authorities. */
public final class FactorAuthorities {

	public static final String MFA = "FACTOR_MFA";

	private static final String ONE_TIME_CODE = "FACTOR_OTP";

	private static final Map<String, String> BY_METHOD = Map.of(Assurance.PASSWORD,
			FactorGrantedAuthority.PASSWORD_AUTHORITY, Assurance.EMAIL, FactorGrantedAuthority.OTT_AUTHORITY,
			Assurance.SMS, FactorGrantedAuthority.OTT_AUTHORITY, Assurance.FEDERATED,
			FactorGrantedAuthority.AUTHORIZATION_CODE_AUTHORITY, Assurance.SYNCED_PASSKEY,
			FactorGrantedAuthority.WEBAUTHN_AUTHORITY, Assurance.DEVICE_PASSKEY,
			FactorGrantedAuthority.WEBAUTHN_AUTHORITY, Assurance.ONE_TIME_CODE, ONE_TIME_CODE, Assurance.MFA, MFA);

	private static final Set<String> SECOND = Set.of(MFA, ONE_TIME_CODE, FactorGrantedAuthority.WEBAUTHN_AUTHORITY);

	private FactorAuthorities() {
	}

	/**
	 * All are dated at the sign-in, so a factor that was passed later appears older than
	 * it is, never newer.
	 */
	static Stream<GrantedAuthority> of(Assurance assurance) {
		return assurance.amr()
			.stream()
			.filter(BY_METHOD::containsKey)
			.map(BY_METHOD::get)
			.distinct()
			.map((name) -> FactorGrantedAuthority.withAuthority(name)
				.issuedAt(Instant.ofEpochSecond(assurance.authTime()))
				.build());
	}

	public static boolean isKnown(String authority) {
		return BY_METHOD.containsValue(authority);
	}

	public static boolean isSecondFactor(String authority) {
		return SECOND.contains(authority);
	}

}
