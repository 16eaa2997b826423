package dev.authstarter.factor.internal;

import java.util.Optional;

import org.jspecify.annotations.Nullable;

/**
 * A person, as far as their factors go.
 *
 * @param key what their entry is kept under: a subject, or the address that several
 * subjects share
 * @param subject the subject as which they have come
 * @param email where they are told of a change
 */
public record FactorOwner(String key, String subject, @Nullable String email) {

	static final String BY_SUBJECT = "subject ";

	static final String BY_ADDRESS = "address ";

	Optional<String> sharedAddress() {
		return Optional.of(this.key)
			.filter((any) -> this.key.startsWith(BY_ADDRESS))
			.map((any) -> this.key.substring(BY_ADDRESS.length()));
	}

}
