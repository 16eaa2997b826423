package dev.authstarter.resource.internal;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Origin;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * One entry of {@code auth.resources}.
 *
 * @param localPath the path in this application, without a trailing slash; null for a
 * remote resource
 * @param urlSupplier resolved lazily, since the server's port may not be known yet
 * @param defaultScopes the scopes that a challenge suggests, and that a client gets if it
 * requests none
 */
public record ProtectedResource(String name, @Nullable String localPath, Supplier<String> urlSupplier,
		List<String> scopes, List<String> defaultScopes) {

	/** RFC 9728 §3. */
	static final String METADATA_PATH = "/.well-known/oauth-protected-resource";

	/**
	 * Normalizes a resource URL. Empty if it is not a valid resource indicator (RFC 8707
	 * §2).
	 */
	public static Optional<String> canonical(String url) {
		if (url.contains("?") || url.contains("#")) {
			return Optional.empty();
		}
		return Origin.of(url)
			.map((origin) -> origin + StringUtils.trimTrailingCharacter(URI.create(url).getRawPath(), '/'));
	}

	Optional<String> path() {
		return Optional.ofNullable(this.localPath);
	}

	public String url() {
		return this.urlSupplier.get();
	}

}
