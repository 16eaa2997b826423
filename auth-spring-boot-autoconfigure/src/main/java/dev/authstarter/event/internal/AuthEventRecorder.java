package dev.authstarter.event.internal;

/**
 * A bean that keeps events. It is called before the application's listeners, and throws
 * if it could not store the event.
 */
public interface AuthEventRecorder {

	void record(DefaultAuthEvent event);

	/** As {@link #record}, but removes what it has written if it throws. */
	default void recordOrRollBack(DefaultAuthEvent event) {
		record(event);
	}

}
