package dev.authstarter.session;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A verified session: the session record together with its id, subject, expiry and
 * authentication details.
 *
 * <pre class="code">
 * &#64;GetMapping("/api/expiry")
 * Instant expiry(&#64;AuthSession Session&lt;User&gt; session) {
 *     return session.expiresAt();
 * }
 * </pre>
 * <p>
 * Only the starter implements this interface.
 *
 * @param <T> the type of the session record
 */
public interface Session<T> {

	/** Returns the name of the session type, as given in {@link SessionType#value()}. */
	String type();

	/** Returns the session record. */
	T properties();

	/**
	 * Returns the {@linkplain SessionSubject subject}: the user or other principal that
	 * the session belongs to, and the token's {@code sub} claim.
	 */
	String subject();

	/**
	 * Returns the session id, which {@link Sessions#revoke} takes. The id is not a
	 * secret, and renewal does not change it. It is the empty string if the token has no
	 * {@code sid} claim, as with a token from OpenAuth.
	 */
	String id();

	/**
	 * Returns when the current token expires. Renewal issues a token with a later expiry.
	 */
	Instant expiresAt();

	/**
	 * Returns when the user signed in: the token's {@code auth_time} claim. Renewal does
	 * not change it. {@link StepUp#maxAge()} describes the value after a social sign-in.
	 * @return the time, or empty if the session was created without a sign-in, was moved
	 * to another user's subject by {@link SessionContext#replace}, or was issued by a
	 * server or an earlier release that did not record the time
	 */
	default Optional<Instant> authTime() {
		return Optional.empty();
	}

	/**
	 * Returns how the user signed in: the token's {@code amr} claim (RFC 8176). Each of
	 * these values also gives the session a Spring Security
	 * {@code FactorGrantedAuthority}.
	 * <table class="striped">
	 * <caption>Authentication methods</caption>
	 * <tr>
	 * <th>Value</th>
	 * <th>The user signed in with</th>
	 * <th>Authority</th>
	 * </tr>
	 * <tr>
	 * <td>{@code pwd}</td>
	 * <td>A password</td>
	 * <td>{@code FACTOR_PASSWORD}</td>
	 * </tr>
	 * <tr>
	 * <td>{@code email}, {@code sms}</td>
	 * <td>A magic link or one-time code</td>
	 * <td>{@code FACTOR_OTT}</td>
	 * </tr>
	 * <tr>
	 * <td>{@code fed}</td>
	 * <td>An external identity provider, such as Google</td>
	 * <td>{@code FACTOR_AUTHORIZATION_CODE}</td>
	 * </tr>
	 * <tr>
	 * <td>{@code swk}, {@code hwk}</td>
	 * <td>A synced or a device-bound passkey</td>
	 * <td>{@code FACTOR_WEBAUTHN}</td>
	 * </tr>
	 * <tr>
	 * <td>{@code otp}</td>
	 * <td>A TOTP code or a recovery code</td>
	 * <td>{@code FACTOR_OTP}</td>
	 * </tr>
	 * <tr>
	 * <td>{@code mfa}</td>
	 * <td>Two factors, or a passkey</td>
	 * <td>{@code FACTOR_MFA}</td>
	 * </tr>
	 * </table>
	 * <p>
	 * Later releases may add values.
	 * @return the methods, or an empty list if they are unknown, as for an API key
	 */
	default List<String> amr() {
		return List.of();
	}

	/**
	 * Returns the subject of the user who is {@linkplain SessionContext#impersonate
	 * impersonating} this session's subject: the {@code sub} of the token's {@code act}
	 * claim (RFC 8693 §4.1). Empty for any other session.
	 */
	default Optional<String> actor() {
		return Optional.empty();
	}

}
