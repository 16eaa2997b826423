package dev.authstarter.account;

import java.util.Map;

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

}
