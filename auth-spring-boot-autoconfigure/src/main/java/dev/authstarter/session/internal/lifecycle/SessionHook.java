package dev.authstarter.session.internal.lifecycle;

import dev.authstarter.session.internal.SessionRow;

/** Follows the sessions of this node, for single sign-on. */
public interface SessionHook {

	/** Before a session is stored. */
	void beforeSave(SessionRow row);

	/**
	 * Before one session is ended by its holder or the application. Whatever would give
	 * its browser a new one unasked must end too.
	 */
	void beforeSignOut(SessionRow row);

	/** After a session was ended in any way. It must neither wait nor throw. */
	void afterRevoke(SessionRow row);

}
