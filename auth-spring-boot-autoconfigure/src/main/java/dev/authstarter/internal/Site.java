package dev.authstarter.internal;

import java.net.URI;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * The application's public address. Every generated URL comes from here and never from
 * request headers, which prevents host header injection.
 */
public final class Site {

	private final @Nullable Origin configured;

	private final IntSupplier localPort;

	private final String prefix;

	private final String basePath;

	/**
	 * Validates the settings.
	 * @param baseUrl the public URL; if it has no path, the context path is added
	 * @param localPort a supplier, because a random port is known only once the server
	 * runs
	 */
	public Site(@Nullable String baseUrl, String basePath, String contextPath, IntSupplier localPort) {
		URI base = (baseUrl != null) ? parseBaseUrl(baseUrl.strip()) : null;
		String ownPath = (base != null) ? trimSlashes(base.getRawPath()) : "";
		this.configured = (base != null) ? Origin.of(base).orElseThrow() : null;
		this.localPort = localPort;
		this.prefix = ownPath.isEmpty() ? trimSlashes(contextPath) : ownPath;
		this.basePath = parseBasePath(basePath.strip());
	}

	private static URI parseBaseUrl(String value) {
		if (Origin.of(value).isEmpty() || value.contains("?") || value.contains("#")) {
			throw new SetupException("auth.base-url is not an absolute http or https URL: '%s'.".formatted(value),
					"Set it to the application's public URL, such as https://app.example.com, with no query.");
		}
		return URI.create(value);
	}

	private static String parseBasePath(String value) {
		String path = trimSlashes(value.startsWith("/") ? value : "/" + value);
		if (!path.matches("(/[\\w~-][\\w.~-]*)*")) {
			throw new SetupException("auth.base-path is not a valid path: '%s'.".formatted(value),
					"Use a path such as /auth, or / to put the routes at the root.");
		}
		return path;
	}

	private static String trimSlashes(String path) {
		return StringUtils.trimTrailingCharacter(path, '/');
	}

	public boolean configured() {
		return this.configured != null;
	}

	public Origin origin() {
		return (this.configured != null) ? this.configured : new Origin("http", "localhost", this.localPort.getAsInt());
	}

	/** Whether this is the site itself under another loopback name, such as 127.0.0.1. */
	public boolean isLoopbackAlias(Origin other) {
		Origin own = origin();
		return own.loopback() && other.loopback() && own.port() == other.port() && !own.host().equals(other.host());
	}

	/** The application's public path prefix: empty, or such as {@code /shop}. */
	public String prefix() {
		return this.prefix;
	}

	/**
	 * The path of the auth routes inside the application: empty, or such as
	 * {@code /auth}.
	 */
	public String basePath() {
		return this.basePath;
	}

	public String url(String applicationPath) {
		return origin() + this.prefix + applicationPath;
	}

	/**
	 * The URL for a setting that holds an application path or an absolute URL. It is
	 * supplied at each use, because a random port is not known at start-up.
	 * @return empty if the value is neither
	 */
	public Optional<Supplier<String>> link(String pathOrUrl) {
		if (pathOrUrl.startsWith("/") && !pathOrUrl.startsWith("//")) {
			return Optional.of(() -> url(pathOrUrl));
		}
		return Origin.of(pathOrUrl).isPresent() ? Optional.of(() -> pathOrUrl) : Optional.empty();
	}

	public String issuer() {
		return url(this.basePath);
	}

	/** The URL of an auth route, given as in {@code /logout}. */
	public String route(String path) {
		return issuer() + path;
	}

	public String signInPath() {
		return this.basePath.isEmpty() ? "/authorize" : this.basePath;
	}

	public String signInUrl() {
		return url(signInPath());
	}

}
