package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.client.IssuerUnavailableException;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.remote.Bystanders;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * What the issuer has lately said about tokens. Requests with one token share one call.
 *
 * @param <T> an answer
 */
final class TokenStatusCache<T> {

	private static final Log logger = LogFactory.getLog(TokenStatusCache.class);

	/** After a failure; it is what {@code Retry-After} tells the caller. */
	private static final Duration PAUSE = Duration.ofSeconds(5);

	private final Cache<String, Call<T>> calls;

	private final AtomicBoolean failing = new AtomicBoolean();

	private final Bystanders bystanders = new Bystanders();

	private final Duration interval;

	private final Clock clock;

	/** A token that is pushed out of so many entries is merely asked about again. */
	TokenStatusCache(Duration interval, int maxEntries, Clock clock) {
		this.calls = Caffeine.newBuilder().maximumSize(maxEntries).executor(Runnable::run).build();
		this.interval = interval;
		this.clock = clock;
	}

	/**
	 * The last answer, or a new one if that is due.
	 * @throws IssuerUnavailableException if the last is too old and there is no new one
	 */
	T get(String token, Supplier<T> question) {
		String key = Bytes.digest(token);
		Call<T> known = this.calls.getIfPresent(key);
		Call<T> call = (known != null && holds(known)) ? known : begin(key, question);
		return IssuerHttp.translateFailure(() -> this.bystanders.await(call.result(), "The issuer"));
	}

	boolean knows(String token) {
		return this.calls.getIfPresent(Bytes.digest(token)) != null;
	}

	void put(String token, T answer) {
		this.calls.put(Bytes.digest(token),
				new Call<>(this.clock.instant(), CompletableFuture.completedFuture(answer)));
	}

	private Call<T> begin(String key, Supplier<T> question) {
		Call<T> mine = new Call<>(this.clock.instant(), new CompletableFuture<>());
		Call<T> call = this.calls.asMap().merge(key, mine, (old, offered) -> holds(old) ? old : offered);
		if (call.equals(mine)) {
			try {
				mine.result().complete(question.get());
				this.failing.set(false);
			}
			catch (RuntimeException | Error ex) {
				mine.result().completeExceptionally(ex);
				if (!this.failing.getAndSet(true)) {
					logger.warn("Sessions cannot be rechecked, so requests that need one get 503: " + ex.getMessage());
				}
			}
		}
		return call;
	}

	/** In either direction, since a clock can be set back. */
	private boolean holds(Call<T> call) {
		Duration age = Duration.between(call.at(), this.clock.instant()).abs();
		return !call.result().isDone() || (age.compareTo(this.interval) < 0
				&& (!call.result().isCompletedExceptionally() || age.compareTo(PAUSE) < 0));
	}

	private record Call<T>(Instant at, CompletableFuture<T> result) {
	}

}
