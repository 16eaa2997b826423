package dev.authstarter.connection.internal;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;

import static org.assertj.core.api.Assertions.assertThat;

/** The client's end of a WebSocket or a streamed response. */
final class Peer implements WebSocket.Listener {

	private static final HttpClient HTTP = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	private final BlockingQueue<String> messages = new LinkedBlockingQueue<>(1000);

	/** A WebSocket's close code, or the HTTP status of a stream that ended cleanly. */
	private final CompletableFuture<Integer> end = new CompletableFuture<>();

	private volatile boolean reading = true;

	WebSocket socket;

	static String[] cookie(Visitor visitor) {
		return new String[] { "Cookie", visitor.cookieHeader() };
	}

	static String[] bearer(String token) {
		return new String[] { "Authorization", "Bearer " + token };
	}

	static Peer connect(TestApp app, String path, String... header) {
		Peer peer = new Peer();
		peer.socket = HTTP.newWebSocketBuilder()
			.header(header[0], header[1])
			.buildAsync(URI.create(app.url(path).replace("http:", "ws:")), peer)
			.join();
		return peer;
	}

	static Peer socket(TestApp app, String... header) {
		return connect(app, "/socket", header).expect("hello");
	}

	@SuppressWarnings("FutureReturnValueIgnored")
	static Peer stream(TestApp app, String method, String path, String... header) {
		Peer peer = new Peer();
		HttpRequest request = HttpRequest.newBuilder(URI.create(app.url(path)))
			.method(method, HttpRequest.BodyPublishers.noBody())
			.headers(header)
			.build();
		HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofByteArrayConsumer(
				(chunk) -> chunk.ifPresent((bytes) -> peer.messages.offer(new String(bytes, StandardCharsets.UTF_8)))))
			.whenComplete((response, failure) -> peer.end.complete((response != null) ? response.statusCode() : -1));
		return peer;
	}

	static Peer events(TestApp app, String... header) {
		return stream(app, "GET", "/events", header).expect("hello");
	}

	static <T> T next(BlockingQueue<T> queue) {
		try {
			T item = queue.poll(10, TimeUnit.SECONDS);
			assertThat(item).as("the next item").isNotNull();
			return item;
		}
		catch (InterruptedException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/**
	 * Moves the clock, and waits until the node has done the checks that are then due.
	 */
	static void pass(Duration time, TestApp node) {
		node.clock().advance(time);
		node.bean(ConnectionMonitor.class).checkNow().join();
	}

	Peer expect(String text) {
		StringBuilder read = new StringBuilder();
		while (read.indexOf(text) < 0) {
			read.append(next(this.messages));
		}
		return this;
	}

	void assertOpen() {
		String text = UUID.randomUUID().toString();
		this.socket.sendText(text, true).join();
		expect(text);
	}

	int awaitEnd() {
		return this.end.orTimeout(10, TimeUnit.SECONDS).join();
	}

	boolean hasEnded() {
		return this.end.isDone();
	}

	void stopReading() {
		this.reading = false;
	}

	@Override
	public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
		if (this.reading) {
			from.request(1);
		}
		this.messages.offer(text.toString());
		return null;
	}

	@Override
	public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
		this.end.complete(code);
		return null;
	}

	@Override
	public void onError(WebSocket from, Throwable failure) {
		this.end.completeExceptionally(failure);
	}

}
