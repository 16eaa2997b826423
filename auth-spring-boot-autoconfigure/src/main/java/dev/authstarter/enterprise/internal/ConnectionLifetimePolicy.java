package dev.authstarter.enterprise.internal;

import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;

/**
 * Bounds a connection's sessions by its {@code max-lifetime}. It applies even while
 * connections are off, since the last one may have been taken out of the settings.
 */
final class ConnectionLifetimePolicy implements SessionPolicy {

	@Override
	public boolean allowsRenewal(SessionRow row) {
		return true;
	}

	@Override
	public long latestEnd(SessionRow.Source source) {
		return FederatedSession.of(source).map(FederatedSession::endsAt).orElse(Long.MAX_VALUE);
	}

}
