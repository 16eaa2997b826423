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

	/** Entries have a fixed size of about 350 bytes. */
	private static final int MAX_ENTRIES = 120_000;

	private final Cache<String, Reading> readings = Caffeine.newBuilder()
		.maximumSize(MAX_ENTRIES)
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
		Optional<View> view = view(token.sessionId());
		if (view.isPresent() && !view.get().admits(token, now()) && token.issuedAt() >= view.get().renewedAt()) {
			// Another node changed the record after we last looked.
			forget(token.sessionId());
			view = view(token.sessionId());
		}
		return view.isPresent() && view.get().admits(token, now());
	}

	@Override
	public boolean renewable(String sessionId) {
		return view(sessionId).filter(View::cookie).isPresent();
	}

	/**
	 * A read still under way is dropped too, so it cannot bring back what was just
	 * revoked.
	 */
	void forget(String sessionId) {
		this.readings.invalidate(sessionId);
	}

	private long now() {
		return this.clock.millis() / 1000;
	}

	private Optional<View> view(String id) {
		long now = this.clock.millis();
		Reading reading = this.readings.getIfPresent(id);
		if (reading == null || !isFresh(reading, now)) {
			Reading mine = new Reading(now, new CompletableFuture<>());
			reading = this.readings.asMap().merge(id, mine, (old, offered) -> isFresh(old, now) ? old : offered);
			if (reading.result() == mine.result()) {
				load(id, mine);
			}
		}
		try {
			return reading.result().join();
		}
		catch (CompletionException ex) {
			throw (ex.getCause() instanceof RuntimeException cause) ? cause : ex;
		}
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
