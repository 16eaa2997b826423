package dev.authstarter.session.internal.lifecycle;

import java.util.List;

import dev.authstarter.account.AccountData;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import org.jspecify.annotations.Nullable;

/**
 * Callbacks for a feature that stores something related to sessions. Every bean of this
 * type is called, in order. The beans are resolved at first use, so they may depend on
 * the session beans.
 * <p>
 * A feature registers its hook even while it is switched off. Otherwise what it stored
 * earlier would survive a revocation, and work again once the feature is back on.
 */
public interface SessionHook {

	default void beforeSave(SessionRow row) {
	}

	/**
	 * Called before the user or the application ends one session, to end whatever would
	 * silently give its browser a new one.
	 */
	default void beforeSignOut(SessionRow row) {
	}

	/** Called before one of the subject's devices is signed out from another device. */
	default void beforeDeviceSignOut(String subject) {
	}

	/**
	 * As {@link AccountData#revoke}, for a hook that needs more than the kept session's
	 * id. That session may not have been stored yet.
	 */
	default void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
	}

	/** Called after a session has ended for any reason. Must not block or throw. */
	default void afterRevoke(SessionRow row, SessionRevokedEvent.Reason reason) {
	}

	default void afterRevokeAll(String subject) {
	}

	/**
	 * Called after a session was stored and removed again, because a last check refused
	 * it.
	 */
	default void afterRollBack(SessionRow row) {
	}

	/** The browsers in which the subject has a single sign-on session. */
	default List<String> rememberedBrowsers(String subject) {
		return List.of();
	}

	/** Sessions of other subjects that are listed and revoked with this subject's own. */
	default List<String> aliasedSessionIds(String subject) {
		return List.of();
	}

}
