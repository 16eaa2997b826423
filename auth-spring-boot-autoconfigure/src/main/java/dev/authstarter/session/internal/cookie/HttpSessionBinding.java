package dev.authstarter.session.internal.cookie;

import dev.authstarter.session.internal.VerifiedSession;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * Tells the application's {@code HttpSession} that the browser's user has changed. The
 * starter's security filters put one on each request. Without one, the next request that
 * passes those filters notices the change.
 */
public interface HttpSessionBinding {

	/** The name of the request attribute. */
	String ATTRIBUTE = HttpSessionBinding.class.getName();

	static HttpSessionBinding of(HttpServletRequest request) {
		return (request.getAttribute(ATTRIBUTE) instanceof HttpSessionBinding binding) ? binding
				: new HttpSessionBinding() {
				};
	}

	/** The response sets the cookie of a new sign-in. */
	default void signedIn(String subject, HttpServletRequest request, HttpServletResponse response) {
	}

	/**
	 * The response sets the cookie of a session that the application has replaced.
	 * @param old null if the request had no session
	 */
	default void replaced(@Nullable VerifiedSession<?> old, VerifiedSession<?> replacement, HttpServletRequest request,
			HttpServletResponse response) {
	}

	/** The browser's session has been revoked and its cookie cleared. */
	default void signedOut(HttpServletRequest request, HttpServletResponse response) {
	}

	/**
	 * Spring Security's logout has begun. Its handlers may still read the
	 * {@code HttpSession}, and its configuration decides whether that is invalidated.
	 */
	default void leaveToLogoutHandlers() {
	}

	/** Lets an {@code HttpSession} that the logout handlers keep become anonymous. */
	default void release(HttpServletRequest request) {
	}

}
