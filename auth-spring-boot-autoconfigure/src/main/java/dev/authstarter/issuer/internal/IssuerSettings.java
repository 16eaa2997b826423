package dev.authstarter.issuer.internal;

import java.time.Duration;

/**
 * The lifetimes and switches under {@code auth.issuer}.
 *
 * @param thirdPartyReuse the reuse window of a third party's refresh tokens
 * @param maxLifetimeSet false if {@code maxLifetime} is the default
 * @param rememberFor how long a sign-in is remembered, with single sign-on
 * @param factors whether anybody can pass a second factor
 */
public record IssuerSettings(Duration accessTtl, Duration refreshTtl, Duration reuse, Duration thirdPartyReuse,
		Duration maxLifetime, boolean maxLifetimeSet, boolean requirePkce, boolean implicit, boolean singleSignOn,
		Duration rememberFor, boolean factors) {

}
