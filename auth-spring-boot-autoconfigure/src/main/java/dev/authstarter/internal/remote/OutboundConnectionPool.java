package dev.authstarter.internal.remote;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;

import org.jspecify.annotations.Nullable;

/**
 * The connections to one endpoint. Gateways drop idle ones without a word, so as a rule
 * each call has its own. Only once calls overlap, when a handshake for each would cost
 * processors and ports, are they kept for a moment.
 */
final class OutboundConnectionPool {

	private final Deque<OutboundConnection> idle = new ArrayDeque<>();

	private final OutboundLimits limits;

	private final Executor inAMoment;

	private int running;

	private boolean busy;

	OutboundConnectionPool(OutboundLimits limits, Executor inAMoment) {
		this.limits = limits;
		this.inAMoment = inAMoment;
	}

	HttpResponse<byte[]> send(HttpRequest request) throws IOException, InterruptedException {
		OutboundConnection kept = begin();
		try {
			return (kept != null) ? sendOnKept(kept, request) : sendOn(new OutboundConnection(), request);
		}
		finally {
			end();
		}
	}

	/**
	 * The server may have been closing it. If it did spend the request's code or token,
	 * it refuses the second try, which is no worse than having no answer.
	 */
	private HttpResponse<byte[]> sendOnKept(OutboundConnection kept, HttpRequest request)
			throws IOException, InterruptedException {
		try {
			return sendOn(kept, request);
		}
		catch (IOException ex) {
			if (kept.wasAnswered()) {
				throw ex;
			}
			return sendOn(new OutboundConnection(), request);
		}
	}

	private HttpResponse<byte[]> sendOn(OutboundConnection outboundConnection, HttpRequest request)
			throws IOException, InterruptedException {
		boolean kept = false;
		try {
			HttpResponse<byte[]> response = outboundConnection.send(request, this.limits.maxKilobytes());
			kept = keep(outboundConnection);
			return response;
		}
		finally {
			if (!kept) {
				outboundConnection.close();
			}
		}
	}

	/** A stranger can name any number of endpoints, so nothing is kept for those. */
	private synchronized @Nullable OutboundConnection begin() {
		this.running++;
		if (this.running > 1 && !this.busy && !this.limits.publicOnly()) {
			this.busy = true;
			this.inAMoment.execute(() -> calmDown().forEach(OutboundConnection::close));
		}
		return this.idle.pollLast();
	}

	private synchronized void end() {
		this.running--;
	}

	private synchronized boolean keep(OutboundConnection outboundConnection) {
		return this.busy && this.idle.add(outboundConnection);
	}

	private synchronized List<OutboundConnection> calmDown() {
		List<OutboundConnection> unused = List.copyOf(this.idle);
		this.idle.clear();
		this.busy = false;
		return unused;
	}

}
