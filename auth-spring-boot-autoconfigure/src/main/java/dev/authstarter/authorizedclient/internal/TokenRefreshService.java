package dev.authstarter.authorizedclient.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.remote.OutboundException;
import dev.authstarter.internal.remote.SharedCalls;
import dev.authstarter.provider.oauth2.internal.OAuth2TokenRefresher;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.SignInException;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Refreshes tokens once across threads and nodes, since a provider may revoke the whole
 * grant if a rotated refresh token is used twice (RFC 9700 §4.14.2). A node's threads
 * share one attempt, and the nodes compete for a lease.
 */
final class TokenRefreshService {

	private static final Log logger = LogFactory.getLog(TokenRefreshService.class);

	/** Beyond the provider's calls, for the store's calls and for clock skew. */
	private static final Duration LEASE_MARGIN = Duration.ofSeconds(20);

	/**
	 * How long an expired lease is still respected. After a store outage, its holder may
	 * be about to write a rotated refresh token.
	 */
	private static final Duration TAKEOVER_DELAY = Duration.ofSeconds(3);

	private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

	private final Map<String, SharedCalls<Optional<StoredTokens>>> attempts = new ConcurrentHashMap<>();

	private final TokenRepository repository;

	private final RetryingTokenWriter writer;

	private final Clock clock;

	TokenRefreshService(TokenRepository repository, RetryingTokenWriter writer, AuthClock clock) {
		this.repository = repository;
		this.writer = writer;
		this.clock = clock.get();
	}

	/**
	 * Returns the tokens after a refresh, by this caller or another. They are expired or
	 * absent if the grant has ended.
	 * @throws RefreshFailedException if a later attempt may succeed
	 */
	Optional<StoredTokens> refresh(TokenKey key, OAuth2TokenRefresher provider) {
		try {
			return this.attempts
				.computeIfAbsent(key.provider(), (name) -> SharedCalls.whileRunning("Provider '" + name + "'"))
				.get(key.id(), () -> refreshOrWait(key, provider));
		}
		catch (SignInException | OutboundException ex) {
			throw new RefreshFailedException(key.provider(), LogText.of(ex.getMessage()));
		}
	}

	/** The wait is measured in real time, so that no {@link Clock} can prolong it. */
	private Optional<StoredTokens> refreshOrWait(TokenKey key, OAuth2TokenRefresher provider) {
		String holder = Bytes.randomText(12);
		long start = System.nanoTime();
		while (true) {
			Duration waited = Duration.ofNanos(System.nanoTime() - start);
			boolean lastAttempt = waited.compareTo(provider.timeout()) > 0;
			boolean takeOver = lastAttempt || waited.compareTo(TAKEOVER_DELAY) > 0;
			Optional<StoredTokens> tokens = lease(key, holder, takeOver, provider.timeout());
			if (tokens.isPresent() && tokens.get().isLeasedTo(holder)) {
				return redeem(key, tokens.get(), holder, provider);
			}
			if (tokens.isEmpty() || !tokens.get().needsRefresh(this.clock.instant())) {
				return tokens;
			}
			if (lastAttempt) {
				throw new RefreshFailedException(key.provider(),
						"A refresh by another caller has not finished in time");
			}
			pause(key);
		}
	}

	/** Takes the lease if it is free and a refresh is still needed. */
	private Optional<StoredTokens> lease(TokenKey key, String holder, boolean takeOver, Duration timeout) {
		AtomicBoolean attempted = new AtomicBoolean();
		try {
			return this.repository.update(key, (tokens) -> {
				Instant now = this.clock.instant();
				StoredTokens.Lease other = tokens.lease();
				if (!tokens.needsRefresh(now) || (other != null && (!takeOver || now.isBefore(other.until())))) {
					return tokens;
				}
				attempted.set(true);
				return tokens
					.withLease(new StoredTokens.Lease(holder, now.plus(timeout.multipliedBy(2)).plus(LEASE_MARGIN)));
			});
		}
		catch (StoreUnavailableException ex) {
			// The write may have taken effect.
			if (attempted.get()) {
				this.writer.updateLater(key, (tokens) -> tokens.releasedBy(holder));
			}
			throw ex;
		}
	}

	private Optional<StoredTokens> redeem(TokenKey key, StoredTokens used, String holder,
			OAuth2TokenRefresher provider) {
		String refreshToken = Objects.requireNonNull(used.refreshToken());
		Optional<ProviderTokens> granted;
		try {
			granted = provider.refresh(refreshToken, used.access().scopes());
		}
		catch (RuntimeException ex) {
			logger.warn("Tokens of provider '%s' could not be refreshed, and are kept. Cause: %s"
				.formatted(key.provider(), LogText.of(ex.getMessage())));
			this.writer.update(key, used, (tokens) -> tokens.releasedBy(holder));
			throw ex;
		}
		if (granted.isEmpty()) {
			logger.info("Provider '%s' no longer accepts a refresh token, so it is removed".formatted(key.provider()));
		}
		StoredAccessToken access = granted.map((tokens) -> StoredAccessToken.of(tokens, this.clock.instant()))
			.orElseGet(used.access()::expired);
		String next = granted.map((tokens) -> tokens.refreshToken().orElse(refreshToken)).orElse(null);
		return this.writer.update(key, used, (tokens) -> tokens.afterRefresh(used, access, next).releasedBy(holder));
	}

	private static void pause(TokenKey key) {
		LockSupport.parkNanos(POLL_INTERVAL.toNanos());
		if (Thread.currentThread().isInterrupted()) {
			throw new RefreshFailedException(key.provider(), "The wait for another caller's refresh was interrupted");
		}
	}

}
