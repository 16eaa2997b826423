package dev.authstarter.token.internal;

import java.util.Base64;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;

/**
 * The key for what must stay readable for years, such as an authenticator app's secret.
 * Unlike the root secret, it does not change with a withdrawn or replaced signing key. It
 * lies in the store under {@code auth.secret}, as the ring does.
 */
public final class DataEncryptionKey {

	private static final StoreKey KEY = StoreKey.of("keys", "data");

	private final AuthStore store;

	private final Supplier<KeyRingCipher> cipher;

	public DataEncryptionKey(AuthStore store, Supplier<KeyRingCipher> cipher) {
		this.store = store;
		this.cipher = cipher;
	}

	/** Nodes that race settle on one key. */
	public Sealer sealer() {
		if (this.store.get(KEY).isEmpty()) {
			this.store.putIfAbsent(KEY, this.cipher.get().encrypt(Json.write(new Stored(Bytes.randomText(32)))),
					AuthStore.NEVER);
		}
		String json = loadAndReencrypt()
			.orElseThrow(() -> new StoreUnavailableException("The store does not keep the data key", null));
		byte[] key = Base64.getUrlDecoder().decode(Json.read(json, Stored.class).key());
		return new Sealer(() -> key);
	}

	/** Stores the key, if there is one, under this node's secret. */
	public Optional<String> loadAndReencrypt() {
		return this.store.get(KEY).map((text) -> {
			KeyRingCipher.Plain plain = this.cipher.get().decrypt(text);
			if (!plain.upToDate()) {
				this.store.replace(KEY, text, this.cipher.get().encrypt(plain.json()), AuthStore.NEVER);
			}
			return plain.json();
		});
	}

	private record Stored(String key) {
	}

}
