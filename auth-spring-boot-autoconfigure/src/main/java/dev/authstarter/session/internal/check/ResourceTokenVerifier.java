package dev.authstarter.session.internal.check;

import java.util.Optional;

import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.token.internal.ResourceTokens;

/**
 * Finds the session behind a {@link ResourceTokens}. The issuer and the client role each
 * have a way.
 */
public interface ResourceTokenVerifier {

	/** Empty unless the token is live and for the resource with this URL. */
	Optional<VerifiedSession<?>> verify(String token, String resource);

}
