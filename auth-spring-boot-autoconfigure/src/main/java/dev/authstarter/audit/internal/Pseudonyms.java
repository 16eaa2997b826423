package dev.authstarter.audit.internal;

import java.time.Duration;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.authstarter.token.internal.DataEncryptionKey;
import dev.authstarter.token.internal.Sealer;

/**
 * Keyed hashes of subjects, which stay the same when signing keys change.
 */
final class Pseudonyms {

	/** Expires, since a store that was emptied has a new data key. */
	private final LoadingCache<DataEncryptionKey, Sealer> sealers = Caffeine.newBuilder()
		.expireAfterWrite(Duration.ofMinutes(1))
		.build(DataEncryptionKey::sealer);

	private final DataEncryptionKey dataKey;

	Pseudonyms(DataEncryptionKey dataKey) {
		this.dataKey = dataKey;
	}

	String of(String subject) {
		return this.sealers.get(this.dataKey).hash("audit history", subject);
	}

}
