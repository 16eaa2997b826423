package dev.authstarter.session.internal.verification;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.Bytes;
import dev.authstarter.token.internal.VerifyingKey;
import org.jspecify.annotations.Nullable;

/**
 * Caches tokens whose signature is valid, in at most a sixth of the heap. The key is the
 * token's SHA-256, which is smaller and leaves no usable token in a heap dump.
 */
final class VerifiedTokenCache {

	private static final long MAX_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 6, 256L << 20);

	/** Estimated overhead of an entry: cache nodes, object headers, times and digest. */
	private static final int FIXED_BYTES = 550;

	/** Includes a margin, since a character takes one or two bytes. */
	private static final int BYTES_PER_CHARACTER = 3;

	private static final int BYTES_PER_LISTED_NAME = 48;

	/**
	 * Recording every access would mutate old objects and slow the garbage collector. A
	 * sample is enough for the eviction policy.
	 */
	private static final int ACCESS_SAMPLE_INTERVAL = 16;

	private final Cache<Fingerprint, Entry> entries;

	VerifiedTokenCache() {
		this(MAX_BYTES);
	}

	VerifiedTokenCache(long maxBytes) {
		this.entries = Caffeine.newBuilder()
			.maximumWeight(maxBytes)
			.<Fingerprint, Entry>weigher((fingerprint, entry) -> bytesOf(entry.claims()))
			.executor(Runnable::run)
			.build();
	}

	@Nullable Entry get(String token) {
		Fingerprint fingerprint = Fingerprint.of(token);
		return (ThreadLocalRandom.current().nextInt(ACCESS_SAMPLE_INTERVAL) == 0)
				? this.entries.getIfPresent(fingerprint) : this.entries.policy().getIfPresentQuietly(fingerprint);
	}

	void put(String token, Entry entry) {
		this.entries.put(Fingerprint.of(token), entry);
	}

	/** Overestimates, since interned audiences and scopes are counted for each token. */
	private static int bytesOf(SessionTokenClaims claims) {
		int listed = Stream.of(claims.audiences(), claims.scopes(), claims.assurance().amr())
			.flatMap(List::stream)
			.mapToInt((name) -> BYTES_PER_LISTED_NAME + name.length())
			.sum();
		return FIXED_BYTES + listed + BYTES_PER_CHARACTER * claims.properties().length() + claims.subject().length();
	}

	/**
	 * A verified token.
	 *
	 * @param key the key that verified it
	 * @param resourceToken whether it is valid only at a protected resource
	 * @param record the decoded session record if it is immutable, so that requests can
	 * share it
	 */
	record Entry(VerifyingKey key, SessionTokenClaims claims, boolean resourceToken, @Nullable Object record) {
	}

	private record Fingerprint(long first, long second, long third, long fourth) {

		static Fingerprint of(String token) {
			ByteBuffer hash = ByteBuffer.wrap(Bytes.sha256(token));
			return new Fingerprint(hash.getLong(), hash.getLong(), hash.getLong(), hash.getLong());
		}

	}

}
