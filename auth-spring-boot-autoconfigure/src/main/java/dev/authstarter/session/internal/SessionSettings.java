package dev.authstarter.session.internal;

import java.time.Duration;

/** The lifetimes under {@code auth.session}. */
public record SessionSettings(Duration ttl, Duration renewEvery, Duration maxLifetime, Duration recheck) {
}
