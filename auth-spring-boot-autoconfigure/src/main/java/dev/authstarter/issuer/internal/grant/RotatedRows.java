package dev.authstarter.issuer.internal.grant;

import java.time.Clock;
import java.util.Optional;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.Json;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.token.CodeOrRefreshToken;
import dev.authstarter.issuer.internal.token.RefreshTokenRotation;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;

/**
 * The rows that this node's refreshes wrote, so that a session's next refresh can go
 * straight to its compare-and-set. They are only guesses: that write decides.
 */
final class RotatedRows {

	private static final long MAX_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 64, 32L << 20);

	private static final int FIXED_BYTES = 220;

	/**
	 * A write to a store that hangs may land later, and spend a token whose successor
	 * nobody got. So unless the store has only just taken one, a read goes first.
	 */
	private static final long QUIET_MILLIS = 10;

	private final Cache<String, String> texts = Caffeine.newBuilder()
		.maximumWeight(MAX_BYTES)
		.<String, String>weigher((id, text) -> FIXED_BYTES + text.length())
		.executor(Runnable::run)
		.build();

	private final Clock clock;

	private volatile long lastWrite;

	RotatedRows(Clock clock) {
		this.clock = clock;
	}

	void put(SessionRow row) {
		this.lastWrite = this.clock.millis();
		this.texts.put(row.id(), Json.write(row));
	}

	/** Each is used once, and only for the ticket that it expects next. */
	Optional<SessionRepository.Snapshot> take(CodeOrRefreshToken token) {
		return Optional.ofNullable(this.texts.asMap().remove(token.sessionId()))
			.filter((any) -> Math.abs(this.clock.millis() - this.lastWrite) <= QUIET_MILLIS)
			.flatMap((text) -> SessionRow.parse(text).map((row) -> new SessionRepository.Snapshot(row, text)))
			.filter((snapshot) -> Grant.of(snapshot.row())
				.filter((grant) -> RefreshTokenRotation.of(grant).generation() == token.generation())
				.isPresent());
	}

}
