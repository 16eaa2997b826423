package dev.authstarter.signin.internal.limit;

import java.util.List;

/**
 * A bean of a feature that counts attempts under another name than the user's address, so
 * that an unlock can find them.
 */
@FunctionalInterface
public interface RateLimitNames {

	List<String> namesOf(String subject);

}
