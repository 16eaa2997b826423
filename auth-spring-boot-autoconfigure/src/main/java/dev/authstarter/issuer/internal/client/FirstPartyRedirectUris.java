package dev.authstarter.issuer.internal.client;

import java.net.URI;
import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.web.internal.route.Routes;
import jakarta.servlet.http.HttpServletRequest;

/**
 * The URIs that belong to the application's owner, to which even an unlisted client may
 * return.
 */
public final class FirstPartyRedirectUris {

	private final Site site;

	private final AllowedOrigins origins;

	private final Supplier<List<Routes>> routes;

	public FirstPartyRedirectUris(Site site, AllowedOrigins origins, Supplier<List<Routes>> routes) {
		this.site = site;
		this.origins = origins;
		this.routes = routes;
	}

	boolean contains(URI uri, HttpServletRequest request) {
		Origin own = this.site.origin();
		return Origin.of(uri)
			.filter((origin) -> (origin.equals(own) || this.site.isLoopbackAlias(origin))
					? !mayBeAuthRoute(uri.getPath(), request)
					: this.origins.allowsExactly(origin) || (origin.loopback() && own.loopback()))
			.isPresent();
	}

	boolean isAuthRoute(URI uri, HttpServletRequest request) {
		return Origin.of(uri)
			.filter((origin) -> origin.equals(this.site.origin()) || this.site.isLoopbackAlias(origin))
			.isPresent() && mayBeAuthRoute(uri.getPath(), request);
	}

	/**
	 * Those redirect onwards, as far as a tenant's own server, and would take an answer
	 * along (RFC 9700 §4.1.2).
	 */
	private boolean mayBeAuthRoute(String path, HttpServletRequest request) {
		String prefix = this.site.prefix();
		return Urls.hasDotSegment(path) || (path.startsWith(prefix) && this.routes.get()
			.stream()
			.anyMatch((some) -> some.find(path.substring(prefix.length()), request).isPresent()));
	}

	/** RFC 9700 §2.6. An issuer that is itself on plain http is a developer's. */
	boolean isDowngrade(URI uri) {
		return this.site.configured() && this.site.origin().secure()
				&& Origin.of(uri).filter((origin) -> !origin.secure() && !origin.loopback()).isPresent();
	}

}
