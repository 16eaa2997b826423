package dev.authstarter.authorizedclient.internal;

import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.token.internal.DataEncryptionKey;
import dev.authstarter.token.internal.Sealer;
import org.jspecify.annotations.Nullable;

/**
 * Encrypts tokens with a key that is derived for their subject and provider, so that an
 * entry is useless under another's name.
 */
final class TokenCipher {

	private static final String PURPOSE = "provider tokens ";

	private final DataEncryptionKey dataKey;

	/** Saves reading the data key for each API call. */
	private volatile @Nullable Sealer lastLoaded;

	TokenCipher(DataEncryptionKey dataKey) {
		this.dataKey = dataKey;
	}

	/** Reads the data key again, since a store that was emptied has a new one. */
	String encrypt(TokenKey key, StoredTokens tokens) {
		return load().seal(PURPOSE + key.id(), tokens);
	}

	/** Empty unless the text was encrypted for this key. */
	Optional<StoredTokens> decrypt(TokenKey key, String text) {
		Function<Sealer, Optional<StoredTokens>> open = (sealer) -> sealer.openStored(PURPOSE + key.id(), text,
				StoredTokens.class);
		return Optional.ofNullable(this.lastLoaded).flatMap(open).or(() -> open.apply(load()));
	}

	private Sealer load() {
		Sealer sealer = this.dataKey.sealer();
		this.lastLoaded = sealer;
		return sealer;
	}

}
