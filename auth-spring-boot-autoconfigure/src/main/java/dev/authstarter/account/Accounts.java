package dev.authstarter.account;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * Deletes or exports everything that is stored about a subject, for example to close an
 * account or to answer a data request.
 *
 * <pre class="code">
 * void closeAccount(User user) {
 *     this.accounts.delete(user.accountId());
 *     this.users.deleteById(user.accountId());
 * }
 * </pre>
 * <p>
 * Both methods cover the subject's sessions, the data of built-in features (even features
 * that are now switched off) and every {@link AccountData} bean. They throw
 * {@link dev.authstarter.store.StoreUnavailableException StoreUnavailableException} if
 * the store is unavailable, and {@link UnsupportedOperationException} with
 * {@code auth.store.type:
 * none}.
 * <p>
 * Inject this bean. It does not exist if {@code auth.client.issuer} is set. Only the
 * starter implements it.
 */
public interface Accounts {

	/**
	 * Revokes the subject's sessions and deletes its data. If the call fails, repeat it.
	 * Deletion does not stop the user from signing in again and getting a new account.
	 * <p>
	 * <strong>Call this whenever you delete a user.</strong> Otherwise their passkey
	 * remains an MFA factor of the subject, and a password that you later add to the
	 * {@link dev.authstarter.provider.password.PasswordStore PasswordStore} makes the
	 * passkey sign in again.
	 * <ul>
	 * <li>One call deletes one subject. Without a
	 * {@link dev.authstarter.signin.SignInHandler SignInHandler}, a user has a subject
	 * for each provider, so delete each of them. The factors that those subjects share
	 * are kept while the email address still has a password, a social provider's subject,
	 * or another subject that has used the factors.
	 * {@link dev.authstarter.factor.Factors#removeAll Factors.removeAll} removes them at
	 * once.</li>
	 * <li>A password belongs to an email address. If your {@code SignInHandler} gives
	 * that address several subjects, the password is deleted with the first of them,
	 * unless another of them is signed in.</li>
	 * <li>Nothing is deleted from your own {@code PasswordStore} bean. If your
	 * {@code SignInHandler} chooses the subject, a password that was last used under
	 * release 0.2.0 or earlier cannot be found either. In both cases, also call
	 * {@link dev.authstarter.provider.password.PasswordStore#delete PasswordStore.delete}
	 * with the email address.</li>
	 * </ul>
	 */
	void delete(String subject);

	/**
	 * Returns the subject's data, ready to be serialised as JSON. It contains no secrets
	 * or hashes from the starter.
	 * <p>
	 * The starter's keys are {@code sessions} and {@code factors} and, if there is such
	 * data, {@code passwords}, {@code confirmedEmails}, {@code consents},
	 * {@code providerTokens} and {@code ssoSessions}. Each {@link AccountData#export}
	 * adds its own keys.
	 * @throws IllegalStateException if two beans export the same key
	 */
	Map<String, Object> export(String subject);

	/**
	 * Blocks the account until {@link #unblock} is called. Its sessions and tokens are
	 * revoked, and it cannot sign in or be given a session in any way. If the call fails,
	 * repeat it.
	 * <p>
	 * Blocking a blocked account replaces the block's reason and end.
	 * @param subject the subject, who need not have signed in yet
	 * @param reason a note for your staff of at most 500 characters, which the user is
	 * never shown
	 * @throws IllegalArgumentException if the subject or reason is blank, or the reason
	 * is too long
	 */
	void block(String subject, String reason);

	/**
	 * Blocks the account as {@link #block(String, String)} does, for a limited time.
	 * @param until the first instant at which the account may sign in again
	 * @throws IllegalArgumentException also if {@code until} is not in the future
	 */
	void block(String subject, String reason, Instant until);

	/**
	 * Lifts the account's block, if it has one. The sessions that the block revoked do
	 * not come back.
	 */
	void unblock(String subject);

	/** Returns the block that applies to the subject now, or empty if there is none. */
	Optional<AccountBlock> findBlock(String subject);

}
