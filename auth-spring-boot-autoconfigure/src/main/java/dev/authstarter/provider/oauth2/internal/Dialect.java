package dev.authstarter.provider.oauth2.internal;

import java.util.Map;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.remote.ProviderHttp;

/** Those oddities of a provider that cannot be said as data. */
public interface Dialect {

	Dialect STANDARD = new Dialect() {
	};

	/**
	 * Whether metadata or a callback may name this issuer instead of the configured one.
	 */
	default boolean isOwnIssuer(String named) {
		return false;
	}

	/** The issuer that an ID token with these claims must name. */
	default String tokenIssuer(String serverIssuer, Map<String, Object> claims) {
		return serverIssuer;
	}

	/** The URL at which this token's profile is read. */
	default String profileUrl(String url, String accessToken, Registration registration) {
		return url;
	}

	/** Adds to what the standard steps found, or refuses it. */
	default Identity finish(Identity identity, Ending ending) {
		return identity;
	}

	/** What a dialect may need at the end of a flow. */
	record Ending(Flow flow, Registration registration, ProviderHttp http) {
	}

}
