package dev.authstarter.web;

import org.jspecify.annotations.Nullable;

/**
 * Inject this to follow a {@code redirect_to} value in a controller of your own, as at
 * the end of onboarding:
 *
 * <pre>
 * return "redirect:" + redirects.safeUrl(redirectTo);
 * </pre>
 */
@FunctionalInterface
public interface Redirects {

	/**
	 * The absolute URL of a local path or of a page on an allowed origin. For any other
	 * target, or none, it is that of {@code auth.session.default-redirect}.
	 */
	String safeUrl(@Nullable String target);

}
