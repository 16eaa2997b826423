package dev.authstarter.token.internal;

import java.util.List;

/**
 * Public keys to publish beside {@code auth.keys.private-key}, such as those of a server
 * that this application has replaced. Every bean of this type is asked.
 */
@FunctionalInterface
public interface AdditionalVerifyingKeys {

	List<VerifyingKey> get();

}
