package dev.authstarter.account;

import java.util.Map;

/**
 * Inject this to delete or export what is stored about a subject: <pre>
 * void closeAccount(User user) {
 *     accounts.delete(user.id());
 *     users.deleteById(user.id());
 * }
 * </pre>
 *
 * It covers the subject's sessions and every {@link AccountData} bean, including those of
 * built-in features that are switched off. Both methods throw
 * {@code StoreUnavailableException} if the store does not answer, and
 * {@link UnsupportedOperationException} with {@code auth.store.type: none}. There is no
 * such bean in the client role. Only the starter implements it.
 */
public interface Accounts {

	/**
	 * Revokes the subject's sessions and deletes its data. After a failure, call it
	 * again. It does not stop the person from signing in again as a new account.
	 * <p>
	 * It does not delete from your own {@code PasswordStore}, and cannot find a password
	 * that was last used under 0.2.0 or earlier if your handler chooses the subject. Call
	 * {@code PasswordStore.delete} with the address for those.
	 */
	void delete(String subject);

	/**
	 * The subject's data, ready to be written as JSON: its sessions under
	 * {@code sessions}, and the entries of each {@link AccountData#export}.
	 * @throws IllegalStateException if two beans export the same key
	 */
	Map<String, Object> export(String subject);

}
