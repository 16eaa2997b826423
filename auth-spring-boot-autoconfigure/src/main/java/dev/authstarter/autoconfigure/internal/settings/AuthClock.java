package dev.authstarter.autoconfigure.internal.settings;

import java.time.Clock;

/**
 * The application's {@link Clock} bean, or the system clock. The starter declares no
 * {@code Clock} bean, which would make the application's own ambiguous.
 */
public record AuthClock(Clock get) {
}
