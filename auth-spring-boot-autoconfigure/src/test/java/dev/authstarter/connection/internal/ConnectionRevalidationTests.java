package dev.authstarter.connection.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

import static org.assertj.core.api.Assertions.assertThat;

/** Users of a {@code spring-security} provider who make no request after connecting. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ConnectionRevalidationTests {

	private static final Duration HOUR = Duration.ofHours(1);

	private final UserTable table = new UserTable().put("ada");

	private final TestApp app = ExistingApp.app(StreamingEndpoints.class).bean(UserTable.class, this.table).start();

	private final Sessions sessions = this.app.bean(Sessions.class);

	private Visitor ada;

	private Peer socket;

	private String id;

	@BeforeEach
	void connect() {
		this.table.down = false;
		this.table.put("ada", "ROLE_USER", "ROLE_ADMIN");
		this.sessions.revokeAll("login:ada");
		this.ada = ExistingApp.signedIn(this.app, "ada");
		this.socket = Peer.socket(this.app, Peer.cookie(this.ada));
		this.id = this.sessions.list("login:ada").get(0).id();
		this.table.queries.set(0);
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	@Test
	void disabledUserIsOutAfterRenewEvery() {
		this.table.disable("ada");

		Peer.pass(HOUR.minusSeconds(10), this.app);
		this.socket.assertOpen();
		assertThat(this.sessions.isLive(this.id)).isTrue();
		assertThat(this.table.queries).hasValue(0);
		Peer.pass(Duration.ofSeconds(10), this.app);

		assertThat(this.socket.awaitEnd()).isEqualTo(1008);
		assertThat(this.sessions.isLive(this.id)).isFalse();
		assertThat(this.ada.fetch("/who").status()).isEqualTo(401);
	}

	@Test
	void withdrawnRoleClosesTheConnectionButSignsNobodyOut() {
		this.table.put("ada", "ROLE_USER");

		Peer.pass(HOUR, this.app);

		assertThat(this.socket.awaitEnd()).isEqualTo(1008);
		assertThat(ExistingApp.roles(this.ada)).containsExactly("ROLE_USER");
		Peer again = Peer.socket(this.app, Peer.cookie(this.ada));
		Peer.pass(HOUR, this.app);
		again.assertOpen();
	}

	@Test
	void handshakeThatRenewsTheSessionSetsTheNewCookie() throws IOException {
		this.table.put("ada", "ROLE_USER");
		this.app.clock().advance(HOUR);

		try (Socket raw = new Socket(InetAddress.getLoopbackAddress(), this.app.port())) {
			raw.getOutputStream()
				.write(String
					.join("\r\n", "GET /socket HTTP/1.1", "Host: localhost", "Upgrade: websocket",
							"Connection: Upgrade", "Sec-WebSocket-Version: 13",
							"Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==", "Cookie: " + this.ada.cookieHeader(), "", "")
					.getBytes(StandardCharsets.US_ASCII));
			assertThat(
					new BufferedReader(new InputStreamReader(raw.getInputStream(), StandardCharsets.US_ASCII)).lines()
						.takeWhile((line) -> !line.isEmpty()))
				.anyMatch((line) -> line.startsWith("HTTP/1.1 101"))
				.anyMatch((line) -> line.startsWith("Set-Cookie: auth-token="));
		}
	}

	@Test
	void addedRoleClosesNothingAndTheUserStoreIsAskedOnceAnHour() {
		this.table.put("ada", "ROLE_USER", "ROLE_ADMIN", "ROLE_AUDITOR");
		Peer.pass(HOUR, this.app);
		Peer.pass(Duration.ofSeconds(10), this.app);
		int asked = this.table.queries.get();

		Peer.pass(Duration.ofMinutes(59), this.app);
		assertThat(this.sessions.isLive(this.id)).isTrue();
		assertThat(this.table.queries).hasValue(asked);
		this.socket.assertOpen();

		this.table.disable("ada");
		Peer.pass(Duration.ofMinutes(1), this.app);
		assertThat(this.socket.awaitEnd()).isEqualTo(1008);
	}

	@Test
	void userStoreThatIsDownClosesNothingAndIsAskedAgain() {
		this.table.disable("ada");
		this.table.down = true;
		Peer.pass(HOUR, this.app);
		this.socket.assertOpen();
		assertThat(this.sessions.isLive(this.id)).isTrue();

		this.table.down = false;
		Peer.pass(Duration.ofMinutes(1), this.app);

		assertThat(this.socket.awaitEnd()).isEqualTo(1008);
	}

}
