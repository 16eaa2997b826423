package dev.authstarter.session;

/**
 * Published when a cookie is renewed or a token refreshed. Only the starter implements
 * it.
 */
public interface SessionRefreshedEvent {

	/** The session after the renewal or refresh. */
	SessionInfo session();

}
