package dev.authstarter.signin.internal.completion;

import dev.authstarter.session.internal.SessionRow;

/** A bean that must know of a pending sign-in in order to revoke it later. */
@FunctionalInterface
public interface PendingSignInListener {

	void beforeSave(SessionRow draft);

}
