package dev.authstarter.autoconfigure;

import java.time.Clock;

/**
 * The application's {@link Clock} bean, or the system's. We declare none, so as not to
 * compete with it.
 */
record AuthClock(Clock get) {
}
