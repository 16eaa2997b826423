package dev.authstarter.issuer.internal.protocol;

import java.time.Duration;

/**
 * The lifetimes and switches under {@code auth.issuer}.
 *
 * @param thirdPartyReuseWindow the reuse window of a third party's refresh tokens
 * @param maxLifetimeSet false if {@code maxLifetime} is the default
 * @param singleSignOnTtl how long a sign-in is remembered, with single sign-on
 * @param mfaAvailable whether anybody can pass a second factor
 */
public record IssuerSettings(Duration accessTtl, Duration refreshTtl, Duration reuseWindow,
		Duration thirdPartyReuseWindow, Duration maxLifetime, boolean maxLifetimeSet, boolean requirePkce,
		boolean implicit, boolean singleSignOn, Duration singleSignOnTtl, boolean mfaAvailable) {

}
