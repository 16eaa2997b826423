package dev.authstarter.session.internal.lifecycle;

import java.util.function.Predicate;

import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.StoreUnavailableException;

/**
 * Tests whether a {@code token} parameter is a session token from a sign-in, as opposed
 * to another value of that name, such as an invitation.
 */
public record SignInTokenMatcher(SessionVerifier verifier, SessionRepository sessions) implements Predicate<String> {

	@Override
	public boolean test(String token) {
		try {
			return this.verifier.introspect(token)
				.filter((claims) -> this.sessions.findById(claims.sessionId())
					.map((row) -> row.source().provider() != null)
					.orElse(true))
				.isPresent();
		}
		catch (StoreUnavailableException ex) {
			return false;
		}
	}

}
