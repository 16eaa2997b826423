package dev.authstarter.token.internal;

import java.util.Optional;

/** The currently trusted public keys: this application's, or those of a remote issuer. */
public interface VerifyingKeys {

	/** Called for every request with a token, so it must normally answer from memory. */
	Optional<VerifyingKey> find(String keyId);

}
