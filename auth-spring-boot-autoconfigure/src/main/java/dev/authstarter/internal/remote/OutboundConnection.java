package dev.authstarter.internal.remote;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;

import org.apache.commons.logging.LogFactory;

/**
 * A connection that we can close, for one request at a time. The JDK's client cannot be
 * told to drop one, so each is a client of its own. {@code HttpURLConnection} would
 * repeat a POST by itself, and Apache's client on the class path would replace the
 * application's own.
 */
final class OutboundConnection {

	// HTTP/2 would add an upgrade to plain http requests that some servers refuse.
	// The client's own thread serves one request alone, so it may do all the work.
	private final HttpClient client = HttpClient.newBuilder()
		.version(HttpClient.Version.HTTP_1_1)
		.executor(Runnable::run)
		.build();

	private volatile boolean answered;

	HttpResponse<byte[]> send(HttpRequest request, int maxKilobytes) throws IOException, InterruptedException {
		this.answered = false;
		return this.client.send(request, (head) -> {
			this.answered = true;
			return new LimitedBody(maxKilobytes);
		});
	}

	/** Whether the head of an answer came to the last request. */
	boolean wasAnswered() {
		return this.answered;
	}

	/**
	 * Before Java 21 a client has no {@code close()}, and keeps its thread and connection
	 * until it is collected or that thread is interrupted.
	 */
	void close() {
		if ((Object) this.client instanceof AutoCloseable closeable) {
			try {
				closeable.close();
			}
			catch (Exception ex) {
				LogFactory.getLog(OutboundConnection.class).debug("A connection is left to the collector", ex);
			}
			return;
		}
		String name = this.client.toString().replaceFirst(".*\\((\\d+)\\)", "HttpClient-$1-SelectorManager");
		Thread[] threads = new Thread[2 * Thread.activeCount()];
		Arrays.stream(threads, 0, Thread.enumerate(threads))
			.filter((thread) -> thread.getName().equals(name))
			.forEach(Thread::interrupt);
	}

}
