package dev.authstarter.session.internal.lifecycle;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.session.Session;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.ImpersonationDeniedException;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.verification.SessionVerifier;

/** {@link Sessions} in an application that issues its own sessions. */
public final class DefaultSessions implements Sessions {

	private final SessionIssuer issuer;

	private final SessionVerifier verifier;

	private final SessionRepository sessions;

	private final SessionRevoker revoker;

	private final SessionDevices devices;

	private final SessionLiveness liveness;

	private final SessionListeners listeners;

	public DefaultSessions(SessionIssuer issuer, SessionVerifier verifier, SessionRepository sessions,
			SessionRevoker revoker, SessionDevices devices, SessionLiveness liveness, SessionListeners listeners) {
		this.issuer = issuer;
		this.verifier = verifier;
		this.sessions = sessions;
		this.revoker = revoker;
		this.devices = devices;
		this.liveness = liveness;
		this.listeners = listeners;
	}

	@Override
	public String create(Object record) {
		ImpersonationDeniedException.throwIfImpersonating("Sessions.create");

		return this.issuer.create(record, null, SessionRow.Delivery.TOKEN, this.listeners::apiKeyCreated);
	}

	@Override
	public String create(Object record, Duration ttl) {
		ImpersonationDeniedException.throwIfImpersonating("Sessions.create");

		return this.issuer.create(record, ttl, SessionRow.Delivery.TOKEN, this.listeners::apiKeyCreated);
	}

	@Override
	public Optional<Session<?>> verify(String token) {
		return this.verifier.verify(token).map(Function.identity());
	}

	@Override
	public boolean isLive(String sessionId) {
		if (this.issuer.isStateless()) {
			throw new UnsupportedOperationException("A session id cannot be checked while auth.store.type is 'none'. "
					+ "Pass the session's token to Sessions.verify instead");
		}
		return this.liveness.isLive(sessionId);
	}

	@Override
	public List<SessionInfo> list(String subject) {
		requireStore();
		return this.sessions.list(subject);
	}

	@Override
	public boolean revoke(String sessionId) {
		ImpersonationDeniedException.throwIfImpersonating("Sessions.revoke");

		requireStore();
		return this.revoker.revokeRemotely(sessionId);
	}

	@Override
	public boolean revokeDevice(String subject, String deviceId) {
		ImpersonationDeniedException.throwIfImpersonating("Sessions.revokeDevice");

		requireStore();
		return this.devices.signOut(subject, deviceId, SessionRevokedEvent.Reason.REVOKED);
	}

	@Override
	public void revokeAllDevices(String subject) {
		ImpersonationDeniedException.throwIfImpersonating("Sessions.revokeAllDevices");

		requireStore();
		this.devices.signOutAll(subject);
	}

	@Override
	public int revokeAll(String subject) {
		ImpersonationDeniedException.throwIfImpersonating("Sessions.revokeAll");

		requireStore();
		return this.revoker.revokeAll(subject, SessionRevokedEvent.Reason.REVOKED);
	}

	private void requireStore() {
		if (this.issuer.isStateless()) {
			throw new UnsupportedOperationException(
					"Sessions cannot be listed or revoked while auth.store.type is 'none'");
		}
	}

}
