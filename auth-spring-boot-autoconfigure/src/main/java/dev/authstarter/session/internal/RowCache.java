package dev.authstarter.session.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import org.jspecify.annotations.Nullable;

/**
 * Looks at a session's row at most once per {@code auth.session.recheck}, however many
 * requests ask.
 */
final class RowCache implements SessionCheck {

	/**
	 * Of a row, only digests and times are kept, so all entries are of about this size.
	 */
	private static final int ENTRY_BYTES = 350;

	private static final long MAX_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 16, 128L << 20);

	private final Cache<String, Reading> readings = Caffeine.newBuilder()
		.maximumSize(MAX_BYTES / ENTRY_BYTES)
		.executor(Runnable::run)
		.build();

	private final Function<String, Optional<SessionRow>> loader;

	private final long recheckMillis;

	private final Clock clock;

	RowCache(Function<String, Optional<SessionRow>> loader, Duration recheck, Clock clock) {
		this.loader = loader;
		this.recheckMillis = recheck.toMillis();
		this.clock = clock;
	}

	@Override
	public boolean stands(TokenClaims token) {
		long now = this.clock.millis();
		Reading reading = reading(token.sessionId(), now);
		View view = reading.await().orElse(null);
		if (view == null || view.admits(token, now / 1000)) {
			return view != null;
		}
		if (token.issuedAt() < view.renewedAt()) {
			return false;
		}
		// Another node changed the record after we last looked. Requests that notice it
		// together share the next read.
		this.readings.asMap().remove(token.sessionId(), reading);
		return reading(token.sessionId(), now).await().filter((fresh) -> fresh.admits(token, now / 1000)).isPresent();
	}

	@Override
	public boolean renewable(String sessionId) {
		return reading(sessionId, this.clock.millis()).await().filter(View::cookie).isPresent();
	}

	/**
	 * A read still under way is dropped too, so it cannot bring back what was just
	 * revoked.
	 */
	void forget(String sessionId) {
		this.readings.invalidate(sessionId);
	}

	private Reading reading(String id, long now) {
		Reading reading = this.readings.getIfPresent(id);
		if (reading == null || !isFresh(reading, now)) {
			Reading mine = new Reading(now, new CompletableFuture<>());
			reading = this.readings.asMap().merge(id, mine, (old, offered) -> isFresh(old, now) ? old : offered);
			if (reading.result() == mine.result()) {
				load(id, mine);
			}
		}
		return reading;
	}

	private boolean isFresh(Reading reading, long now) {
		return Math.abs(now - reading.at()) < this.recheckMillis;
	}

	/**
	 * Runs outside the cache's locks, so a slow store holds up only this session's
	 * requests.
	 */
	private void load(String id, Reading reading) {
		try {
			reading.result().complete(this.loader.apply(id).map(View::of));
		}
		catch (RuntimeException | Error ex) {
			this.readings.asMap().remove(id, reading);
			reading.result().completeExceptionally(ex);
		}
	}

	private record Reading(long at, CompletableFuture<Optional<View>> result) {

		Optional<View> await() {
			try {
				return this.result.join();
			}
			catch (CompletionException ex) {
				throw (ex.getCause() instanceof RuntimeException cause) ? cause : ex;
			}
		}

	}

	private record View(boolean cookie, long renewedAt, String digest, SessionRow.@Nullable Superseded superseded) {

		static View of(SessionRow row) {
			return new View(row.delivery() == SessionRow.Delivery.COOKIE, row.renewedAt(),
					SessionRow.digest(row.type(), row.properties()), row.superseded());
		}

		boolean admits(TokenClaims token, long now) {
			return this.digest.equals(token.digest()) || (this.superseded != null && now < this.superseded.until()
					&& this.superseded.digest().equals(token.digest()));
		}

	}

}
