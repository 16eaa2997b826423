package dev.authstarter.session.internal.cookie;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** A browser's session cookies, whether issued locally or in the client role. */
public interface CookieSessions {

	boolean isPresent(HttpServletRequest request);

	/** The name of the session cookie; empty if this application sets none. */
	default Optional<String> cookieName() {
		return Optional.empty();
	}

	/** The tokens among which is that of the cookie session that {@link #read} found. */
	List<String> tokens(HttpServletRequest request);

	/**
	 * Verifies the cookie and, if {@code renew} is set, renews it when due.
	 * @throws StoreUnavailableException if the session cannot be checked
	 */
	Result read(HttpServletRequest request, boolean renew);

	/** Revokes the request's session, bearer or cookie, and clears the cookies. */
	void signOut(HttpServletRequest request, HttpServletResponse response);

	/** Replaces the request's session; empty if that is not allowed. */
	Optional<RequestSession> replace(Object record, HttpServletRequest request, HttpServletResponse response);

	/**
	 * A cookie's session, and a cookie update to apply just before the response is
	 * committed.
	 */
	record Result(@Nullable VerifiedSession<?> session, @Nullable Consumer<HttpServletResponse> update) {

		public static final Result NONE = new Result(null, null);

	}

}
