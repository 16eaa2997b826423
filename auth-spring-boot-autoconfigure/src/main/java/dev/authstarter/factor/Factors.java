package dev.authstarter.factor;

import java.util.List;

import dev.authstarter.store.StoreUnavailableException;

/**
 * Lists and removes a user's factors, for example at a support desk: <pre
 * class="code">factors.remove(subject, factors.list(subject).get(0).id());</pre> The bean
 * exists if passkeys, MFA or the account page are on. Only the starter implements it.
 * <p>
 * With the built-in session type, the subjects of one address share their factors, so a
 * removal applies to all of them.
 * <p>
 * Removing a factor revokes no session. Each method throws
 * {@link StoreUnavailableException} if the store is unavailable.
 */
public interface Factors {

	/**
	 * The passkeys, the authenticator app and the recovery codes of a session's subject.
	 * Empty for an unknown subject.
	 */
	List<Factor> list(String subject);

	/**
	 * Removes one factor. MFA is off for the user once neither an authenticator app nor a
	 * required passkey is left.
	 * @return whether the subject had the factor
	 */
	boolean remove(String subject, String factorId);

	/**
	 * Removes everything that is stored about the subject's factors.
	 * @return how many factors {@link #list} would have returned
	 */
	int removeAll(String subject);

}
