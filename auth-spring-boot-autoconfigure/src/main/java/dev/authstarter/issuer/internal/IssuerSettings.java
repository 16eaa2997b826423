package dev.authstarter.issuer.internal;

import java.time.Duration;

/**
 * The validated lifetimes and switches under {@code auth.issuer}.
 *
 * @param reuseWindow how long a spent refresh token still gives the same successor
 * @param maxLifetimeSet false if {@code maxLifetime} is the default
 */
public record IssuerSettings(Duration accessTtl, Duration refreshTtl, Duration reuseWindow,
		Duration thirdPartyReuseWindow, Duration maxLifetime, boolean maxLifetimeSet, boolean requirePkce,
		boolean implicit, boolean singleSignOn) {

}
