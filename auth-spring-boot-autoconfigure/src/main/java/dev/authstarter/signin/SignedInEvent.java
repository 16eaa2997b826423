package dev.authstarter.signin;

import dev.authstarter.session.SessionInfo;

/** Published when a sign-in has given a session. Only the starter implements it. */
public interface SignedInEvent {

	/** The new session. */
	SessionInfo session();

}
