package dev.authstarter.issuer.internal;

import java.time.Duration;

/** The lifetimes and switches under {@code auth.issuer}. */
public record IssuerSettings(Duration accessTtl, Duration refreshTtl, Duration reuse, Duration maxLifetime,
		boolean requirePkce, boolean implicit) {
}
