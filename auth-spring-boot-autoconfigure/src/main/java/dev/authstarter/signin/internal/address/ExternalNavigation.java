package dev.authstarter.signin.internal.address;

import java.util.Objects;

import dev.authstarter.internal.http.Requests;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;

/**
 * Recognises a page load that no page is known to have caused, such as a link opened from
 * a mail program. Anybody can send such a link, so it is trusted no more than one on a
 * foreign site.
 */
public final class ExternalNavigation {

	private ExternalNavigation() {
	}

	/** On plain http and behind a service worker, only a referrer tells. */
	private static boolean hasNoInitiator(HttpServletRequest request) {
		if (Requests.isPost(request)) {
			return false;
		}
		String site = request.getHeader("Sec-Fetch-Site");
		if ("none".equals(site)) {
			return true;
		}
		// A service worker's own fetch is same-origin, wherever the page load came from.
		boolean throughWorker = "empty".equals(request.getHeader("Sec-Fetch-Dest"))
				&& request.getHeader("Sec-Fetch-Mode") != null;
		return (site == null || throughWorker) && Requests.isNavigation(request)
				&& request.getHeader(HttpHeaders.REFERER) == null && request.getHeader(HttpHeaders.ORIGIN) == null;
	}

	/** A program that merely asks for HTML opens nobody's mail, and is not meant. */
	public static boolean matches(HttpServletRequest request) {
		return hasNoInitiator(request)
				&& (request.getHeader("Sec-Fetch-Site") != null || Requests.isBrowserNavigation(request)
						|| Objects.toString(Requests.userAgent(request)).startsWith("Mozilla/"));
	}

}
