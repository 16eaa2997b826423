package dev.authstarter.issuer.sso.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.ConcurrencyLimiter;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.remote.OutboundClient;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.internal.remote.OutboundLimits;
import dev.authstarter.internal.remote.OutboundResponse;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.Client;
import dev.authstarter.issuer.internal.ClientRegistry;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.issuer.internal.RefreshTokenRotation;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.token.internal.LocalKeys;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Sends logout tokens (OpenID Connect Back-Channel Logout). Each client has its own
 * queue, so a client that is down does not delay the others.
 */
final class BackChannelLogoutSender implements SessionHook, AutoCloseable {

	private static final String EVENT = "http://schemas.openid.net/event/backchannel-logout";

	private static final Duration TOKEN_LIFETIME = Duration.ofMinutes(2);

	private static final List<Duration> RETRY_DELAYS = List.of(Duration.ofSeconds(1), Duration.ofSeconds(10),
			Duration.ofMinutes(1));

	private static final Duration TIMEOUT = Duration.ofSeconds(5);

	private static final int THREADS = 2;

	/** Per client, counting requests that are queued or waiting for a retry. */
	private static final int MAX_PENDING = 1000;

	private static final Log logger = LogFactory.getLog(BackChannelLogoutSender.class);

	private final Cache<String, ClientQueue> queues = Caffeine.newBuilder()
		.maximumSize(1000)
		.executor(Runnable::run)
		.build();

	private final OutboundClient http;

	private final ClientRegistry clients;

	private final LocalKeys keys;

	private final Site site;

	private final Clock clock;

	private volatile boolean closed;

	BackChannelLogoutSender(OutboundClientFactory http, ClientRegistry clients, LocalKeys keys, Site site) {
		this.http = http.create(new OutboundLimits(TIMEOUT, 256, 16, 3, false));
		this.clients = clients;
		this.keys = keys;
		this.site = site;
		this.clock = http.clock();
	}

	/**
	 * Only a listed first-party client that was issued an ID token knows the session id.
	 */
	@Override
	public void afterRevoke(SessionRow row, SessionRevokedEvent.Reason reason) {
		Grant.of(row)
			.filter((grant) -> grant.wasListed() && !grant.isThirdParty() && grant.scopes().contains("openid")
					&& RefreshTokenRotation.isCodeRedeemed(grant))
			.map(Grant::clientId)
			.ifPresent((id) -> this.queues.get(id, (any) -> new ClientQueue())
				.add(new LogoutRequest(id, row.subject(), row.id())));
	}

	/** Returns the cause of a failure that is worth a retry. */
	private Optional<String> deliver(LogoutRequest logout) {
		try {
			Optional<OutboundResponse> failure = this.clients.findListed(logout.clientId())
				.map(Client::listing)
				.flatMap(ListedClient::backchannelLogoutUri)
				.map((url) -> this.http.post("The back-channel logout endpoint", url, Map.of(),
						Map.of("logout_token", logoutToken(logout))))
				.filter((reply) -> !reply.isSuccess());
			if (failure.isPresent() && failure.get().status() < 500 && failure.get().status() != 429) {
				logFailure(logout, failure.get().toString());
				return Optional.empty();
			}
			return failure.map(OutboundResponse::toString);
		}
		catch (RuntimeException ex) {
			return Optional.of(String.valueOf(ex.getMessage()));
		}
	}

	/**
	 * §2.4. The token's type, and the absence of {@code mode} and {@code auth_time}, keep
	 * it from being accepted as an access token or an ID token.
	 */
	private String logoutToken(LogoutRequest logout) {
		Instant now = this.clock.instant();
		Instant expiry = now.plus(TOKEN_LIFETIME);
		return this.keys.signingKey(expiry)
			.sign("logout+jwt",
					Json.write(Map.of("iss", this.site.issuer(), "sub", logout.subject(), "aud", logout.clientId(),
							"iat", now.getEpochSecond(), "exp", expiry.getEpochSecond(), "jti", Bytes.randomText(16),
							"sid", logout.sessionId(), "events", Map.of(EVENT, Map.of()))));
	}

	private static void logFailure(LogoutRequest logout, String cause) {
		logger.warn(("Back-channel logout failed for client '%s', so the user may still be signed in there. "
				+ "Check the client's backchannel-logout-uri. Cause: %s")
			.formatted(LogText.of(logout.clientId()), LogText.of(cause)));
	}

	/** Waits briefly for requests in progress, and cancels retries. */
	@Override
	public void close() {
		this.closed = true;
		List<ClientQueue> open = List.copyOf(this.queues.asMap().values());
		open.forEach((queue) -> queue.executor.shutdown());
		long deadline = System.nanoTime() + TIMEOUT.toNanos();
		try {
			for (ClientQueue queue : open) {
				queue.executor.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		open.forEach((queue) -> queue.executor.shutdownNow());
	}

	private record LogoutRequest(String clientId, String subject, String sessionId) {
	}

	/** The queue of one client. It holds no thread while idle. */
	private final class ClientQueue {

		private final ConcurrencyLimiter capacity = new ConcurrencyLimiter(MAX_PENDING, 0, Duration.ZERO);

		private final ThreadPoolExecutor executor;

		ClientQueue() {
			CustomizableThreadFactory factory = new CustomizableThreadFactory("auth-logout-");
			factory.setDaemon(true);
			this.executor = new ThreadPoolExecutor(THREADS, THREADS, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(),
					factory, new ThreadPoolExecutor.DiscardPolicy());
			this.executor.allowCoreThreadTimeOut(true);
		}

		void add(LogoutRequest logout) {
			if (!BackChannelLogoutSender.this.closed && this.capacity.tryAcquireNow()) {
				this.executor.execute(() -> attempt(logout, 0));
			}
			else {
				logFailure(logout, "too many logout tokens are queued, or the application is shutting down");
			}
		}

		private void attempt(LogoutRequest logout, int failures) {
			Optional<String> failure = deliver(logout);
			if (failure.isPresent() && failures < RETRY_DELAYS.size() && !BackChannelLogoutSender.this.closed) {
				CompletableFuture
					.delayedExecutor(RETRY_DELAYS.get(failures).toMillis(), TimeUnit.MILLISECONDS, this.executor)
					.execute(() -> attempt(logout, failures + 1));
				return;
			}
			failure.ifPresent((cause) -> logFailure(logout, cause));
			this.capacity.release();
		}

	}

}
