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

	private final List<ProtectedResource> all;

	/** Sorted by path length, so that a nested resource is matched first. */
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

	List<ProtectedResource> local() {
		return List.copyOf(this.local.keySet());
	}

	public Optional<ProtectedResource> findByUrl(String url) {
		return ProtectedResource.canonical(url)
			.flatMap((wanted) -> this.all.stream().filter((resource) -> resource.url().equals(wanted)).findFirst());
	}

	/**
	 * Finds the most specific resource that contains the URL, ignoring its query. Some
	 * clients send the URL that the user gave them, which RFC 8707 §2 allows us to map to
	 * a more general resource.
	 */
	public Optional<ProtectedResource> findContaining(String url) {
		return ProtectedResource.canonical(url.replaceFirst("\\?[^#]*", ""))
			.filter((wanted) -> !Urls.hasDotSegment(wanted))
			.flatMap((wanted) -> this.all.stream()
				.filter((resource) -> (onLocalhost(wanted) + "/").startsWith(onLocalhost(resource.url()) + "/"))
				.max(Comparator.comparingInt((resource) -> resource.url().length())));
	}

	/** Treats all loopback host names with the same port as one server. */
	private static String onLocalhost(String canonicalUrl) {
		return Origin.of(canonicalUrl)
			.filter(Origin::loopback)
			.map((origin) -> new Origin(origin.scheme(), "localhost", origin.port())
					+ canonicalUrl.substring(origin.toString().length()))
			.orElse(canonicalUrl);
	}

	Optional<ProtectedResource> findByRequest(HttpServletRequest request) {
		for (Map.Entry<ProtectedResource, List<PathPattern>> entry : this.local.entrySet()) {
			if (PathPatterns.anyMatch(entry.getValue(), request)) {
				return Urls.hasDotSegment(request.getRequestURI()) ? Optional.empty() : Optional.of(entry.getKey());
			}
		}
		return Optional.empty();
	}

}
