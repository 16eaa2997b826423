package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.nimbusds.jose.jwk.JWK;
import dev.authstarter.internal.remote.CachedDocument;
import dev.authstarter.internal.remote.RemoteKeySet;
import dev.authstarter.token.internal.VerifyingKey;
import dev.authstarter.token.internal.VerifyingKeys;
import dev.authstarter.web.internal.route.JwkSetController;

/** The issuer's public keys, fetched on first use and kept through a short outage. */
final class RemoteIssuerKeys implements VerifyingKeys {

	/** How soon a withdrawn key stops working here. */
	private static final Duration MAX_AGE = Duration.ofMinutes(5);

	/** The same, while the keys cannot be refreshed. */
	private static final Duration MAX_AGE_IN_OUTAGE = Duration.ofHours(1);

	/** The minimum time between fetches, after an unknown key id or a failure. */
	private static final Duration REFRESH_INTERVAL = Duration.ofSeconds(5);

	private final RemoteKeySet<Map<String, VerifyingKey>> keys;

	RemoteIssuerKeys(IssuerHttp http, Clock clock) {
		this.keys = new RemoteKeySet<>(http.client(), () -> http.url(JwkSetController.PATH), RemoteIssuerKeys::byId,
				new CachedDocument.Lifetimes(MAX_AGE, MAX_AGE_IN_OUTAGE, REFRESH_INTERVAL, REFRESH_INTERVAL), clock);
	}

	@Override
	public Optional<VerifyingKey> find(String keyId) {
		return IssuerHttp.translateFailure(() -> this.keys.find((byId) -> Optional.ofNullable(byId.get(keyId))));
	}

	private static Map<String, VerifyingKey> byId(List<JWK> published) {
		Map<String, VerifyingKey> keys = new HashMap<>();
		for (JWK jwk : published) {
			// RFC 8725 §3.1: one key, one algorithm.
			VerifyingKey.of(jwk)
				.filter((key) -> jwk.getKeyID() != null)
				.filter((key) -> jwk.getAlgorithm() == null || jwk.getAlgorithm().equals(key.algorithm()))
				.ifPresent((key) -> keys.merge(jwk.getKeyID(), key, (earlier, later) -> later.or(earlier)));
		}
		return Map.copyOf(keys);
	}

}
