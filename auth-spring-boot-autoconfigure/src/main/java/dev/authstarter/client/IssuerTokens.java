package dev.authstarter.client;

import java.time.Instant;
import java.util.Optional;

/** The issuer's token response. Only the starter implements it. */
public interface IssuerTokens {

	/** The access token. It has not been verified yet. */
	String accessToken();

	/** The refresh token. */
	Optional<String> refreshToken();

	/** When the access token expires, if the issuer sent {@code expires_in}. */
	Optional<Instant> expiresAt();

}
