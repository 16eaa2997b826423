package dev.authstarter.signin;

import java.util.List;
import java.util.Optional;

/**
 * A sign-in that the {@link SignInHandler} has accepted and that has no session yet, as a
 * {@link SignInStep} sees it:
 *
 * <pre class="code">
 * public boolean required(PendingSignIn signIn) {
 *     return signIn.properties(User.class).filter(User::isAdmin).isPresent();
 * }
 * </pre>
 *
 * Only the starter implements it.
 */
public interface PendingSignIn {

	/** The subject that the session will have. */
	String subject();

	/** The record that the session will have, if it is of the given type. */
	<T> Optional<T> properties(Class<T> type);

	/** The identity that signed in, without its tokens. */
	Identity identity();

	/** The OAuth client that the sign-in is for, in the issuer role. */
	Optional<String> clientId();

	/** The authentication methods used so far (RFC 8176), with {@code mfa} after MFA. */
	List<String> amr();

	/** Whether single sign-on reused an earlier authentication. */
	boolean remembered();

}
