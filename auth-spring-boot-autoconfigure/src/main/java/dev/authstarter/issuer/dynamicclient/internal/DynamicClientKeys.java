package dev.authstarter.issuer.dynamicclient.internal;

import java.util.Map;

import com.nimbusds.jose.jwk.JWKSet;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.internal.remote.RemoteKeySet;
import dev.authstarter.issuer.internal.ClientKeys;
import dev.authstarter.issuer.internal.OAuthException;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import org.jspecify.annotations.Nullable;

/** The keys with which dynamic clients authenticate by {@code private_key_jwt}. */
final class DynamicClientKeys {

	private final RemoteJsonCache<JWKSet> keySets;

	DynamicClientKeys(OutboundClientFactory http, IpRateLimiter limits, Site site) {
		this.keySets = new RemoteJsonCache<>("The client's key set", 16, http, limits, site);
	}

	@Nullable ClientKeys of(ClientMetadata metadata) {
		String url = metadata.jwksUri();
		String jwks = metadata.jwks();
		if (url != null) {
			return (test, request) -> this.keySets.cached(url).filter(test).isPresent()
					|| test.test(this.keySets.fetch(url, DynamicClientKeys::parse, request));
		}
		return (jwks != null) ? (test, request) -> test.test(parse(Json.readObject(jwks).orElseThrow())) : null;
	}

	private static JWKSet parse(Map<String, Object> json) {
		return RemoteKeySet.signingKeys(json)
			.map(JWKSet::new)
			.orElseThrow(() -> OAuthException.invalidClient("The client's key set is malformed"));
	}

}
