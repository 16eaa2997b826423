package dev.authstarter.token.internal;

import java.time.Instant;
import java.util.List;

/** This application's own key material. */
public interface LocalKeys extends VerifyingKeys {

	/**
	 * The key to sign with now. It goes on verifying at least until {@code tokenExpiry}.
	 */
	SigningKey signingKey(Instant tokenExpiry);

	/** What the key set route shows. */
	List<VerifyingKey> published();

	/** The secret from which the keys for sealing and for keyed hashes are derived. */
	byte[] rootSecret();

}
