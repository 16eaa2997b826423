package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.client.IssuerClient;
import dev.authstarter.client.IssuerTokens;
import dev.authstarter.client.IssuerUnavailableException;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.remote.Bystanders;
import dev.authstarter.internal.remote.OutboundException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes one call to the issuer for all the requests that bring the same refresh token. A
 * page's requests all carry the old cookie until the first answer has reached the
 * browser.
 */
final class RefreshDeduplicator {

	private static final Log logger = LogFactory.getLog(RefreshDeduplicator.class);

	/**
	 * After this, a spent token goes to the issuer again, which is what notices a theft.
	 */
	private static final Duration BURST = Duration.ofSeconds(10);

	private static final int MAX_ENTRIES = 10_000;

	private final Cache<String, Call> calls = Caffeine.newBuilder()
		.maximumSize(MAX_ENTRIES)
		.expireAfterWrite(Duration.ofHours(1))
		.executor(Runnable::run)
		.build();

	/**
	 * Tokens that were signed out here, so that a slow request does not put their cookies
	 * back.
	 */
	private final Cache<String, Boolean> ended = Caffeine.newBuilder()
		.maximumSize(MAX_ENTRIES)
		.executor(Runnable::run)
		.build();

	private final Bystanders bystanders = new Bystanders();

	private final IssuerClient issuer;

	private final Clock clock;

	RefreshDeduplicator(IssuerClient issuer, Clock clock) {
		this.issuer = issuer;
		this.clock = clock;
	}

	IssuerTokens refresh(String token) {
		String key = Bytes.digest(token);
		Call mine = new Call(new CompletableFuture<>(), new AtomicReference<>());
		Call call = this.calls.asMap().merge(key, mine, (old, offered) -> isShared(old) ? old : offered);
		if (call.result() == mine.result()) {
			run(token, key, mine);
		}
		return IssuerHttp.translateFailure(() -> this.bystanders.await(call.result(), "The issuer"));
	}

	private void run(String token, String key, Call call) {
		try {
			call.result().complete(this.issuer.refresh(token));
		}
		catch (RuntimeException | Error ex) {
			boolean unsent = ex.getCause() instanceof OutboundException cause && cause.isRejected();
			if (ex instanceof IssuerUnavailableException && !unsent) {
				logger.warn("A session was not refreshed; a later request will try again: " + ex.getMessage());
			}
			this.calls.asMap().remove(key, call);
			call.result().completeExceptionally(ex);
		}
	}

	/**
	 * An answer that no browser has got yet is kept, since the token that it replaces is
	 * spent.
	 */
	private boolean isShared(Call call) {
		Instant delivered = call.deliveredAt().get();
		return delivered == null || this.clock.instant().isBefore(delivered.plus(BURST));
	}

	/**
	 * Notes that a successor goes to the browser now; false if it must not, because the
	 * session was signed out.
	 */
	boolean deliver(String token, IssuerTokens successor) {
		Call call = this.calls.getIfPresent(Bytes.digest(token));
		if (call != null) {
			call.deliveredAt().compareAndSet(null, this.clock.instant());
		}
		return !isEnded(token) && successor.refreshToken().filter(this::isEnded).isEmpty();
	}

	void end(String token) {
		this.ended.put(Bytes.digest(token), true);
	}

	boolean isEnded(String token) {
		return this.ended.getIfPresent(Bytes.digest(token)) != null;
	}

	private record Call(CompletableFuture<IssuerTokens> result, AtomicReference<@Nullable Instant> deliveredAt) {
	}

}
