package dev.authstarter.event.internal;

import dev.authstarter.event.AuthEvent;

/**
 * A bean that keeps events. It is called before the application's listeners, and throws
 * if it could not store the event.
 */
public interface AuthEventRecorder {

	void record(AuthEvent event);

}
