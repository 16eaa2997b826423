package dev.authstarter.connection.internal;

import java.time.Duration;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** The client role, and {@code auth.store.type: none}. */
class ConnectionWithoutStoreTests extends ShopTests {

	private final int port = TestApp.freePort();

	private TestApp client;

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp()
			.properties("auth.issuer.clients.front.redirect-uris=http://localhost:" + this.port + "/auth/callback");
	}

	@BeforeAll
	void startClient() {
		this.client = TestApp.with(StreamingEndpoints.class)
			.clock(this.app.clock())
			.bean(SessionTypes.class, SessionTypes.of(User.class))
			.properties("server.port=" + this.port, "auth.client.issuer=" + this.app.url("/auth"),
					"auth.client.client-id=front", "auth.public-paths=/")
			.start();
	}

	@AfterAll
	void stopClient() {
		this.client.close();
	}

	private Visitor signedInAtClient() {
		Visitor visitor = this.client.visitor();
		visitor.open("/who").click("a[href*=instant]").follow();
		return visitor;
	}

	@Test
	void clientLearnsOfARevocationWithinItsRecheck() {
		Visitor visitor = signedInAtClient();
		Peer socket = Peer.socket(this.client, Peer.cookie(visitor));
		Peer events = Peer.events(this.client, Peer.cookie(visitor));
		Peer.pass(Duration.ofMinutes(1), this.client);
		socket.assertOpen();

		sessions()
			.revokeAll(this.client.bean(ConnectionMonitor.class).connections().get(0).credential().session().subject());
		Peer.pass(Duration.ofMinutes(1), this.client);

		assertThat(socket.awaitEnd()).isEqualTo(1008);
		assertThat(events.awaitEnd()).isEqualTo(200);
	}

	@Test
	void signOutAtAClientClosesAtOnce() {
		Visitor visitor = signedInAtClient();
		Peer socket = Peer.socket(this.client, Peer.cookie(visitor));
		Peer other = Peer.socket(this.client, Peer.cookie(signedInAtClient()));

		visitor.post("/auth/logout");

		assertThat(socket.awaitEnd()).isEqualTo(1008);
		other.assertOpen();
	}

	@Test
	void clientClosesWithTheAccessTokenAndWatchesTheOneThatAHandshakeRefreshes() {
		Visitor visitor = signedInAtClient();
		Peer socket = Peer.socket(this.client, Peer.cookie(visitor));
		Peer.pass(Duration.ofHours(1), this.client);
		assertThat(socket.awaitEnd()).isEqualTo(1008);

		Peer again = Peer.socket(this.client, Peer.cookie(visitor));
		String id = this.client.bean(ConnectionMonitor.class).connections().get(0).sessionId();
		sessions().revoke(id);
		Peer.pass(Duration.ofMinutes(1), this.client);

		assertThat(again.awaitEnd()).isEqualTo(1008);
		assertThatThrownBy(() -> this.client.bean(Sessions.class).isLive(id))
			.isInstanceOf(UnsupportedOperationException.class)
			.hasMessageContaining("Sessions.verify");
	}

	@Test
	void withoutAStoreConnectionsEndAtExpiryOrAtASignOutOnThisNode() {
		try (TestApp node = Shop.app(StreamingEndpoints.class)
			.properties("auth.store.type=none", "auth.keys.private-key=" + Pems.generate("EC", 256),
					"auth.providers.link.type")
			.start()) {
			Sessions sessions = node.bean(Sessions.class);
			Peer socket = Peer.socket(node, Peer.bearer(sessions.create(User.of("ada"), Duration.ofMinutes(5))));
			String token = sessions.create(User.of("ada"));
			Peer signedOut = Peer.socket(node, Peer.bearer(token));

			node.visitor().request("POST", "/auth/logout").bearer(token).send();
			assertThat(signedOut.awaitEnd()).isEqualTo(1008);
			Peer.pass(Duration.ofSeconds(299), node);
			socket.assertOpen();
			Peer.pass(Duration.ofSeconds(1), node);

			assertThat(socket.awaitEnd()).isEqualTo(1008);
			assertThatThrownBy(() -> sessions.isLive("id")).hasMessageContaining("auth.store.type");
		}
	}

}
