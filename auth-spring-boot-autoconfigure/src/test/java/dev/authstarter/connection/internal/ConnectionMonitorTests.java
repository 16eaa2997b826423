package dev.authstarter.connection.internal;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.support.TestClock;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

import org.springframework.web.socket.handler.TextWebSocketHandler;
import org.springframework.web.socket.server.support.WebSocketHttpRequestHandler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class ConnectionMonitorTests {

	@Test
	void hasThreadsOnlyWhileThereAreConnections() {
		TestClock clock = new TestClock();
		VerifiedSession<String> session = new VerifiedSession<>("user", "ada", "ada", "id", clock.instant(),
				clock.instant().plusSeconds(60), List.of());
		Set<Thread> before = Thread.getAllStackTraces().keySet();
		Callable<Boolean> hasNoThread = () -> Thread.getAllStackTraces()
			.keySet()
			.stream()
			.noneMatch((thread) -> !before.contains(thread) && thread.getName().startsWith("auth-connection-"));
		try (ConnectionMonitor monitor = new ConnectionMonitor(new TokenCheck(), clock)) {
			CompletableFuture<CloseReason> closed = new CompletableFuture<>();

			monitor.watch(new OpenConnection(new Credential(session, true, () -> true), closed::complete));
			clock.advance(Duration.ofSeconds(60));

			assertThat(closed).succeedsWithin(Duration.ofSeconds(10)).isEqualTo(CloseReason.SESSION_ENDED);
			await().until(hasNoThread);
		}
	}

	@Test
	void requestHandlerWithChecksOfItsOwnIsNotReplaced() {
		WebSocketRequestAdapter adapter = new WebSocketRequestAdapter(null, null);

		assertThat(adapter.supports(new WebSocketHttpRequestHandler(new TextWebSocketHandler()) {
		})).isTrue();
		assertThat(adapter.supports(new WebSocketHttpRequestHandler(new TextWebSocketHandler()) {

			@Override
			public void handleRequest(HttpServletRequest request, HttpServletResponse response) {
				response.setStatus(403);
			}

		})).isFalse();
	}

}
