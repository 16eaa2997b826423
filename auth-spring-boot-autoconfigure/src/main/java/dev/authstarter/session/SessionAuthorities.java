package dev.authstarter.session;

import java.util.Collection;

/**
 * Implement this on a session record to give it authorities beside
 * {@code SESSION_<type>}, so that {@code hasRole} and {@code @PreAuthorize} work. A role
 * is an authority that starts with {@code ROLE_}.
 */
public interface SessionAuthorities {

	/** The record's authorities, such as {@code ROLE_ADMIN}. */
	Collection<String> authorities();

}
