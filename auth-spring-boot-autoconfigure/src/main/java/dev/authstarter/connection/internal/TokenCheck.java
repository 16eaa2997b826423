package dev.authstarter.connection.internal;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/**
 * The check where there is no row to read: in the client role, and with
 * {@code auth.store.type: none}. A connection lasts as long as its token is accepted. It
 * cannot refresh that token, since the browser would be left with a used refresh token.
 */
final class TokenCheck implements ConnectionCheck {

	/** The verifier caches the authorization server's answers, so this can be short. */
	@Override
	public Duration interval() {
		return Duration.ofSeconds(1);
	}

	@Override
	public boolean admits(OpenConnection connection) {
		connection.endBy(connection.credential().session().expiresAt());
		return true;
	}

	@Override
	public Predicate<OpenConnection> load(List<OpenConnection> connections) {
		return (connection) -> connection.credential().tokenAccepted().getAsBoolean();
	}

}
