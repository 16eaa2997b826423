package dev.authstarter.account;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * Deletes, exports, blocks and unlocks accounts.
 *
 * <pre class="code">
 * void closeAccount(User user) {
 *     this.accounts.delete(user.accountId());
 * }
 * </pre>
 * <p>
 * An account is a subject, and whatever is stored about it: by built-in features (even
 * those that are now switched off) and by every {@link AccountData} bean. Without a
 * {@link dev.authstarter.signin.SignInHandler SignInHandler}, a user has a subject for
 * each provider, and all subjects with the same verified address are one account.
 * <p>
 * <strong>These methods do not check who calls them,</strong> except that only
 * {@link #findBlock} is allowed during an impersonation. They throw
 * {@link dev.authstarter.store.StoreUnavailableException StoreUnavailableException} if
 * the store is unavailable, and {@link UnsupportedOperationException} with
 * {@code auth.store.type: none}.
 * <p>
 * Inject this bean. It does not exist if {@code auth.client.issuer} is set. Only the
 * starter implements it.
 */
public interface Accounts {

	/**
	 * Revokes the account's sessions and deletes its data. If the call fails, repeat it.
	 * The user can sign in again and get a new account, unless this one is blocked.
	 * <p>
	 * <strong>Call this whenever you delete a user.</strong> Otherwise their passkey
	 * remains an MFA factor of the subject, and a password that you later add to the
	 * {@link dev.authstarter.provider.password.PasswordStore PasswordStore} makes the
	 * passkey sign in again.
	 * <p>
	 * A password belongs to an email address. It is kept while another subject signs in
	 * with it.
	 * @param subject the account's subject
	 * @param addresses its verified email addresses and phone numbers. They are needed
	 * only if the user has not signed in since release 0.2.0, as after an import of their
	 * password
	 * @throws IllegalArgumentException if the subject is blank or an address is malformed
	 */
	void delete(String subject, String... addresses);

	/**
	 * Returns the account's data, ready to be serialised as JSON. It contains no secrets
	 * or hashes from the starter.
	 * <p>
	 * The starter's keys are {@code sessions} and {@code factors} and, if there is such
	 * data, {@code identities}, {@code passwords}, {@code confirmedEmails},
	 * {@code consents}, {@code providerTokens}, {@code ssoSessions}, {@code history},
	 * {@code block}, {@code unfinishedEmail}, {@code connection}, {@code scimUsers} and
	 * {@code consoleAuthorityHeldAt}. Each {@link AccountData#export} adds its own keys.
	 * If the account has more subjects, {@code otherSubjects} has the same for each of
	 * them.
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

	/**
	 * Clears an account's rate limits for passwords, codes, authenticator apps and
	 * messages. The limits of IP addresses stay, and so does a block.
	 * @param address an email address, a phone number in international format, a user
	 * name or a subject
	 */
	void unlock(String address);

}
