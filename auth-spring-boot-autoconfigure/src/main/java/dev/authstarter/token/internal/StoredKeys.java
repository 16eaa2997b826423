package dev.authstarter.token.internal;

import java.text.ParseException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWK;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.SetupException;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

/**
 * A key pair that is made on first start and kept in the store. Nodes that race settle on
 * one.
 */
public final class StoredKeys implements Keys {

	private static final StoreKey RING = StoreKey.of("keys", "ring");

	private final SigningKey key;

	private final byte[] rootSecret;

	public StoredKeys(AuthStore store, JWSAlgorithm algorithm) {
		Ring ring = Json.read(store.get(RING).orElseGet(() -> create(store, algorithm)), Ring.class);
		try {
			this.key = new SigningKey(JWK.parse(ring.key()));
		}
		catch (ParseException ex) {
			throw new SetupException("The signing key in the store is damaged.", "Restore the store from a backup.");
		}
		this.rootSecret = Base64.getUrlDecoder().decode(ring.rootSecret());
	}

	private static String create(AuthStore store, JWSAlgorithm algorithm) {
		Ring ring = new Ring(SigningKey.generate(algorithm).privateJwk().toJSONString(), Bytes.randomText(32));
		store.putIfAbsent(RING, Json.write(ring), AuthStore.NEVER);
		return store.get(RING).orElseThrow();
	}

	@Override
	public Optional<VerifyingKey> find(String keyId) {
		return this.key.id().equals(keyId) ? Optional.of(this.key.verifyingKey()) : Optional.empty();
	}

	@Override
	public SigningKey signingKey(Instant tokenExpiry) {
		return this.key;
	}

	@Override
	public List<VerifyingKey> published() {
		return List.of(this.key.verifyingKey());
	}

	@Override
	public byte[] rootSecret() {
		return this.rootSecret;
	}

	private record Ring(String key, String rootSecret) {
	}

}
