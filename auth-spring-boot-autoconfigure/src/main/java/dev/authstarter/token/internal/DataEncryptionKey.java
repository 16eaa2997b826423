package dev.authstarter.token.internal;

import java.util.Base64;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;

import org.springframework.util.function.SingletonSupplier;

/**
 * The key for data that must stay readable for years, such as TOTP secrets. Unlike the
 * root secret, it does not change when a signing key is withdrawn or replaced. It is
 * stored encrypted with {@code auth.secret}.
 */
public final class DataEncryptionKey {

	private static final StoreKey KEY = StoreKey.of("keys", "data");

	private final AuthStore store;

	private final Supplier<KeyRingCipher> cipher;

	private final Supplier<Sealer> cached = SingletonSupplier.of(this::sealer);

	public DataEncryptionKey(AuthStore store, Supplier<KeyRingCipher> cipher) {
		this.store = store;
		this.cipher = cipher;
	}

	/** As {@link #sealer()}, but reads the store only once. */
	public Sealer cachedSealer() {
		return this.cached.get();
	}

	/** Generates the key on first use. Nodes that race end up with the same one. */
	public Sealer sealer() {
		if (this.store.get(KEY).isEmpty()) {
			this.store.putIfAbsent(KEY, this.cipher.get().encrypt(Json.write(new Stored(Bytes.randomText(32)))),
					AuthStore.NEVER);
		}
		String json = loadAndReencrypt().orElseThrow(() -> new StoreUnavailableException(
				"The data encryption key was written to the store, but could not be read back", null));
		byte[] key = Base64.getUrlDecoder().decode(Json.read(json, Stored.class).key());
		return new Sealer(() -> key);
	}

	/**
	 * Reads the key, if there is one, and re-encrypts it if {@code auth.secret} has
	 * changed.
	 */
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
