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
 * What a third party is told in place of a subject: the same for one person at one
 * client, and of no use at another (OpenID Connect Core §8.1). A client may keep its
 * accounts under it, so the salt lies in the store and outlasts every signing key.
 */
final class PairwiseSubjects {

	private static final StoreKey SALT = StoreKey.of("pairwise-salt", "salt");

	private final Supplier<byte[]> salt;

	PairwiseSubjects(AuthStore store, Sealer sealer) {
		this.salt = SingletonSupplier.of(() -> salt(store, sealer).getBytes(StandardCharsets.US_ASCII));
	}

	/**
	 * It is derived at first, so a store that was lost gives the same under the same
	 * keys.
	 */
	private static String salt(AuthStore store, Sealer sealer) {
		String first = sealer.hash("pairwise salt", "");
		return store.putIfAbsent(SALT, first, AuthStore.NEVER) ? first : store.get(SALT).orElse(first);
	}

	String of(String subject, String clientId) {
		return Bytes.encode(Bytes.hmac(this.salt.get(), Json.write(List.of(clientId, subject))));
	}

}
