package dev.authstarter.resource.internal;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Origin;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/** One entry of {@code auth.resources}. */
public final class ProtectedResource {

	/** RFC 9728 §3. */
	public static final String METADATA_PATH = "/.well-known/oauth-protected-resource";

	private final String name;

	private final @Nullable String path;

	private final Supplier<String> url;

	private final List<String> scopes;

	private final List<String> defaultScopes;

	/**
	 * Creates a resource.
	 * @param path the path in this application, without a trailing slash; null for a
	 * remote resource
	 * @param url resolved lazily, since the server's port may not be known yet
	 */
	public ProtectedResource(String name, @Nullable String path, Supplier<String> url, List<String> scopes,
			List<String> defaultScopes) {
		this.name = name;
		this.path = path;
		this.url = url;
		this.scopes = scopes;
		this.defaultScopes = defaultScopes;
	}

	/**
	 * Normalizes a resource URL. Empty if it is not a valid resource indicator (RFC 8707
	 * §2).
	 */
	public static Optional<String> canonical(String url) {
		return Origin.of(url)
			.filter((any) -> !url.contains("?") && !url.contains("#"))
			.map((origin) -> origin + StringUtils.trimTrailingCharacter(URI.create(url).getRawPath(), '/'));
	}

	public String name() {
		return this.name;
	}

	public Optional<String> path() {
		return Optional.ofNullable(this.path);
	}

	public String url() {
		return this.url.get();
	}

	public List<String> scopes() {
		return this.scopes;
	}

	/**
	 * The scopes that a challenge suggests, and that a client gets if it requests none.
	 */
	public List<String> defaultScopes() {
		return this.defaultScopes;
	}

}
