package dev.authstarter.issuer.device.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.issuer.consent.internal.ExistingSignInResolver;
import dev.authstarter.issuer.device.internal.DeviceAuthorizationService.PendingAuthorization;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.issuer.internal.GrantAttribute;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;

/**
 * Starts the sign-in with which a user approves a device. Approval needs a recent
 * authentication, so an older session leads to re-authentication.
 */
record DeviceSignIn(ExistingSignInResolver existingSignIns, PreviousAuthenticationHandler handler, Duration maxAge,
		Site site, Clock clock) {

	/** The store key of the device authorization request. It marks a device's flow. */
	static final GrantAttribute<String> AUTHORIZATION_KEY = GrantAttribute.text("ask.device");

	static final GrantAttribute<String> USER_CODE = GrantAttribute.text("ask.user_code");

	/** The earliest {@code auth_time} that may approve the device. */
	static final GrantAttribute<Long> MIN_AUTH_TIME = GrantAttribute.number("ask.since");

	Reply start(PendingAuthorization authorization, String userCode, RouteRequest routeRequest) {
		long minAuthTime = this.clock.instant().minus(this.maxAge).getEpochSecond();
		// max_age holds an upstream provider's own session to the same limit, also after
		// "Use another account".
		Grant grant = new Grant(authorization.entry().grant()).with(AUTHORIZATION_KEY, authorization.key())
			.with(USER_CODE, DeviceAuthorizationService.formatUserCode(userCode))
			.with(MIN_AUTH_TIME, minAuthTime)
			.with(Grant.MAX_AGE, this.maxAge.toSeconds());
		return this.existingSignIns
			.authorize(grant, (previous) -> previous.assurance().authTime() >= minAuthTime, false, Map.of(),
					routeRequest)
			.orElseGet(() -> redirectToSignIn(grant, routeRequest));
	}

	private Reply redirectToSignIn(Grant grant, RouteRequest routeRequest) {
		boolean stale = this.existingSignIns.isSignedIn(routeRequest);
		Grant requested = grant.with(Grant.FORCE_LOGIN, stale).with(Grant.REAUTHENTICATE, stale ? "device" : null);
		String flow = this.handler.await(routeRequest, requested.values(),
				stale ? Map.of("prompt", "login") : Map.of());
		return new Reply.Redirect(Urls.withQuery(this.site.signInUrl(), "flow", flow));
	}

}
