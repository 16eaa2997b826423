package dev.authstarter.issuer.dynamicclient.internal;

import java.time.Clock;
import java.util.Map;

import com.nimbusds.jose.jwk.JWKSet;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.remote.RemoteKeySet;
import dev.authstarter.internal.remote.SsrfGuard;
import dev.authstarter.issuer.internal.client.ClientKeys;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import org.jspecify.annotations.Nullable;

/** The keys with which strangers prove themselves. */
public final class DynamicClientKeys {

	private final RemoteJsonCache<JWKSet> published;

	public DynamicClientKeys(SsrfGuard network, IpRateLimiter limits, Site site, Clock clock) {
		this.published = new RemoteJsonCache<>("The client's key set", 16, network, limits, site, clock);
	}

	@Nullable ClientKeys of(ClientMetadata metadata) {
		String url = metadata.jwksUri();
		String jwks = metadata.jwks();
		if (url != null) {
			return (test, request) -> this.published.kept(url).filter(test).isPresent()
					|| test.test(this.published.fetch(url, DynamicClientKeys::parse, request));
		}
		return (jwks != null) ? (test, request) -> test.test(parse(Json.readObject(jwks).orElseThrow())) : null;
	}

	private static JWKSet parse(Map<String, Object> json) {
		return RemoteKeySet.signingKeys(json)
			.map(JWKSet::new)
			.orElseThrow(() -> OAuthException.invalidClient("The client's key set is malformed"));
	}

}
