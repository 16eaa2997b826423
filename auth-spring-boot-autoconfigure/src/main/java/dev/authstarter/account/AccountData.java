package dev.authstarter.account;

import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * Declare a bean of this type to have your own data revoked, deleted and exported with an
 * account: <pre>
 * &#64;Bean
 * AccountData notesData(NoteRepository notes) {
 *     return new AccountData() {
 *         public void delete(String subject) {
 *             notes.deleteByOwner(subject);
 *         }
 *         public Map&lt;String, ?&gt; export(String subject) {
 *             return Map.of("notes", notes.findByOwner(subject));
 *         }
 *     };
 * }
 * </pre>
 *
 * Every method does nothing by default. The beans are called in their {@code @Order}, and
 * may depend on {@code Sessions}. If one throws during a revocation, the others still run
 * and the sessions still end. A deletion stops at the first bean that throws. Either way
 * the caller gets the exception and may try again, so both methods must be idempotent.
 *
 * @see Accounts
 */
public interface AccountData {

	/**
	 * Invalidates whatever could give the subject a new session without a sign-in, such
	 * as a remember-me token. Called before the subject's sessions are revoked together:
	 * by {@code Sessions.revokeAll} and {@code revokeAllDevices}, a password reset, a
	 * change of second factors, and "sign out everywhere else".
	 * @param keptSessionId the one session that stays, or {@code null} if none does
	 */
	default void revoke(String subject, @Nullable String keptSessionId) {
	}

	/**
	 * Removes everything that this bean stores about the subject. Called by
	 * {@link Accounts#delete}, after the subject's sessions have ended.
	 */
	default void delete(String subject) {
	}

	/**
	 * What this bean stores about the subject, for {@link Accounts#export}. Leave out
	 * secrets and their hashes.
	 * @return values that can be written as JSON, under keys that no other bean uses
	 */
	default Map<String, ?> export(String subject) {
		return Map.of();
	}

}
