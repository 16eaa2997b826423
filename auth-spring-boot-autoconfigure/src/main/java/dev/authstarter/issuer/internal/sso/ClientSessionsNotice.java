package dev.authstarter.issuer.internal.sso;

import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.SignOutScope;
import dev.authstarter.session.internal.row.Devices;
import dev.authstarter.session.internal.row.SessionRows;

/**
 * Without single sign-on, signing out of the issuer leaves the browser signed in to its
 * clients. This lets the sign-out page say so.
 */
public record ClientSessionsNotice(SessionRows rows) implements SignOutScope {

	@Override
	public boolean leavesClients(String sessionId) {
		return this.rows.find(sessionId).map(SessionRows.Stored::row).filter(this::hasClientOnSameDevice).isPresent();
	}

	private boolean hasClientOnSameDevice(SessionRow own) {
		return this.rows.rowsOf(own.subject())
			.filter((other) -> Grant.of(other).filter((grant) -> !grant.isThirdParty()).isPresent())
			.anyMatch((other) -> Devices.idOf(other).equals(Devices.idOf(own)));
	}

}
