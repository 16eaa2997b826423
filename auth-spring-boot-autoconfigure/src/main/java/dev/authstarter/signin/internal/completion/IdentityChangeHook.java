package dev.authstarter.signin.internal.completion;

import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.StoredIdentity;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Lets a feature finish an interrupted change of a user's identity before the handler
 * sees it. The application may know only the new identity by then, and would create a
 * second account for the old one.
 */
public interface IdentityChangeHook {

	/**
	 * Called with an identity that a provider has just authenticated.
	 * @return the authentication with which the sign-in continues
	 */
	AuthenticationResult beforeSignIn(AuthenticationResult authentication, Provider provider,
			HttpServletRequest request);

	/**
	 * Called before an identity is reused that was stored with a passkey or a session.
	 * @return true if it has been replaced, so that it must be read again
	 */
	boolean replaceIfOutdated(StoredIdentity identity, HttpServletRequest request);

}
