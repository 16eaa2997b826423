package dev.authstarter.factor.internal;

import java.util.Optional;

import org.jspecify.annotations.Nullable;

/**
 * The user whom a {@link FactorSet} belongs to.
 *
 * @param key what the set is stored under: a subject, or an address that several subjects
 * share
 * @param subject the subject of the current session or sign-in
 * @param email where security notices are sent
 */
public record FactorOwner(String key, String subject, @Nullable String email) {

	static final String BY_SUBJECT = "subject ";

	static final String BY_ADDRESS = "address ";

	Optional<String> sharedAddress() {
		return this.key.startsWith(BY_ADDRESS) ? Optional.of(this.key.substring(BY_ADDRESS.length()))
				: Optional.empty();
	}

}
