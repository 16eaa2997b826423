package dev.authstarter.internal.remote;

import java.net.ConnectException;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Clock;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Urls;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Calls another server, within {@link OutboundLimits}. Any status is a reply; no reply is
 * a {@link OutboundException}. In each method, {@code what} names the endpoint in the
 * log, as in "The token endpoint".
 */
public final class OutboundClient {

	private static final int MAX_REDIRECTS = 3;

	private static final ExecutorService THREADS = Executors.newCachedThreadPool(daemons());

	/** Far sooner than any gateway gives up on a connection. */
	private static final Executor IN_A_SECOND = CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, THREADS);

	private final Cache<String, Endpoint> endpoints = Caffeine.newBuilder()
		.maximumSize(100)
		.executor(Runnable::run)
		.build();

	private final OutboundLimits limits;

	private final SsrfGuard network;

	private final Clock clock;

	public OutboundClient(OutboundLimits limits, Clock clock) {
		this(limits, new SsrfGuard(false), clock);
	}

	/**
	 * @param network judges each URL, if the limits allow only public ones
	 */
	public OutboundClient(OutboundLimits limits, SsrfGuard network, Clock clock) {
		this.network = network;
		this.limits = limits;
		this.clock = clock;
	}

	/** Follows no redirect, since that would carry the headers along. */
	public OutboundResponse get(String what, String url, Map<String, String> headers) {
		HttpRequest request = request(what, url, headers, null);
		return call(source(what, url), (endpoint) -> send(endpoint, request));
	}

	/** Posts a form, and follows no redirect. */
	public OutboundResponse post(String what, String url, Map<String, String> headers, Map<String, String> form) {
		HttpRequest request = request(what, url, headers, Urls.query(form));
		return call(source(what, url), (endpoint) -> send(endpoint, request));
	}

	/** Gets what anybody may read, and so can follow a few redirects. */
	public OutboundResponse getFollowingRedirects(String what, String url, String accept) {
		Map<String, String> headers = Map.of(HttpHeaders.ACCEPT, accept);
		HttpRequest first = request(what, url, headers, null);
		return call(source(what, url), (endpoint) -> {
			URI uri = first.uri();
			OutboundResponse reply = send(endpoint, first);
			for (int hop = 0; hop < MAX_REDIRECTS && reply.location().isPresent(); hop++) {
				uri = redirected(uri, reply.location().get());
				reply = send(endpoint, request(what, uri.toString(), headers, null));
			}
			return reply;
		});
	}

	static URI redirected(URI from, String location) {
		// URI.resolve would drop the last segment before a bare query.
		URI to = from.resolve(location.startsWith("?") ? from.getRawPath() + location : location);
		boolean secure = "https".equalsIgnoreCase(from.getScheme());
		if (Origin.of(to).filter((origin) -> origin.secure() || !secure).isEmpty()) {
			throw new OutboundException("it redirects to something that is no https URL");
		}
		return to;
	}

	/** The query is left out because it may hold a proof of a secret. */
	private static String source(String what, String url) {
		return what + " " + url.split("\\?", 2)[0];
	}

	private OutboundResponse send(Endpoint endpoint, HttpRequest request) throws Exception {
		if (this.limits.publicOnly()) {
			this.network.check(request.uri());
		}
		Optional<OutboundProxy> proxy = OutboundProxy.of(request.uri());
		HttpResponse<byte[]> response = proxy.isPresent() ? proxy.get().send(request, endpoint.connections())
				: endpoint.connections().send(request);
		return new OutboundResponse(endpoint.source(), response.statusCode(), response.headers(),
				BodyText.of(response.body(), response.headers(), this.limits.maxKilobytes()));
	}

	private OutboundResponse call(String source, Exchange exchange) {
		Endpoint endpoint = this.endpoints.get(source,
				(any) -> new Endpoint(source, new EndpointCircuitBreaker(this.limits, this.clock),
						new OutboundConnectionPool(this.limits, IN_A_SECOND)));
		EndpointCircuitBreaker gate = endpoint.gate();
		try {
			long ticket = gate.enter(source);
			boolean timedOut = false;
			try {
				return inTime(() -> exchange.run(endpoint));
			}
			catch (TimeoutException ex) {
				timedOut = true;
				throw new OutboundException(
						"%s gave no full answer within %d ms".formatted(source, this.limits.timeout().toMillis()));
			}
			finally {
				gate.leave(ticket, timedOut);
			}
		}
		catch (ExecutionException ex) {
			throw new OutboundException(source + " failed: " + reason(Objects.requireNonNullElse(ex.getCause(), ex)));
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new OutboundException(source + " was interrupted");
		}
	}

	/** On another thread, since a name look-up takes no time limit. */
	private OutboundResponse inTime(Callable<OutboundResponse> work)
			throws ExecutionException, InterruptedException, TimeoutException {
		Future<OutboundResponse> call = THREADS.submit(work);
		try {
			return call.get(this.limits.timeout().toMillis(), TimeUnit.MILLISECONDS);
		}
		finally {
			// The client closes the connection of a sender that is interrupted.
			call.cancel(true);
		}
	}

	private static HttpRequest request(String what, String url, Map<String, String> headers, @Nullable String form) {
		try {
			HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url))
				.header(HttpHeaders.ACCEPT, MediaType.APPLICATION_JSON_VALUE)
				// Without this header, a server may choose any coding.
				.header(HttpHeaders.ACCEPT_ENCODING, "identity")
				.header(HttpHeaders.USER_AGENT, "auth-spring-boot-starter");
			headers.forEach(request::setHeader);
			if (form != null) {
				request.header(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_FORM_URLENCODED_VALUE)
					.POST(HttpRequest.BodyPublishers.ofString(form));
			}
			return request.build();
		}
		catch (IllegalArgumentException ex) {
			// Its message would quote the token.
			throw new OutboundException(
					what + " cannot be called: its URL or the token has characters that HTTP forbids");
		}
	}

	private static String reason(Throwable failure) {
		Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
		if (root instanceof UnresolvedAddressException || root instanceof UnknownHostException) {
			return "its host is unknown";
		}
		return (failure instanceof ConnectException) ? "no connection"
				: Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
	}

	private static ThreadFactory daemons() {
		CustomizableThreadFactory factory = new CustomizableThreadFactory("auth-remote-");
		factory.setDaemon(true);
		return factory;
	}

	private record Endpoint(String source, EndpointCircuitBreaker gate, OutboundConnectionPool connections) {
	}

	private interface Exchange {

		OutboundResponse run(Endpoint endpoint) throws Exception;

	}

}
