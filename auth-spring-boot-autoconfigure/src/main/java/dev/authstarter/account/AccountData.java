package dev.authstarter.account;

import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * Includes your own data when an account is deleted or exported, or its sessions are
 * revoked. Declare a bean and override the methods that you need.
 *
 * <pre class="code">
 * &#64;Bean
 * AccountData notesData(NoteRepository notes) {
 *     return new AccountData() {
 *
 *         &#64;Override
 *         public void delete(String subject) {
 *             notes.deleteByOwner(subject);
 *         }
 *
 *         &#64;Override
 *         public Map&lt;String, ?&gt; export(String subject) {
 *             return Map.of("notes", notes.findByOwner(subject));
 *         }
 *
 *     };
 * }
 * </pre>
 * <p>
 * Every method does nothing by default. The beans are called in their {@code @Order}, and
 * may depend on {@link dev.authstarter.session.Sessions Sessions}. The caller receives
 * any exception and may repeat the call, so {@link #revoke} and {@link #delete} must be
 * idempotent.
 *
 * @see Accounts
 */
public interface AccountData {

	/**
	 * Invalidates anything that could give the subject a new session without a sign-in,
	 * such as your own remember-me token.
	 * <p>
	 * It is called before the subject's sessions are revoked together: by
	 * {@link dev.authstarter.session.Sessions#revokeAll Sessions.revokeAll},
	 * {@link dev.authstarter.session.Sessions#revokeAllDevices Sessions.revokeAllDevices}
	 * and {@link Accounts#delete}, and when the user resets their password, enables MFA,
	 * removes a passkey or signs out their other devices. If it throws, the other beans
	 * still run and the sessions are still revoked.
	 * @param subject the subject whose sessions are about to be revoked
	 * @param keptSessionId the id of the one session that stays active, or {@code null}
	 * if all are revoked
	 */
	default void revoke(String subject, @Nullable String keptSessionId) {
	}

	/**
	 * Throws to refuse a deletion, for example of an organisation's last owner.
	 * {@link Accounts#delete} calls it on every bean before it changes anything. For a
	 * {@link dev.authstarter.signin.SignInException SignInException}, the account page
	 * shows the message {@code auth.error.<code>}.
	 */
	default void beforeDelete(String subject) {
	}

	/**
	 * Deletes everything that this bean stores about the subject. {@link Accounts#delete}
	 * calls it after revoking the subject's sessions. If it throws, the deletion stops
	 * and later beans are not called. The password and then the MFA factors are deleted
	 * last, so the user can sign in and try again.
	 */
	default void delete(String subject) {
	}

	/**
	 * Returns what this bean stores about the subject, for {@link Accounts#export}. Leave
	 * out secrets and their hashes.
	 * @return values that can be serialised as JSON, under keys that neither the starter
	 * nor another bean uses
	 */
	default Map<String, ?> export(String subject) {
		return Map.of();
	}

	/**
	 * Deletes everything that this bean stores under an email address or phone number,
	 * because its account is being deleted or has moved to another address. It must be
	 * idempotent.
	 * @param address a lower-case email address or a phone number in E.164 format
	 */
	default void deleteAddress(String address) {
	}

	/**
	 * Copies what this bean stores under a subject's email address to its new one. Once
	 * every bean has done so, {@link #deleteAddress} is called with the old address. It
	 * must be idempotent.
	 */
	default void changeEmail(String subject, String oldAddress, String newAddress) {
	}

}
