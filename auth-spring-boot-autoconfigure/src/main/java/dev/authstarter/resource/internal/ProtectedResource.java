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
	 * Describes one.
	 * @param path inside this application and with no final slash; null if it is in
	 * another
	 * @param url asked late, since the port may not be known yet
	 */
	public ProtectedResource(String name, @Nullable String path, Supplier<String> url, List<String> scopes,
			List<String> defaultScopes) {
		this.name = name;
		this.path = path;
		this.url = url;
		this.scopes = scopes;
		this.defaultScopes = defaultScopes;
	}

	/** One spelling for all that name the same resource; empty for what can name none. */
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

	/** What a client is told to begin with, and gets if it asks for none. */
	public List<String> defaultScopes() {
		return this.defaultScopes;
	}

}
