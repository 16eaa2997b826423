package dev.authstarter.issuer.internal;

import java.time.Clock;
import java.util.Optional;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;

/**
 * Caches the rows that this node's refreshes wrote, so that the next refresh can skip its
 * read. A cached row may be stale, in which case the compare-and-set fails and the row is
 * read.
 */
final class RotatedSessionCache {

	private static final long MAX_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 64, 32L << 20);

	private static final int FIXED_BYTES = 220;

	/**
	 * A write to a hanging store may succeed later, and spend a token whose successor the
	 * client never received. So the cache is used only just after a successful write.
	 */
	private static final long MAX_MILLIS_SINCE_WRITE = 10;

	private final Cache<String, String> texts = Caffeine.newBuilder()
		.maximumWeight(MAX_BYTES)
		.<String, String>weigher((id, text) -> FIXED_BYTES + text.length())
		.executor(Runnable::run)
		.build();

	private final Clock clock;

	private volatile long lastWrite;

	RotatedSessionCache(Clock clock) {
		this.clock = clock;
	}

	void put(SessionRow row) {
		this.lastWrite = this.clock.millis();
		this.texts.put(row.id(), Json.write(row));
	}

	Optional<SessionRepository.Snapshot> take(CodeOrRefreshToken token) {
		String text = this.texts.asMap().remove(token.sessionId());
		if (text == null || Math.abs(this.clock.millis() - this.lastWrite) > MAX_MILLIS_SINCE_WRITE) {
			return Optional.empty();
		}
		return SessionRow.parse(text)
			.map((row) -> new SessionRepository.Snapshot(row, text))
			.filter((snapshot) -> Grant.of(snapshot.row())
				.filter((grant) -> RefreshTokenRotation.of(grant).generation() == token.generation())
				.isPresent());
	}

}
