package dev.authstarter.factor;

import java.util.List;

import dev.authstarter.store.StoreUnavailableException;

/**
 * Lists and removes a user's passkeys and MFA factors, for example when a user who has
 * lost their phone contacts support.
 *
 * <pre class="code">
 * void resetMfa(String subject) {
 *     this.factors.removeAll(subject);
 *     this.sessions.revokeAll(subject);
 * }
 * </pre>
 * <p>
 * <strong>Verify the identity of whoever is asking first.</strong> These methods perform
 * no authorization check.
 * <ul>
 * <li>Removing a factor revokes no session. Call
 * {@link dev.authstarter.session.Sessions#revokeAll Sessions.revokeAll} as well if the
 * account may be compromised.</li>
 * <li>Each removal publishes a {@link FactorChangedEvent} and sends the user a security
 * notice.</li>
 * <li>With {@link dev.authstarter.session.IdentitySession IdentitySession}, the subjects
 * of one email address share their factors, so a removal applies to all of them.</li>
 * <li>Each method throws {@link StoreUnavailableException} if the store is
 * unavailable.</li>
 * </ul>
 * <p>
 * Inject this bean. It exists if passkeys, MFA or the account page are on. Only the
 * starter implements it.
 *
 * @see dev.authstarter.factor
 */
public interface Factors {

	/**
	 * Returns the subject's passkeys, TOTP authenticator app and recovery codes, or an
	 * empty list for an unknown subject.
	 */
	List<Factor> list(String subject);

	/**
	 * Removes one factor, even the user's last. MFA is off for the user once neither a
	 * TOTP authenticator app nor a required passkey is left. If the application requires
	 * MFA, a user without any factor enrols a new factor at their next sign-in.
	 * @param subject the user's subject
	 * @param factorId the factor's {@linkplain Factor#id() id}
	 * @return whether the subject had this factor
	 */
	boolean remove(String subject, String factorId);

	/**
	 * Removes all of the subject's factors and everything that is stored about them. That
	 * includes the index of its identities, which the next sign-in writes again. To
	 * delete an account, use {@link dev.authstarter.account.Accounts#delete
	 * Accounts.delete}.
	 * @return the number of factors that were removed, counted as {@link #list} counts
	 * them
	 */
	int removeAll(String subject);

}
