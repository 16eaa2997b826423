package dev.authstarter.session.internal.lifecycle;

import java.util.function.Predicate;

import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.StoreUnavailableException;

/**
 * Tells a token that a sign-in has put into a URL from any other there, such as an
 * invitation.
 */
public record SignInTokenMatcher(SessionVerifier verifier, SessionRepository rows) implements Predicate<String> {

	@Override
	public boolean test(String token) {
		try {
			return this.verifier.introspect(token)
				.filter((claims) -> this.rows.findSnapshot(claims.sessionId())
					.map((snapshot) -> snapshot.row().source().provider() != null)
					.orElse(true))
				.isPresent();
		}
		catch (StoreUnavailableException ex) {
			return false;
		}
	}

}
