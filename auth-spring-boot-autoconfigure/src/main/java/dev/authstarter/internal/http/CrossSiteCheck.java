package dev.authstarter.internal.http;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;

/**
 * CSRF protection based on the {@code Sec-Fetch-Site}, {@code Origin} and {@code Referer}
 * headers.
 */
public final class CrossSiteCheck {

	private final Site site;

	private final AllowedOrigins allowed;

	public CrossSiteCheck(Site site, AllowedOrigins allowed) {
		this.site = site;
		this.allowed = allowed;
	}

	/** A request without any of these headers is not from a browser, and passes. */
	public boolean isCrossSite(HttpServletRequest request) {
		String fetchSite = request.getHeader("Sec-Fetch-Site");
		if ("same-origin".equals(fetchSite) || "none".equals(fetchSite)) {
			return false;
		}
		String source = request.getHeader(HttpHeaders.ORIGIN);
		if (source == null && !Requests.isUnsafe(request)) {
			// Following a link sends no Origin.
			source = request.getHeader(HttpHeaders.REFERER);
		}
		if (source == null) {
			return fetchSite != null;
		}
		return Origin.of(source)
			.filter((origin) -> this.allowed.allows(origin) || (fetchSite == null && isOwn(origin)))
			.isEmpty();
	}

	private boolean isOwn(Origin origin) {
		return this.site.origin().equals(origin) || this.site.isLoopbackAlias(origin);
	}

}
