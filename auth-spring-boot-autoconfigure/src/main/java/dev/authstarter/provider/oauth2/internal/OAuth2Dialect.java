package dev.authstarter.provider.oauth2.internal;

import java.util.Map;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.remote.ProviderHttp;

/** A provider's deviations from the specifications that need code. */
interface OAuth2Dialect {

	/** Completes the identity, or throws to reject it. */
	Identity postProcess(Identity identity, CallbackContext context);

	/**
	 * Whether metadata or a callback may name this issuer instead of the configured one.
	 */
	default boolean acceptsIssuer(String issuer) {
		return false;
	}

	/** The issuer that an ID token with these claims must name. */
	default String expectedIssuer(String serverIssuer, Map<String, Object> claims) {
		return serverIssuer;
	}

	record CallbackContext(Flow flow, OAuth2Registration registration, ProviderHttp http) {
	}

}
