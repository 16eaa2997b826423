package dev.authstarter.web;

import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;

/**
 * Inject this to follow a {@code redirect_to} value in a controller of your own, as at
 * the end of onboarding:
 *
 * <pre>
 * return redirects.to(target);
 * </pre>
 *
 * Only the starter implements it.
 */
public interface Redirects {

	/**
	 * The absolute URL of a local path or of a page on an allowed origin. For any other
	 * target, or none, it is that of {@code auth.session.default-redirect}.
	 */
	String safeUrl(@Nullable String target);

	/** A 303 response that leads to {@link #safeUrl}. */
	default ResponseEntity<Void> to(@Nullable String target) {
		return ResponseEntity.status(HttpStatus.SEE_OTHER).header(HttpHeaders.LOCATION, safeUrl(target)).build();
	}

}
