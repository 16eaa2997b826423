package dev.authstarter.web.internal.security;

import java.util.List;
import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.security.access.AccessDeniedException;

/**
 * The {@code WWW-Authenticate} challenge of a request to an API for OAuth clients (RFC
 * 6750 §3). A {@link SessionRequestInterceptor} marks such a request by setting
 * {@link #ATTRIBUTE}, and its client then gets protocol errors instead of pages.
 */
public interface BearerChallenge {

	String ATTRIBUTE = BearerChallenge.class.getName();

	/** RFC 6750 §3.1. */
	String INSUFFICIENT_SCOPE = "insufficient_scope";

	static Optional<BearerChallenge> of(HttpServletRequest request) {
		return Optional.ofNullable((BearerChallenge) request.getAttribute(ATTRIBUTE));
	}

	/** Makes the response a 403 that asks for these scopes. */
	void requireScopes(List<String> scopes);

	/** Asks for the scopes whose absence caused a denial, and returns whether any did. */
	boolean requireScopesOf(AccessDeniedException denial);

}
