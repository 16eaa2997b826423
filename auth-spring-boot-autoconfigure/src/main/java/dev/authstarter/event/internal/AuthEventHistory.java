package dev.authstarter.event.internal;

import java.util.Collection;
import java.util.List;

import dev.authstarter.event.AuthEvent;

/**
 * The stored events of each subject. The bean exists while {@code auth.audit.enabled} is
 * true.
 */
public interface AuthEventHistory {

	/** Precedes the keyed hash that stands for a deleted subject or actor. */
	String DELETED_PREFIX = "deleted:";

	/** The events in which one of these is the subject or the actor, newest first. */
	List<AuthEvent> find(Collection<String> subjects);

}
