package dev.authstarter.session.internal.cookie;

import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** How a browser holds its session: our own cookie, or the client role's. */
public interface CookieSessions {

	boolean isPresent(HttpServletRequest request);

	/** The name of the session cookie; empty if this application sets none. */
	default Optional<String> cookieName() {
		return Optional.empty();
	}

	/**
	 * Checks the cookie, and with {@code renew} extends it if that is due.
	 * @throws StoreUnavailableException if it cannot tell
	 */
	Result read(HttpServletRequest request, boolean renew);

	/** Revokes the request's session, bearer or cookie, and clears the cookies. */
	void signOut(HttpServletRequest request, HttpServletResponse response);

	/**
	 * Gives the browser a new session in place of the request's; empty if that one may
	 * not be replaced.
	 */
	Optional<RequestSession> replace(Object record, HttpServletRequest request, HttpServletResponse response);

	/**
	 * The update is a change of cookies, to be made just before the response is
	 * committed.
	 */
	record Result(@Nullable VerifiedSession<?> session, @Nullable Consumer<HttpServletResponse> update) {

		public static final Result NONE = new Result(null, null);

	}

}
