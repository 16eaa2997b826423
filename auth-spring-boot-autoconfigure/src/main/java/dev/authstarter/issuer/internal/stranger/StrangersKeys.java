package dev.authstarter.issuer.internal.stranger;

import java.time.Clock;
import java.util.Map;

import com.nimbusds.jose.jwk.JWKSet;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.remote.PublicNetwork;
import dev.authstarter.internal.remote.RemoteKeys;
import dev.authstarter.issuer.internal.OAuthException;
import dev.authstarter.issuer.internal.client.ClientKeys;
import dev.authstarter.signin.internal.limit.Limits;
import org.jspecify.annotations.Nullable;

/** The keys with which strangers prove themselves. */
public final class StrangersKeys {

	private final PublishedJson<JWKSet> published;

	public StrangersKeys(PublicNetwork network, Limits limits, Site site, Clock clock) {
		this.published = new PublishedJson<>("The client's key set", 16, network, limits, site, clock);
	}

	@Nullable ClientKeys of(ClientMetadata metadata) {
		String url = metadata.jwksUri();
		String jwks = metadata.jwks();
		if (url != null) {
			return (test, request) -> this.published.kept(url).filter(test).isPresent()
					|| test.test(this.published.fetch(url, StrangersKeys::parse, request));
		}
		return (jwks != null) ? (test, request) -> test.test(parse(Json.readObject(jwks).orElseThrow())) : null;
	}

	private static JWKSet parse(Map<String, Object> json) {
		return RemoteKeys.signingKeys(json)
			.map(JWKSet::new)
			.orElseThrow(() -> OAuthException.invalidClient("The client's key set is malformed"));
	}

}
