package dev.authstarter.client;

import java.util.Optional;

import dev.authstarter.session.Session;
import jakarta.servlet.http.HttpServletRequest;

/**
 * A completed sign-in at the issuer, as passed to the {@link ClientSignInHandler}. Only
 * the starter implements it.
 */
public interface ClientSignIn {

	/** The new session, verified. */
	Session<?> session();

	/** The session that the browser has now. */
	Optional<Session<?>> current();

	/**
	 * The current session, only if it started this sign-in with a same-origin POST. Use
	 * this to link accounts, since any site can make a browser start a sign-in with a
	 * GET.
	 */
	Optional<Session<?>> startedBy();

	/** The request to the callback. */
	HttpServletRequest request();

}
