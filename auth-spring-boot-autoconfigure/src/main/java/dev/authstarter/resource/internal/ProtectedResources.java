package dev.authstarter.resource.internal;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.PathPatterns;
import dev.authstarter.internal.Urls;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.web.util.pattern.PathPattern;

/** All entries of {@code auth.resources}. */
public final class ProtectedResources {

	public static final ProtectedResources NONE = new ProtectedResources(List.of());

	private final List<ProtectedResource> all;

	/** The innermost first. */
	private final Map<ProtectedResource, List<PathPattern>> local = new LinkedHashMap<>();

	public ProtectedResources(List<ProtectedResource> all) {
		this.all = all;
		all.stream()
			.filter((resource) -> resource.path().isPresent())
			.sorted(Comparator.comparingInt((resource) -> -resource.path().orElseThrow().length()))
			.forEach((resource) -> this.local.put(resource, PathPatterns
				.parse(List.of(resource.path().orElseThrow() + "/**"), "auth.resources." + resource.name())));
	}

	public List<ProtectedResource> all() {
		return this.all;
	}

	/** Those in this application. */
	public List<ProtectedResource> local() {
		return List.copyOf(this.local.keySet());
	}

	public Optional<ProtectedResource> findByUrl(String url) {
		return ProtectedResource.canonical(url)
			.flatMap((wanted) -> this.all.stream().filter((resource) -> resource.url().equals(wanted)).findFirst());
	}

	/**
	 * The innermost that a URL lies in, whatever its query. Some clients name a resource
	 * by the URL that a person gave them, which RFC 8707 §2 lets us map to a more general
	 * one.
	 */
	public Optional<ProtectedResource> findContaining(String url) {
		return ProtectedResource.canonical(url.replaceFirst("\\?[^#]*", ""))
			.filter((wanted) -> !Urls.hasDotSegment(wanted))
			.flatMap((wanted) -> this.all.stream()
				.filter((resource) -> (onLocalhost(wanted) + "/").startsWith(onLocalhost(resource.url()) + "/"))
				.max(Comparator.comparingInt((resource) -> resource.url().length())));
	}

	/** All loopback names of one port are the same server. */
	private static String onLocalhost(String canonicalUrl) {
		return Origin.of(canonicalUrl)
			.filter(Origin::loopback)
			.map((origin) -> new Origin(origin.scheme(), "localhost", origin.port())
					+ canonicalUrl.substring(origin.toString().length()))
			.orElse(canonicalUrl);
	}

	Optional<ProtectedResource> findByRequest(HttpServletRequest request) {
		return this.local.entrySet()
			.stream()
			.filter((entry) -> PathPatterns.anyMatch(entry.getValue(), request))
			.findFirst()
			.filter((any) -> !Urls.hasDotSegment(request.getRequestURI()))
			.map(Map.Entry::getKey);
	}

}
