package dev.authstarter.client;

import java.util.Optional;

import dev.authstarter.session.Session;
import jakarta.servlet.http.HttpServletRequest;

/**
 * A return from the issuer, as the {@link ClientSignInHandler} gets it. Only the starter
 * implements it.
 */
public interface ClientSignIn {

	/** The new session, verified. */
	Session<?> session();

	/** The session that the browser has now. */
	Optional<Session<?>> current();

	/**
	 * The current session, only if it asked for this sign-in with a same-origin POST.
	 * Link accounts by this: any site can make a browser start a sign-in with a GET.
	 */
	Optional<Session<?>> startedBy();

	/** The request to the callback. */
	HttpServletRequest request();

}
