package dev.authstarter.authorizedclient.internal;

import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.UnaryOperator;

import dev.authstarter.internal.LogText;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.PeriodicTask;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Stores the outcome of a refresh, however long the store is down. A rotated refresh
 * token exists nowhere else, so it is held in memory until the write succeeds. Only a
 * lease holder writes, so an outage queues no more than the refreshes that were under
 * way.
 */
final class RetryingTokenWriter implements AutoCloseable {

	private static final Log logger = LogFactory.getLog(RetryingTokenWriter.class);

	private static final Duration RETRY_INTERVAL = Duration.ofMillis(250);

	private final Queue<Runnable> unsaved = new ConcurrentLinkedQueue<>();

	private final TokenRepository repository;

	private final PeriodicTask retries;

	RetryingTokenWriter(TokenRepository repository) {
		this.repository = repository;
		this.retries = new PeriodicTask("auth-provider-tokens", RETRY_INTERVAL, this::flush);
	}

	/**
	 * Applies a change, which must be safe to repeat and to apply late.
	 * @param known the tokens as last read, to which the change is applied if the store
	 * fails
	 */
	Optional<StoredTokens> update(TokenKey key, StoredTokens known, UnaryOperator<StoredTokens> change) {
		try {
			return this.repository.update(key, change);
		}
		catch (StoreUnavailableException ex) {
			logger.warn("The store failed during a token refresh of provider '%s'. The write will be retried. Cause: %s"
				.formatted(key.provider(), LogText.of(ex.getMessage())));
			updateLater(key, change);
			return Optional.of(change.apply(known));
		}
	}

	void updateLater(TokenKey key, UnaryOperator<StoredTokens> change) {
		this.unsaved.add(() -> this.repository.update(key, change));
	}

	/** A write that fails goes to the back, so that it cannot hold up the others. */
	private void flush() {
		for (Runnable write = this.unsaved.poll(); write != null; write = this.unsaved.poll()) {
			try {
				write.run();
			}
			catch (StoreUnavailableException ex) {
				this.unsaved.add(write);
				return;
			}
		}
	}

	@Override
	public void close() {
		this.retries.close();
		flush();
		if (!this.unsaved.isEmpty()) {
			logger.warn("The results of %d token refreshes were never stored, so their users may have to sign in again"
				.formatted(this.unsaved.size()));
		}
	}

}
