package dev.authstarter.connection.internal;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** Finds out whether the sessions of open connections have ended. */
interface ConnectionCheck {

	/** The time between two checks of a connection. */
	Duration interval();

	/** Whether a connection may open, as far as this node already knows. */
	boolean admits(OpenConnection connection);

	/**
	 * Reads what is needed for all of these connections, and returns the test of whether
	 * one may stay open. Either step throws if it cannot tell.
	 */
	Predicate<OpenConnection> load(List<OpenConnection> connections);

	/** The part that may wait for the application, and so must not delay the rest. */
	default boolean revalidate(OpenConnection connection) {
		return true;
	}

}
