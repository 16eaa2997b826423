package dev.authstarter.internal.remote;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import org.springframework.web.client.ResourceAccessException;

/**
 * The connections to one endpoint. NAT gateways silently drop idle connections, so
 * normally each call has its own. They are reused, briefly, only when calls overlap and a
 * TLS handshake for each would be expensive.
 */
final class OutboundConnectionPool {

	private final Deque<OutboundConnection> idle = new ArrayDeque<>();

	private final Supplier<OutboundConnection> newConnection;

	private final OutboundLimits limits;

	private final Executor evictionTimer;

	private int activeCalls;

	private boolean pooling;

	OutboundConnectionPool(Supplier<OutboundConnection> newConnection, OutboundLimits limits, Executor evictionTimer) {
		this.newConnection = newConnection;
		this.limits = limits;
		this.evictionTimer = evictionTimer;
	}

	/**
	 * Retries once if a reused connection turns out to be stale. Should the server have
	 * consumed the code or token after all, it refuses the retry, which is no worse than
	 * having no response.
	 */
	OutboundResponse send(OutboundRequest request) {
		OutboundConnection reused = beginCall();
		try {
			return send(request, (reused != null) ? reused : this.newConnection.get());
		}
		catch (ResourceAccessException ex) {
			if (reused == null || reused.hasResponseStarted() || Thread.currentThread().isInterrupted()) {
				throw ex;
			}
			return send(request, this.newConnection.get());
		}
		finally {
			endCall();
		}
	}

	private OutboundResponse send(OutboundRequest request, OutboundConnection connection) {
		boolean pooled = false;
		try {
			OutboundResponse response = connection.send(request);
			pooled = offer(connection);
			return response;
		}
		finally {
			if (!pooled) {
				connection.close();
			}
		}
	}

	/** A third party can name any number of endpoints, so those are never pooled. */
	private synchronized @Nullable OutboundConnection beginCall() {
		this.activeCalls++;
		if (this.activeCalls > 1 && !this.pooling && !this.limits.publicOnly()) {
			this.pooling = true;
			this.evictionTimer.execute(() -> stopPooling().forEach(OutboundConnection::close));
		}
		return this.idle.pollLast();
	}

	private synchronized void endCall() {
		this.activeCalls--;
	}

	private synchronized boolean offer(OutboundConnection connection) {
		return this.pooling && this.idle.add(connection);
	}

	private synchronized List<OutboundConnection> stopPooling() {
		List<OutboundConnection> evicted = List.copyOf(this.idle);
		this.idle.clear();
		this.pooling = false;
		return evicted;
	}

}
