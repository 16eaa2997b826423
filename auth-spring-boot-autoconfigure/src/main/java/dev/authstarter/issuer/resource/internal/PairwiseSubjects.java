package dev.authstarter.issuer.resource.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;

import org.springframework.util.function.SingletonSupplier;

/**
 * Pairwise subject identifiers (OpenID Connect Core §8.1): stable for one user at one
 * client, and different at every other. Clients key their accounts by them, so the salt
 * is stored and survives key rotation.
 */
public final class PairwiseSubjects {

	private static final StoreKey SALT = StoreKey.of("pairwise-salt", "salt");

	private final Supplier<byte[]> salt;

	public PairwiseSubjects(AuthStore store, Sealer sealer) {
		this.salt = SingletonSupplier.of(() -> salt(store, sealer).getBytes(StandardCharsets.US_ASCII));
	}

	/**
	 * The salt is first derived from the keys, so that losing only the store does not
	 * change it.
	 */
	private static String salt(AuthStore store, Sealer sealer) {
		String first = sealer.hash("pairwise salt", "");
		return store.putIfAbsent(SALT, first, AuthStore.NEVER) ? first : store.get(SALT).orElse(first);
	}

	public String of(String subject, String clientId) {
		return Bytes.encode(Bytes.hmac(this.salt.get(), Json.write(List.of(clientId, subject))));
	}

}
