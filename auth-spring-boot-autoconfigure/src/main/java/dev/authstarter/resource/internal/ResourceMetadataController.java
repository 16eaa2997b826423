package dev.authstarter.resource.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.route.ConditionalController;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Controller;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.GetMapping;

/**
 * Serves protected resource metadata (RFC 9728). A client rejects metadata whose
 * {@code resource} is not exactly the URL that it called (§3.3), so every URL inside a
 * resource has its own metadata.
 */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
final class ResourceMetadataController implements ConditionalController {

	static final String PATH_PLACEHOLDER = "<resource>";

	private static final int MAX_LENGTH = 500;

	/** A path and query (RFC 3986 §3.3) that are safe in a quoted header value. */
	private static final Pattern PLAIN = Pattern.compile("([\\w.~!$&'()*+,=:@/?-]|%\\p{XDigit}{2})*+");

	private final ProtectedResources resources;

	private final Site site;

	private final Supplier<String> issuer;

	ResourceMetadataController(ProtectedResources resources, Site site, Supplier<String> issuer) {
		this.resources = resources;
		this.site = site;
		this.issuer = issuer;
	}

	@GetMapping(PATH_PLACEHOLDER)
	Reply serve(RouteRequest routeRequest, Target target) {
		Map<String, Object> metadata = new LinkedHashMap<>();
		metadata.put("resource", target.url());
		metadata.put("authorization_servers", List.of(this.issuer.get()));
		metadata.put("bearer_methods_supported", List.of("header"));
		if (!target.resource().scopes().isEmpty()) {
			metadata.put("scopes_supported", target.resource().scopes());
		}
		routeRequest.response().setHeader(HttpHeaders.CACHE_CONTROL, "public, max-age=300");
		return Reply.json(metadata);
	}

	/** Falls back to the metadata of the resource's own path if the URL is unusual. */
	String metadataUrl(ProtectedResource resource, HttpServletRequest request) {
		String path = Requests.path(request);
		String called = withQuery((path.equals("/") && this.site.prefix().isEmpty()) ? "" : path, request);
		boolean usable = isPlain(called) && containing(path).filter(resource::equals).isPresent();
		return baseUrl(request) + ProtectedResource.METADATA_PATH + (usable ? called : resource.path().orElseThrow());
	}

	/**
	 * Resolves which URL a metadata request is about. The path may start with the site's
	 * prefix if a proxy passes that on. If there is only one resource, it also answers at
	 * the root, where clients look last.
	 */
	@Override
	public Optional<Target> select(Map<String, String> pathVariables, HttpServletRequest request) {
		// Also called for other requests, to test whether a path is an auth route.
		if (!Requests.path(request).startsWith(ProtectedResource.METADATA_PATH)) {
			return Optional.empty();
		}
		String requested = Requests.path(request).substring(ProtectedResource.METADATA_PATH.length());
		String path = hasPrefix(requested) ? requested.substring(this.site.prefix().length()) : requested;
		String called = withQuery(path, request);
		Optional<ProtectedResource> resource = isPlain(called) ? containing(path) : Optional.empty();
		if (resource.isPresent()) {
			return Optional.of(new Target(resource.get(), baseUrl(request) + called));
		}
		List<ProtectedResource> local = this.resources.local();
		return (local.size() == 1 && (requested.isEmpty() || requested.equals("/")))
				? Optional.of(new Target(local.get(0), baseUrl(request) + local.get(0).path().orElseThrow()))
				: Optional.empty();
	}

	/** If a resource's own path equals the prefix, the resource takes precedence. */
	private boolean hasPrefix(String path) {
		return (path + "/").startsWith(this.site.prefix() + "/")
				&& containing(path).filter((resource) -> !resource.path().orElseThrow().isEmpty()).isEmpty();
	}

	private Optional<ProtectedResource> containing(String path) {
		return this.resources.local()
			.stream()
			.filter((resource) -> (path + "/").startsWith(resource.path().orElseThrow() + "/"))
			.findFirst();
	}

	/** In development, a client may call the site by another loopback host name. */
	private String baseUrl(HttpServletRequest request) {
		Origin origin = this.site.origin();
		return Origin.of(origin.scheme() + "://" + request.getHeader(HttpHeaders.HOST))
			.filter(this.site::isLoopbackAlias)
			.orElse(origin) + this.site.prefix();
	}

	private static String withQuery(String path, HttpServletRequest request) {
		return StringUtils.hasLength(request.getQueryString()) ? path + "?" + request.getQueryString() : path;
	}

	private static boolean isPlain(String url) {
		return url.length() <= MAX_LENGTH && PLAIN.matcher(url).matches() && !Urls.hasDotSegment(url);
	}

	record Target(ProtectedResource resource, String url) {

	}

}
