package dev.authstarter.session.internal.lifecycle;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.session.Session;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.internal.StoreMode;
import org.jspecify.annotations.Nullable;

/** {@link Sessions} in an application that has keys of its own. */
public final class DefaultSessions implements Sessions {

	private final SessionIssuer issuer;

	private final SessionVerifier verifier;

	private final SessionRepository sessions;

	private final StoreMode mode;

	public DefaultSessions(SessionIssuer issuer, SessionVerifier verifier, SessionRepository sessions, StoreMode mode) {
		this.issuer = issuer;
		this.verifier = verifier;
		this.sessions = sessions;
		this.mode = mode;
	}

	@Override
	public String create(Object record) {
		return issue(record, null);
	}

	@Override
	public String create(Object record, Duration ttl) {
		return issue(record, ttl);
	}

	private String issue(Object record, @Nullable Duration ttl) {
		SessionRow row = this.issuer.draft(record, null, ttl, SessionRow.Delivery.TOKEN, SessionRow.Source.APPLICATION);
		String token = this.issuer.token(row);
		this.issuer.save(row);
		return token;
	}

	@Override
	public Optional<Session<?>> verify(String token) {
		return this.verifier.verify(token).map(Function.identity());
	}

	@Override
	public List<SessionInfo> list(String subject) {
		return storedRows().list(subject);
	}

	@Override
	public boolean revoke(String sessionId) {
		return storedRows().revokeRemotely(sessionId);
	}

	@Override
	public boolean revokeDevice(String subject, String deviceId) {
		return new SessionDevices(storedRows()).signOut(subject, deviceId, SessionRevokedEvent.Reason.REVOKED);
	}

	@Override
	public void revokeAllDevices(String subject) {
		new SessionDevices(storedRows()).signOutAll(subject);
	}

	@Override
	public int revokeAll(String subject) {
		return storedRows().revokeAll(subject, SessionRevokedEvent.Reason.REVOKED);
	}

	private SessionRepository storedRows() {
		if (this.mode.stateless()) {
			throw new UnsupportedOperationException(
					"Sessions cannot be listed or revoked while auth.store.type is 'none'");
		}
		return this.sessions;
	}

}
