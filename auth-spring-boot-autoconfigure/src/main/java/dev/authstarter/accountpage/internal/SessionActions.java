package dev.authstarter.accountpage.internal;

import java.util.Optional;

import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ConnectedApps;
import dev.authstarter.signin.internal.ErrorCodes;

/** The account page's actions that end other sessions. */
public final class SessionActions {

	private final SessionDevices devices;

	private final Optional<ConnectedApps> apps;

	public SessionActions(SessionDevices devices, Optional<ConnectedApps> apps) {
		this.devices = devices;
		this.apps = apps;
	}

	void run(BuiltInAccountAction action, SessionRow row, String id) {
		if (action == BuiltInAccountAction.SIGN_OUT_OTHERS) {
			this.devices.signOutOthers(row);
			return;
		}
		boolean found = (action == BuiltInAccountAction.SIGN_OUT)
				? this.devices.signOutBySession(row.subject(), id, SessionRevokedEvent.Reason.SIGNED_OUT)
				: this.apps.map((all) -> all.remove(row.subject(), id)).orElse(false);
		if (!found) {
			throw new SignInException(ErrorCodes.NOT_FOUND, "The person has no such session or app");
		}
	}

}
