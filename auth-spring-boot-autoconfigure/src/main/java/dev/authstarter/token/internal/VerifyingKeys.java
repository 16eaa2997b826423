package dev.authstarter.token.internal;

import java.util.Optional;

/**
 * The keys whose signatures count right now: our own, or those of an issuer elsewhere.
 */
public interface VerifyingKeys {

	/** Called for every request with a token, so it must answer from memory as a rule. */
	Optional<VerifyingKey> find(String keyId);

}
