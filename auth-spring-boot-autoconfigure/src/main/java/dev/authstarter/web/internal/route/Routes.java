package dev.authstarter.web.internal.route;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

import dev.authstarter.internal.Site;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.http.server.PathContainer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.pattern.PathPattern;

/**
 * Controllers mapped below the base path. They are not beans and have their own handler
 * mapping, so the application's interceptors, advice and view resolvers do not apply to
 * them. If several {@code Routes} beans match a path, the first in order serves it.
 */
public final class Routes {

	/** The placeholder for the sign-in path in a request mapping. */
	public static final String SIGN_IN = "<sign-in>";

	private final Map<String, Route> exact = new HashMap<>();

	private final Map<PathPattern, Route> patterns = new TreeMap<>(
			PathPattern.SPECIFICITY_COMPARATOR.thenComparing(PathPattern::getPatternString));

	private final String prefix;

	/** A path, with its trailing slash, whose route also serves everything below it. */
	private @Nullable String subtree;

	public Routes(Site site, Object... controllers) {
		this(site, Map.of(), controllers);
	}

	/**
	 * Maps controllers that also serve paths outside the base path.
	 * @param namedPaths paths outside the base path, by the placeholder that stands for
	 * each in a request mapping
	 */
	public Routes(Site site, Map<String, String> namedPaths, Object... controllers) {
		this.prefix = site.basePath() + "/";
		Mapping mapping = new Mapping();
		mapping.setEmbeddedValueResolver((path) -> path.equals(SIGN_IN) ? site.signInPath()
				: namedPaths.getOrDefault(path, site.basePath() + path));
		Stream.of(controllers).forEach(mapping::add);
		mapping.getHandlerMethods().forEach((info, handler) -> {
			for (PathPattern path : Objects.requireNonNull(info.getPathPatternsCondition()).getPatterns()) {
				String pattern = path.getPatternString();
				Route route = path.hasPatternSyntax()
						? this.patterns.computeIfAbsent(path, (any) -> new Route(pattern, handler))
						: this.exact.computeIfAbsent(pattern, (any) -> new Route(pattern, handler));
				info.getMethodsCondition().getMethods().forEach((method) -> route.add(method, handler));
			}
		});
	}

	/**
	 * Also called for every request to the application, so a miss must be cheap.
	 * @param path the encoded path within the application
	 */
	public Optional<Route.Match> find(String path, HttpServletRequest request) {
		// Users add a trailing slash, and so does nginx.
		String plain = (path.length() > 1 && path.endsWith("/")) ? path.substring(0, path.length() - 1) : path;
		Route route = this.exact.get((this.subtree != null && path.startsWith(this.subtree))
				? this.subtree.substring(0, this.subtree.length() - 1) : plain);
		if (route != null) {
			return route.match(Map.of(), request);
		}
		// Accept only one spelling of a route, so that a proxy's rule for it cannot be
		// bypassed.
		if (this.patterns.isEmpty() || !plain.startsWith(this.prefix) || plain.contains("%") || plain.contains(";")) {
			return Optional.empty();
		}
		PathContainer parsed = PathContainer.parsePath(plain);
		for (Map.Entry<PathPattern, Route> candidate : this.patterns.entrySet()) {
			PathPattern.PathMatchInfo found = candidate.getKey().matchAndExtract(parsed);
			if (found != null) {
				return candidate.getValue().match(found.getUriVariables(), request);
			}
		}
		return Optional.empty();
	}

	/**
	 * For a controller whose only mapping, the placeholder {@code name}, stands for a
	 * path and everything below it.
	 */
	public static Routes forSubtree(Site site, String name, String path, ConditionalController controller) {
		Routes routes = new Routes(site, Map.of(name, path), controller);
		routes.subtree = path + "/";
		return routes;
	}

	private static final class Mapping extends RequestMappingHandlerMapping {

		Mapping() {
			afterPropertiesSet();
		}

		@Override
		protected void initHandlerMethods() {
			// There is no context to scan.
		}

		void add(Object controller) {
			detectHandlerMethods(controller);
		}

	}

}
