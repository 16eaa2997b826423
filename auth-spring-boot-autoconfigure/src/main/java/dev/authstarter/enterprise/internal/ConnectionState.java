package dev.authstarter.enterprise.internal;

import java.util.Optional;

import dev.authstarter.enterprise.Connection;
import org.jspecify.annotations.Nullable;

/**
 * A connection as it is now.
 *
 * @param configured whether it comes from the settings, which are trusted
 */
public record ConnectionState(Connection connection, boolean enabled, boolean configured) {

	/** The id of the connection that a provider's name stands for. */
	public static Optional<String> idOf(@Nullable String provider) {
		return Optional.ofNullable(provider)
			.filter((name) -> name.startsWith(Connection.PROVIDER_PREFIX))
			.map((name) -> name.substring(Connection.PROVIDER_PREFIX.length()));
	}

}
