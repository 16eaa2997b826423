package dev.authstarter.session.internal.verification;

import java.util.Optional;

import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.token.internal.ResourceTokens;

/**
 * Verifies a third-party client's access token (see {@link ResourceTokens}). The issuer
 * and the client role each have an implementation.
 */
public interface ResourceTokenVerifier {

	/** Empty unless the token is active and its audience is the given resource URL. */
	Optional<VerifiedSession<?>> verify(String token, String resource);

}
