package dev.authstarter.internal.http;

import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.security.web.savedrequest.RequestCache;
import org.springframework.security.web.savedrequest.SavedRequest;

/** Reads the request that Spring Security saved when it began a login. */
public final class SavedRequests {

	private SavedRequests() {
	}

	/**
	 * Removes the saved request, and returns its path and query if it was a GET. Its
	 * origin is dropped, because that came from the request's headers.
	 */
	public static Optional<String> takeTarget(RequestCache cache, HttpServletRequest request,
			HttpServletResponse response) {
		SavedRequest saved = cache.getRequest(request, response);
		if (saved == null) {
			return Optional.empty();
		}
		cache.removeRequest(request, response);
		return Optional.of(saved)
			.filter((found) -> "GET".equals(found.getMethod()))
			.map((found) -> found.getRedirectUrl()
				.replaceFirst("^https?://[^/]*", "")
				.replaceFirst("[?&]continue$", ""));
	}

}
