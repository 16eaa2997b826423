package dev.authstarter.client;

import java.time.Instant;
import java.util.Optional;

/** What the issuer paid out. Only the starter implements it. */
public interface IssuerTokens {

	/** The access token. It has not been verified yet. */
	String accessToken();

	/** The refresh token. */
	Optional<String> refreshToken();

	/** When the access token ends, if the issuer said. */
	Optional<Instant> expiresAt();

}
