package dev.authstarter.issuer.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import org.jspecify.annotations.Nullable;

/**
 * One format of access token, with the identifiers that its clients see. The first bean
 * in order that supports a grant is used.
 */
public interface TokenGenerator {

	boolean supports(Grant grant);

	String subject(SessionRow row, String clientId);

	String sessionId(SessionRow row);

	/** The given claims never override those of the format. */
	String accessToken(SessionRow row, Grant grant, long expiresAt, Map<String, @Nullable Object> claims);

	/** Whether the token's header names this format. Its signature is not checked. */
	boolean recognizes(String token);

	/** The claims of a token that is neither expired nor revoked. */
	Optional<SessionTokenClaims> introspect(String token);

	/** The claims of a correctly signed token, even if it is expired or revoked. */
	Optional<SessionTokenClaims> decode(String token);

}
