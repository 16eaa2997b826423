package dev.authstarter.session.internal;

import java.time.Duration;

public record SessionSettings(Duration ttl, Duration renewEvery, Duration maxLifetime, Duration recheck) {
}
