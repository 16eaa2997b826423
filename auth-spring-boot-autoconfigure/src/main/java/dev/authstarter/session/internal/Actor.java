package dev.authstarter.session.internal;

/**
 * Who is impersonating a session's subject: the token's {@code act} claim (RFC 8693
 * §4.1).
 *
 * @param sessionId the actor's own session, with which the impersonation ends
 */
public record Actor(String subject, String sessionId) {

	/** The {@code mode} claim of an impersonation's token. */
	public static final String TOKEN_MODE = "impersonation";

}
