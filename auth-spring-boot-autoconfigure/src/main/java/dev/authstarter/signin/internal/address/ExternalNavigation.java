package dev.authstarter.signin.internal.address;

import java.util.Objects;

import dev.authstarter.internal.http.Requests;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;

/**
 * Detects a navigation with no initiating page, such as a link opened from a mail client.
 * Anybody can send such a link, so it is treated as cross-site.
 */
public final class ExternalNavigation {

	private ExternalNavigation() {
	}

	/**
	 * On plain http and behind a service worker, Fetch Metadata is missing or misleading,
	 * so the referrer decides.
	 */
	private static boolean hasNoInitiator(HttpServletRequest request) {
		if (Requests.isPost(request)) {
			return false;
		}
		String site = request.getHeader("Sec-Fetch-Site");
		if ("none".equals(site)) {
			return true;
		}
		// A service worker's fetch is same-origin, wherever the navigation came from.
		boolean throughWorker = "empty".equals(request.getHeader("Sec-Fetch-Dest"))
				&& request.getHeader("Sec-Fetch-Mode") != null;
		return (site == null || throughWorker) && Requests.isNavigation(request)
				&& request.getHeader(HttpHeaders.REFERER) == null && request.getHeader(HttpHeaders.ORIGIN) == null;
	}

	/**
	 * Applies to browsers only: an API client that accepts HTML does not follow mailed
	 * links.
	 */
	public static boolean matches(HttpServletRequest request) {
		return hasNoInitiator(request)
				&& (request.getHeader("Sec-Fetch-Site") != null || Requests.isBrowserNavigation(request)
						|| Objects.toString(Requests.userAgent(request)).startsWith("Mozilla/"));
	}

}
