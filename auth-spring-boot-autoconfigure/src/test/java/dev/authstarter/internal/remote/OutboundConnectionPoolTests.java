package dev.authstarter.internal.remote;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

import com.sun.net.httpserver.HttpServer;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.OutboundClients;
import dev.authstarter.fixtures.RawHttpServer;
import dev.authstarter.support.Race;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.util.function.ThrowingSupplier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class OutboundConnectionPoolTests {

	private final List<Runnable> timers = new CopyOnWriteArrayList<>();

	/** The client's port for each request, which identifies its connection. */
	private final List<Integer> ports = new CopyOnWriteArrayList<>();

	private OutboundConnectionPool pool = connections(false);

	private HttpServer server;

	private OutboundConnectionPool connections(boolean publicOnly) {
		OutboundLimits limits = new OutboundLimits(Duration.ofSeconds(30), 1, 2, 1, publicOnly);
		OutboundClientFactory factory = OutboundClients.withDefaults(Clock.systemUTC());
		return new OutboundConnectionPool(() -> factory.newConnection(limits), limits, this.timers::add);
	}

	@BeforeEach
	void start() throws IOException {
		this.server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
		this.server.createContext("/", (exchange) -> {
			this.ports.add(exchange.getRemoteAddress().getPort());
			exchange.getRequestBody().readAllBytes();
			byte[] body = new byte[exchange.getRequestURI().getPath().equals("/large") ? 2000 : 1];
			exchange.sendResponseHeaders(200, body.length);
			exchange.getResponseBody().write(body);
			exchange.close();
		});
		this.server.start();
	}

	@AfterEach
	void stop() {
		this.timers.forEach(Runnable::run);
		this.server.stop(0);
	}

	private String url(String path) {
		return "http://127.0.0.1:" + this.server.getAddress().getPort() + path;
	}

	private int post(String url) {
		return this.pool.send(OutboundRequest.of("It", url, Map.of(), "code=1")).status();
	}

	private void overlap() {
		CountDownLatch both = new CountDownLatch(2);
		try (MockHttpServer slow = new MockHttpServer()) {
			slow.on("/", (request) -> {
				both.countDown();
				boolean met = ThrowingSupplier.of(() -> both.await(30, TimeUnit.SECONDS)).get();
				return MockHttpServer.Response.json(met ? 200 : 504, "{}");
			});
			assertThat(Race.run(2, (i) -> post(slow.url("/")))).containsOnly(200);
		}
	}

	private int connectionsForThreeCalls() throws Exception {
		this.ports.clear();
		for (int i = 0; i < 3; i++) {
			assertThat(post(url("/"))).isEqualTo(200);
		}
		return Set.copyOf(this.ports).size();
	}

	@Test
	void connectionsAreReusedOnlyFromOverlapUntilEviction() throws Exception {
		assertThat(connectionsForThreeCalls()).isEqualTo(3);
		assertThat(this.timers).isEmpty();
		overlap();
		assertThat(connectionsForThreeCalls()).isEqualTo(1);
		this.timers.remove(0).run();
		assertThat(connectionsForThreeCalls()).isEqualTo(3);
	}

	@Test
	void evictionClosesIdleConnections() throws Exception {
		overlap();
		try (RawHttpServer rawHttpServer = new RawHttpServer()) {
			post(rawHttpServer.url("/"));
			this.timers.remove(0).run();
			assertThat(rawHttpServer.hungUp.tryAcquire(10, TimeUnit.SECONDS)).isTrue();
		}
	}

	@Test
	void sendWhenHostIsUntrustedThenNeverReusesAConnection() throws Exception {
		this.pool = connections(true);
		overlap();
		assertThat(connectionsForThreeCalls()).isEqualTo(3);
	}

	@Test
	void sendWhenReusedConnectionIsResetThenRetries() throws Exception {
		overlap();
		try (RawHttpServer rawHttpServer = new RawHttpServer()) {
			for (int i = 0; i < 3; i++) {
				assertThat(post(rawHttpServer.url("/"))).isEqualTo(200);
			}
			assertThat(rawHttpServer.requests).hasSize(3);
		}
	}

	@Test
	void sendWhenEveryReusedConnectionIsResetThenConcurrentCallsSucceed() throws Exception {
		overlap();
		try (RawHttpServer rawHttpServer = new RawHttpServer()) {
			for (int round = 0; round < 10; round++) {
				assertThat(Race.run(8, (i) -> post(rawHttpServer.url("/")))).containsOnly(200);
			}
			assertThat(rawHttpServer.requests).hasSize(80);
		}
	}

	@Test
	void sendWhenResponseHasStartedThenDoesNotRetry() throws Exception {
		overlap();
		post(url("/"));
		assertThatThrownBy(() -> post(url("/large"))).hasMessageContaining("larger than 1 KB");
		assertThat(this.ports).hasSize(2);
	}

}
