package dev.authstarter.internal.remote;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * A document that is fetched on first use and then kept. Requests that need it at the
 * same time share one call, and while one renews it the others go on with the old copy.
 */
public final class CachedDocument<T> {

	private static final Log logger = LogFactory.getLog(CachedDocument.class);

	private final AtomicReference<@Nullable CompletableFuture<Copy<T>>> running = new AtomicReference<>();

	private final Bystanders bystanders = new Bystanders();

	private final String what;

	private final Supplier<T> source;

	private final Lifetimes lifetimes;

	private final Clock clock;

	private volatile @Nullable Copy<T> copy;

	private volatile Attempt last = new Attempt(Instant.EPOCH, null);

	/**
	 * @param what names the document in the log
	 */
	public CachedDocument(String what, Supplier<T> source, Lifetimes lifetimes, Clock clock) {
		this.what = what;
		this.source = source;
		this.lifetimes = lifetimes;
		this.clock = clock;
	}

	public T get() {
		return current().value();
	}

	/**
	 * Looks for something in the copy, and then in a newer one. If none can be had, it
	 * stays unknown whether the thing exists, and the failure is thrown.
	 */
	public <R> Optional<R> find(Function<T, Optional<R>> search) {
		Copy<T> before = this.copy;
		Copy<T> held = current();
		Optional<R> found = search.apply(held.value());
		return (found.isPresent() || !held.equals(before)) ? found : search.apply(newer(held).value());
	}

	private Copy<T> current() {
		Copy<T> held = this.copy;
		if (held != null && isWithin(held.fetchedAt(), this.lifetimes.fresh())) {
			return held;
		}
		if (held == null || !isWithin(held.fetchedAt(), this.lifetimes.usable())) {
			Attempt attempt = this.last;
			if (attempt.failure() != null && isWithin(attempt.at(), this.lifetimes.pauseWithoutCopy())) {
				throw attempt.failure();
			}
			return fetch(false);
		}
		if (this.running.get() != null || isWithin(this.last.at(), this.lifetimes.pause())) {
			return held;
		}
		try {
			return fetch(true);
		}
		catch (RuntimeException ex) {
			return held;
		}
	}

	/** Any visitor can cause this, so it pauses between calls. */
	private Copy<T> newer(Copy<T> held) {
		boolean idle = this.running.get() == null;
		Attempt attempt = this.last;
		if (!idle || !isWithin(attempt.at(), this.lifetimes.pause())) {
			return fetch(true);
		}
		if (attempt.failure() != null) {
			throw attempt.failure();
		}
		return Objects.requireNonNullElse(this.copy, held);
	}

	private Copy<T> fetch(boolean pauseAfter) {
		CompletableFuture<Copy<T>> own = new CompletableFuture<>();
		CompletableFuture<Copy<T>> other = this.running.compareAndExchange(null, own);
		if (other != null) {
			return this.bystanders.await(other, this.what);
		}
		try {
			Copy<T> fetched = new Copy<>(this.source.get(), this.clock.instant());
			this.copy = fetched;
			this.last = new Attempt(pauseAfter ? fetched.fetchedAt() : Instant.EPOCH, null);
			own.complete(fetched);
			return fetched;
		}
		catch (RuntimeException | Error ex) {
			this.last = new Attempt(this.clock.instant(), (ex instanceof RuntimeException failure) ? failure : null);
			if (pauseAfter || !this.lifetimes.pauseWithoutCopy().isZero()) {
				// Once, since requests during the pause will not report it.
				logger.warn(this.what + " was not renewed: " + LogText.of(ex.getMessage()));
			}
			own.completeExceptionally(ex);
			throw ex;
		}
		finally {
			this.running.set(null);
		}
	}

	/** In either direction, since a clock can be set back. */
	private boolean isWithin(Instant start, Duration duration) {
		return Duration.between(start, this.clock.instant()).abs().compareTo(duration) < 0;
	}

	/**
	 * How long a copy lasts.
	 *
	 * @param fresh how long it is used without asking again
	 * @param usable how long it bridges an outage
	 * @param pause between calls that replace a usable copy
	 * @param pauseWithoutCopy after a call that failed and left no usable copy
	 */
	public record Lifetimes(Duration fresh, Duration usable, Duration pause, Duration pauseWithoutCopy) {
	}

	private record Copy<T>(T value, Instant fetchedAt) {
	}

	private record Attempt(Instant at, @Nullable RuntimeException failure) {
	}

}
