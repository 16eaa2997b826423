package dev.authstarter.issuer.sso.internal;

import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.session.internal.lifecycle.SessionRepository;

/**
 * Without single sign-on, signing out of the issuer leaves the browser signed in to its
 * clients. This lets the sign-out page warn about that.
 */
record RemainingClientSessions(SessionRepository sessions) implements SignOutParticipant {

	@Override
	public boolean leavesClientSessions(String sessionId) {
		return this.sessions.findById(sessionId).filter(this::hasClientOnSameDevice).isPresent();
	}

	private boolean hasClientOnSameDevice(SessionRow own) {
		return this.sessions.findBySubject(own.subject())
			.filter((other) -> Grant.of(other).filter((grant) -> !grant.isThirdParty()).isPresent())
			.anyMatch((other) -> SessionDevices.idOf(other).equals(SessionDevices.idOf(own)));
	}

}
