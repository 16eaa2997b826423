package dev.authstarter.browser;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;

/**
 * A browser's proxy to servers on loopback. It can hold an answer back after the server
 * has given it, which is a slow line without the waiting. It also gives each site a
 * service worker to install.
 */
final class DelayingProxy implements AutoCloseable {

	static final String WORKER = "/passing-worker.js";

	static final String BLANK_PAGE = "/blank-page";

	private static final Set<String> OF_ONE_HOP = Set.of("host", "connection", "proxy-connection", "content-length",
			"transfer-encoding", "keep-alive", "date");

	private static final HttpClient HTTP = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	static {
		// Or each answer waits 40 ms for an acknowledgement.
		System.setProperty("sun.net.httpserver.nodelay", "true");
	}

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final HttpServer server;

	private volatile Hold hold;

	DelayingProxy() {
		try {
			this.server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		this.server.createContext("/", this::serve);
		this.server.setExecutor(this.threads);
		this.server.start();
	}

	String url() {
		return "http://127.0.0.1:" + this.server.getAddress().getPort();
	}

	/**
	 * Holds the answer to the next page, after that many redirects, until another page is
	 * asked for.
	 * @return true once it is held; false if the page came after fewer redirects
	 */
	CompletableFuture<Boolean> holdAfter(int redirects) {
		this.hold = new Hold(new AtomicInteger(redirects), new CompletableFuture<>(), new CompletableFuture<>());
		return this.hold.held().orTimeout(30, TimeUnit.SECONDS);
	}

	/**
	 * A page's script, or Chromium for a link, may ignore the second press. Then no
	 * request comes.
	 */
	void release() {
		this.hold.released().completeOnTimeout(null, 300, TimeUnit.MILLISECONDS).join();
	}

	private void serve(HttpExchange exchange) throws IOException {
		try (exchange) {
			URI url = exchange.getRequestURI();
			if (url.getPath().equals(WORKER)) {
				answer(exchange, "text/javascript", "onfetch = (event) => event.respondWith(fetch(event.request));");
			}
			else if (url.getPath().equals(BLANK_PAGE)) {
				answer(exchange, "text/html", "<title>Elsewhere</title><link rel=icon href=data:,>");
			}
			else if (Set.of("localhost", "127.0.0.1").contains(url.getHost())) {
				pass(exchange);
			}
		}
	}

	private void pass(HttpExchange exchange) throws IOException {
		HttpRequest.Builder request = HttpRequest.newBuilder(exchange.getRequestURI())
			.method(exchange.getRequestMethod(),
					HttpRequest.BodyPublishers.ofByteArray(exchange.getRequestBody().readAllBytes()));
		copy(exchange.getRequestHeaders(), request::header);
		boolean page = String.valueOf(exchange.getRequestHeaders().getFirst("Accept")).contains("text/html");
		Hold current = page ? this.hold : null;
		if (current != null && current.held().isDone()) {
			current.released().complete(null);
		}
		HttpResponse<byte[]> response = HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray()).join();
		if (current != null && !current.held().isDone()) {
			current.meet(response.statusCode());
		}
		copy(response.headers().map(), exchange.getResponseHeaders()::add);
		exchange.sendResponseHeaders(response.statusCode(), (response.body().length > 0) ? response.body().length : -1);
		exchange.getResponseBody().write(response.body());
	}

	private static void copy(Map<String, List<String>> headers, BiConsumer<String, String> target) {
		headers.forEach((name, values) -> values.stream()
			.filter((any) -> !OF_ONE_HOP.contains(name.toLowerCase(Locale.ROOT)))
			.forEach((value) -> target.accept(name, value)));
	}

	private static void answer(HttpExchange exchange, String type, String body) throws IOException {
		exchange.getResponseHeaders().set("Content-Type", type);
		exchange.sendResponseHeaders(200, body.length());
		exchange.getResponseBody().write(body.getBytes(StandardCharsets.US_ASCII));
	}

	@Override
	public void close() {
		this.server.stop(0);
		this.threads.shutdownNow();
	}

	private record Hold(AtomicInteger redirects, CompletableFuture<Boolean> held, CompletableFuture<Void> released) {

		void meet(int status) {
			if (this.redirects.getAndDecrement() == 0) {
				this.held.complete(true);
				this.released.orTimeout(30, TimeUnit.SECONDS).join();
			}
			else if (status / 100 != 3) {
				this.held.complete(false);
			}
		}

	}

}
