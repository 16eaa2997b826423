package dev.authstarter.session;

import java.util.Optional;

import org.springframework.security.access.AccessDeniedException;

/**
 * Inject this into any bean to reach the current request's session. Only the starter
 * implements it.
 */
public interface SessionContext {

	/** What {@link #type()} returns when there is no session. */
	String PUBLIC = "public";

	/** The session's type name, or {@code "public"}. */
	String type();

	/** The session with its id, subject and expiry. */
	Optional<Session<?>> session();

	/** The record, if there is a session of this type. */
	<T> Optional<T> get(Class<T> type);

	/**
	 * The record. If there is none, throws the Spring Security exception that results in
	 * 401 (no session) or 403 (another type).
	 */
	<T> T require(Class<T> type);

	/**
	 * Throws Spring Security's {@code AccessDeniedException} unless the session's token
	 * has this scope. Inside one of {@code auth.resources}, the answer is then 403 with
	 * {@code insufficient_scope}, even if the exception is caught, as an MCP server does
	 * with a tool's. A cookie session has no scopes.
	 */
	default void requireScope(String scope) {
		throw new AccessDeniedException("This needs the scope " + scope);
	}

	/**
	 * Gives this browser a new session cookie and revokes its old session, as after
	 * onboarding. Call it before the response is committed.
	 * <p>
	 * This is not a new sign-in: {@link SessionInfo#createdAt()} is kept, and so is the
	 * end that {@code auth.session.max-lifetime} sets. Within one type, the ttl and a
	 * subject that the handler chose are kept too. A bearer token's expiry always is. The
	 * response is 403 if the old session has just been revoked, is past that end, or is
	 * an OAuth client's, if a {@code SignInPolicy} refuses, and for an unsafe cross-site
	 * request.
	 */
	void replace(Object record);

	/**
	 * Revokes the request's session and clears its cookie. An API key or a client's token
	 * that was put into the cookie is not revoked. An unsafe cross-site request gets 403.
	 */
	void signOut();

}
