package dev.authstarter.provider.springsecurity;

import java.util.Optional;

import dev.authstarter.signin.Identity;

/**
 * Looks up the users of a {@code spring-security} provider, to sign them in by another
 * method or to revoke their sessions.
 *
 * <pre class="code">
 * void disable(String username) {
 *     this.table.disable(username);
 *     this.users.findSubject("login", username).ifPresent(this.sessions::revokeAll);
 * }
 * </pre>
 * <p>
 * Inject this bean. A lookup throws
 * {@link dev.authstarter.store.StoreUnavailableException StoreUnavailableException} if
 * the user store does not answer, and {@link IllegalArgumentException} if no
 * {@code spring-security} provider has the given name. Only the starter implements this
 * interface.
 */
public interface SpringSecurityUsers {

	/**
	 * Returns the session record for an identity, as the starter chooses it when there is
	 * no {@link dev.authstarter.signin.SignInHandler SignInHandler}.
	 * @param identity the identity that the handler was given
	 * @return the record, or empty if the identity is from another type of provider
	 */
	Optional<UserDetailsSession> findSession(Identity identity);

	/**
	 * Returns the session record for a user, without checking a password. A
	 * {@code SignInHandler} can return it for a user who has signed in by another method,
	 * and who then has the same MFA factors as after a password.
	 * @param provider the name of a {@code spring-security} provider
	 * @param username any name that the user store accepts
	 * @return the record, or empty if the user is disabled, locked, expired or unknown,
	 * or if several stores have different users of that name
	 */
	Optional<UserDetailsSession> findSession(String provider, String username);

	/**
	 * Returns the subject of a user's {@link UserDetailsSession}, which
	 * {@link dev.authstarter.session.Sessions Sessions},
	 * {@link dev.authstarter.account.Accounts Accounts} and
	 * {@link dev.authstarter.factor.Factors Factors} take. It also finds a disabled user.
	 * Call it before you delete or rename the user.
	 * @param provider the name of a {@code spring-security} provider
	 * @param username any name that the user store accepts
	 * @return the subject, or empty if the user is unknown
	 */
	Optional<String> findSubject(String provider, String username);

}
