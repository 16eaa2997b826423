package dev.authstarter.connection.internal;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocketHandshakeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ReplaceController;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.RefreshResult;
import dev.authstarter.session.Session;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.token.SigningKeys;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.messaging.simp.stomp.StompSession;
import org.springframework.messaging.simp.stomp.StompSessionHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketHttpHeaders;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.client.WebSocketClient;
import org.springframework.web.socket.client.standard.StandardWebSocketClient;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.messaging.SessionDisconnectEvent;
import org.springframework.web.socket.messaging.WebSocketStompClient;
import org.springframework.web.socket.sockjs.client.RestClientXhrTransport;
import org.springframework.web.socket.sockjs.client.SockJsClient;
import org.springframework.web.socket.sockjs.client.WebSocketTransport;
import org.springframework.web.socket.sockjs.transport.session.AbstractSockJsSession;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

/** Connections are open at {@code far}, unless a test says otherwise. */
class ConnectionTests extends ShopTests {

	private static final Duration RECHECK = Duration.ofSeconds(10);

	private static final Duration HOUR = Duration.ofHours(1);

	private final TestClock clock = new TestClock();

	private final SharedStore shared = new SharedStore(this.clock);

	private final int port = TestApp.freePort();

	private volatile Runnable duringSignIn;

	private TestApp far;

	private StreamingEndpoints endpoints;

	private String email;

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp(StreamingEndpoints.class, Stomp.class, ReplaceController.class)
			.properties("server.port=" + this.port, "auth.audiences=web,http://localhost:" + this.port + "/auth")
			.clock(this.clock)
			.bean(AuthStore.class, this.shared.store)
			.bean(SignInCompletionHandler.class, (signIn, session) -> this.duringSignIn.run())
			.properties("auth.secret=" + "s3cret".repeat(8), "auth.providers.passkey.offer=false",
					"auth.second-factor.mode=optional",
					"auth.issuer.clients.web.redirect-uris=http://localhost:3000/cb");
	}

	@BeforeAll
	void startOtherNode() {
		this.far = configure().properties("server.port=0", "auth.base-url=" + this.app.url("")).start();
		this.endpoints = this.far.bean(StreamingEndpoints.class);
	}

	@AfterAll
	void stopOtherNode() {
		this.far.close();
	}

	@BeforeEach
	void signIn() {
		this.duringSignIn = () -> {
		};
		this.endpoints.reset();
		this.email = UUID.randomUUID() + "@example.com";
		this.shop.signIn(this.ada, this.email);
	}

	@AfterEach
	void everyConnectionIsForgottenOnceItsSessionHasExpired() {
		this.shared.down = false;
		this.shared.bulkMisses = false;
		this.far.bean(Shop.class).reset();
		Peer.pass(Duration.ofDays(8), this.far);
		assertThat(connections()).isEmpty();
	}

	@Test
	void signOutClosesAtOnceOnThisNodeAndWithinRecheckOnAnother() {
		Peer near = Peer.socket(this.app, Peer.cookie(this.ada));
		Peer nearEvents = Peer.events(this.app, Peer.cookie(this.ada));
		Peer socket = open();
		Peer events = Peer.events(this.far, Peer.cookie(this.ada));
		Peer otherBrowser = Peer.socket(this.far, Peer.cookie(signedIn(this.email)));
		Peer.pass(RECHECK, this.far);
		Peer.pass(Duration.ZERO, this.app);

		this.ada.post("/auth/logout");

		assertThat(near.awaitEnd()).isEqualTo(1008);
		assertThat(nearEvents.awaitEnd()).isEqualTo(200);
		advance(RECHECK);
		assertThat(socket.awaitEnd()).isEqualTo(1008);
		assertThat(events.awaitEnd()).isEqualTo(200);
		otherBrowser.assertOpen();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/events", "/entity", "/later", "/lines", "/functional", "/busy" })
	void streamCompletesAndTheApplicationIsTold(String path) {
		Peer stream = Peer.stream(this.far, "GET", path, Peer.cookie(this.ada)).expect("hello");

		revokeAt(this.far);

		assertThat(stream.awaitEnd()).isEqualTo(200);
		assertThat(Peer.next(this.endpoints.completed)).isEqualTo(path);
	}

	@Test
	void downloadsLongPollsAndAnonymousConnectionsAreLeftAlone() throws IOException {
		Peer download = Peer.stream(this.far, "GET", "/download", Peer.cookie(this.ada)).expect("hello");
		ResponseBodyEmitter file = Peer.next(this.endpoints.emitters);
		Peer poll = Peer.stream(this.far, "GET", "/poll", Peer.cookie(this.ada));
		Peer events = Peer.stream(this.far, "GET", "/public/events", "Cookie", "a=b").expect("hello");
		Peer socket = Peer.connect(this.far, "/public/socket", "Cookie", "a=b").expect("hello");
		assertThat(connections()).isEmpty();

		revokeAt(this.far);
		Peer.pass(RECHECK, this.far);

		file.send("the rest");
		file.complete();
		assertThat(download.expect("the rest").awaitEnd()).isEqualTo(200);
		Peer.next(this.endpoints.polls).setResult("answer");
		poll.expect("answer");
		ResponseBodyEmitter anonymous = Peer.next(this.endpoints.emitters);
		anonymous.send("news");
		events.expect("news");
		anonymous.complete();
		socket.assertOpen();
	}

	@ParameterizedTest
	@ValueSource(strings = { "websocket", "sockjs-websocket", "sockjs-streaming" })
	void stompIsClosedOnEveryTransport(String transport) {
		WebSocketClient standard = new StandardWebSocketClient();
		WebSocketClient client = switch (transport) {
			case "websocket" -> standard;
			case "sockjs-websocket" -> new SockJsClient(List.of(new WebSocketTransport(standard)));
			default -> new SockJsClient(List.of(new RestClientXhrTransport()));
		};
		WebSocketHttpHeaders headers = new WebSocketHttpHeaders();
		headers.add("Cookie", this.ada.cookieHeader());
		String url = this.far.url(transport.equals("websocket") ? "/stomp" : "/stomp-js").replace("http:", "ws:");
		StompSession stomp = new WebSocketStompClient(client)
			.connectAsync(url, headers, new StompSessionHandlerAdapter() {
			})
			.orTimeout(10, TimeUnit.SECONDS)
			.join();
		BlockingQueue<CloseStatus> disconnects = this.far.bean(Stomp.class).disconnects;
		disconnects.clear();

		revokeAt(this.app);
		Peer.pass(RECHECK, this.far);

		assertThat(Peer.next(disconnects).getCode()).isEqualTo(1008);
		await().pollInterval(Duration.ofMillis(10)).until(() -> !stomp.isConnected());
	}

	@Test
	void sockJsPollGetsTheCloseFrame() {
		Peer.stream(this.far, "POST", "/sockjs/1/poll/xhr", Peer.cookie(this.ada)).expect("o").awaitEnd();
		Peer.stream(this.far, "POST", "/sockjs/1/poll/xhr", Peer.cookie(this.ada)).expect("hello").awaitEnd();
		AbstractSockJsSession session = (AbstractSockJsSession) Peer.next(this.endpoints.sockets);
		Peer poll = Peer.stream(this.far, "POST", "/sockjs/1/poll/xhr", Peer.cookie(this.ada));
		await().pollInterval(Duration.ofMillis(10)).until(session::isActive);

		revokeAt(this.far);

		poll.expect("c[1008,");
	}

	@Test
	void handshakeInterceptorsAndTheOriginCheckStillApply() {
		assertThatThrownBy(() -> Peer.connect(this.far, "/socket?refuse", Peer.cookie(this.ada)))
			.hasCauseInstanceOf(WebSocketHandshakeException.class);
		String token = sessions().create(User.of(this.email));
		assertThatThrownBy(() -> HttpClient.newHttpClient()
			.newWebSocketBuilder()
			.header("Authorization", "Bearer " + token)
			.header("Origin", "https://other.example")
			.buildAsync(URI.create("ws://localhost:" + this.far.port() + "/socket"), new Peer())
			.join()).hasCauseInstanceOf(WebSocketHandshakeException.class);
	}

	@Test
	void renewalExtendsAConnectionAndExpiryEndsIt() {
		Peer socket = open();
		advance(Duration.ofDays(6));
		this.ada.get("/orders");

		Peer.pass(Duration.ofDays(7).minus(RECHECK), this.far);
		socket.assertOpen();
		String id = id();
		assertThat(sessions().isLive(id)).isTrue();

		Peer.pass(RECHECK, this.far);
		assertThat(socket.awaitEnd()).isEqualTo(1008);
		assertThat(sessions().isLive(id)).isFalse();
	}

	@Test
	void connectionFollowsSeveralReplacementsBetweenChecksAndEndsWithTheLast() {
		Peer near = Peer.socket(this.app, Peer.cookie(this.ada));
		Peer socket = open();
		Peer.pass(RECHECK, this.far);
		signedIn(this.email);
		List<String> ids = new ArrayList<>(List.of(id()));
		for (Runnable change : List.<Runnable>of(this::replace, () -> this.shop.signIn(this.ada, this.email),
				this::stepUp, this::replace)) {
			change.run();
			ids.add(id());
		}
		assertThat(ids).doesNotHaveDuplicates();

		Peer.pass(RECHECK, this.far);
		Peer.pass(Duration.ZERO, this.app);
		near.assertOpen();
		socket.assertOpen();
		Sessions farSessions = this.far.bean(Sessions.class);
		assertThat(ids).allMatch(sessions()::isLive).allMatch(farSessions::isLive);

		this.ada.post("/auth/logout");
		assertThat(near.awaitEnd()).isEqualTo(1008);
		assertThat(ids).noneMatch(sessions()::isLive);
		Peer.pass(RECHECK, this.far);
		assertThat(socket.awaitEnd()).isEqualTo(1008);
		assertThat(ids).noneMatch(farSessions::isLive);
	}

	@ParameterizedTest
	@ValueSource(strings = { "replace", "sign-in", "mfa" })
	void anotherSubjectOrTurningMfaOnEndsAConnection(String change) {
		Peer near = Peer.socket(this.app, Peer.cookie(this.ada));
		Peer socket = open();
		String id = id();

		switch (change) {
			case "replace" -> this.ada.post("/public/enter");
			case "sign-in" -> this.shop.signIn(this.ada, "other-" + this.email);
			default -> new AccountScript(this.ada, this.clock).addApp();
		}

		assertThat(near.awaitEnd()).isEqualTo(1008);
		Peer.pass(RECHECK, this.far);
		assertThat(socket.awaitEnd()).isEqualTo(1008);
		assertThat(sessions().isLive(id)).isFalse();
		assertThat(sessions().isLive(id())).isTrue();
	}

	@Test
	void stepUpThatEnrollsAFactorEndsAConnection() {
		Peer socket = open();
		Peer.pass(RECHECK, this.far);

		this.ada.open("/auth/factor?acr_values=mfa");
		String uri = this.ada.fetch(AccountScript.FACTOR).json().required("uri").asString();
		AccountScript.call(this.ada, AccountScript.FACTOR, "totp-confirm", "code",
				new AuthenticatorApp(uri, this.clock).code());
		this.ada.post(AccountScript.FACTOR, "action", "continue");

		assertThat(session().amr()).contains("mfa");
		Peer.pass(RECHECK, this.far);
		assertThat(socket.awaitEnd()).isEqualTo(1008);
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void signInDoesNotReviveARevokedSession(boolean revokedMeanwhile) {
		Peer socket = open();
		Peer.pass(RECHECK, this.far);
		String id = id();
		if (revokedMeanwhile) {
			this.duringSignIn = () -> sessions().revoke(id);
		}
		else {
			sessions().revoke(id);
		}

		this.shop.signIn(this.ada, this.email);

		Peer.pass(RECHECK, this.far);
		assertThat(socket.awaitEnd()).isEqualTo(1008);
		assertThat(sessions().isLive(id)).isFalse();
		assertThat(sessions().isLive(id())).isTrue();
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void accessTokenEndsAConnectionThoughItsSessionLastsLonger(boolean inCookie) {
		String token = OAuthApp.access(OAuthApp.of(this.app).signIn());
		Peer socket = Peer.socket(this.far,
				inCookie ? new String[] { "Cookie", "auth-token=" + token } : Peer.bearer(token));

		Peer.pass(HOUR.minusSeconds(1), this.far);
		socket.assertOpen();
		Peer.pass(Duration.ofSeconds(1), this.far);

		assertThat(socket.awaitEnd()).isEqualTo(1008);
		assertThat(sessions().isLive(OAuthApp.claims(token).get("sid").asString())).isTrue();
	}

	@Test
	void cookieTokenInTheHeaderGainsNothingFromRenewal() {
		Peer socket = Peer.socket(this.far, Peer.bearer(this.ada.cookies().get("auth-token")));
		advance(Duration.ofDays(6));
		this.ada.get("/orders");

		Peer.pass(Duration.ofDays(1), this.far);

		assertThat(socket.awaitEnd()).isEqualTo(1008);
	}

	@Test
	void apiKeyIsNotRevalidatedButIsRevoked() {
		Peer socket = Peer.socket(this.far, Peer.bearer(sessions().create(User.of(this.email))));
		this.far.bean(Shop.class).refresher = (session) -> RefreshResult.end();
		Peer.pass(HOUR.multipliedBy(2), this.far);
		socket.assertOpen();

		revokeAt(this.far);

		assertThat(socket.awaitEnd()).isEqualTo(1008);
	}

	@Test
	void roleThatReplaceWithdrawsLastsForRenewEveryAtMost() {
		this.ada.post("/replace", "role", "admin");
		Peer socket = open();
		this.ada.post("/replace", "role", "member");

		Peer.pass(HOUR.minusSeconds(1), this.far);
		socket.assertOpen();
		Peer.pass(Duration.ofSeconds(1), this.far);

		assertThat(socket.awaitEnd()).isEqualTo(1008);
	}

	@Test
	void withdrawingTheSigningKeyEndsAConnection() {
		Peer socket = open();
		SigningKeys keys = this.far.bean(SigningKeys.class);

		keys.withdraw(part(this.ada.cookies().get("auth-token"), 0).get("kid").asString());
		Peer.pass(RECHECK, this.far);

		assertThat(socket.awaitEnd()).isEqualTo(1008);
	}

	@Test
	void sessionRevokedDuringTheHandshakeNeverReachesTheHandler() {
		this.endpoints.duringHandshake = () -> revokeAt(this.far);

		assertThat(Peer.connect(this.far, "/socket", Peer.cookie(this.ada)).awaitEnd()).isEqualTo(1008);
		assertThat(this.endpoints.sockets).isEmpty();
	}

	@Test
	void connectionOpenedFromTheCacheGetsNoSecondRecheckPeriod() {
		Peer.socket(this.far, Peer.cookie(signedIn("other-" + this.email)));
		Peer.pass(RECHECK, this.far);
		assertThat(this.ada.get(this.far.url("/orders")).status()).isEqualTo(200);
		revokeAt(this.app);

		assertThat(Peer.connect(this.far, "/socket", Peer.cookie(this.ada)).awaitEnd()).isEqualTo(1008);
	}

	@Test
	void shortOutageClosesNothingAndHidesNoRevocation() {
		Peer kept = Peer.socket(this.far, Peer.cookie(signedIn("other-" + this.email)));
		Peer revoked = open();
		Peer.pass(RECHECK, this.far);
		revokeAt(this.app);
		this.shared.down = true;

		Peer.pass(RECHECK, this.far);
		Peer.pass(Duration.ofSeconds(119), this.far);
		revoked.assertOpen();
		this.shared.down = false;
		Peer.pass(RECHECK, this.far);
		assertThat(revoked.awaitEnd()).isEqualTo(1008);

		this.shared.down = true;
		Peer.pass(Duration.ofMinutes(5), this.far);
		kept.assertOpen();
	}

	@Test
	void longOutageClosesConnectionsGraduallyWithTryAgainLater() {
		List<Peer> sockets = Stream.generate(this::open).limit(30).toList();
		Peer.pass(RECHECK, this.far);
		this.shared.down = true;
		Peer.pass(RECHECK, this.far);

		Peer.pass(Duration.ofSeconds(210), this.far);
		assertThat(connections()).hasSizeBetween(1, 29);
		Peer.pass(Duration.ofSeconds(90), this.far);

		assertThat(sockets).extracting(Peer::awaitEnd).containsOnly(1013);
	}

	@Test
	void rowThatABulkReadMissesIsNotTakenForRevoked() {
		Peer socket = open();
		this.shared.bulkMisses = true;

		Peer.pass(RECHECK, this.far);

		socket.assertOpen();
	}

	@Test
	void clientThatDoesNotReadDelaysNobodyAndIsNoLongerHeard() {
		Peer stuck = open();
		stuck.stopReading();
		WebSocketSession session = Peer.next(this.endpoints.sockets);
		CompletableFuture<Void> flood = CompletableFuture.runAsync(() -> flood(session));
		List<Peer> others = Stream.generate(this::open).limit(5).toList();

		revokeAt(this.far);
		stuck.socket.sendText("too late", true).join();

		assertThat(others).extracting(Peer::awaitEnd).containsOnly(1008);
		stuck.socket.abort();
		flood.orTimeout(30, TimeUnit.SECONDS).join();
		assertThat(this.endpoints.received).isEmpty();
	}

	@Test
	void closeCodeArrivesWhileTheApplicationIsSending() {
		Peer socket = open();
		WebSocketSession session = Peer.next(this.endpoints.sockets);
		CompletableFuture<Void> flood = CompletableFuture.runAsync(() -> flood(session));
		socket.expect("xxx");

		revokeAt(this.far);

		assertThat(socket.awaitEnd()).isEqualTo(1008);
		flood.orTimeout(10, TimeUnit.SECONDS).join();
	}

	@Test
	void connectionsThatBlockWhileClosingDelayNoOther() {
		Semaphore release = new Semaphore(0);
		Semaphore closing = new Semaphore(0);
		VerifiedSession<?> session = (VerifiedSession<?>) session();
		for (int i = 0; i < 50; i++) {
			watch(session, (reason) -> {
				closing.release();
				release.acquireUninterruptibly();
			});
		}

		revokeAt(this.far);

		await().pollInterval(Duration.ofMillis(10)).until(() -> closing.availablePermits() == 50);
		release.release(50);
	}

	@Test
	void checkOfAThousandSessionsIsTwoQueries() {
		SessionIssuer issuer = this.far.bean(SessionIssuer.class);
		for (int i = 0; i < 1000; i++) {
			SessionRow row = issuer.draft(User.of("user" + i), null, null, SessionRow.Delivery.COOKIE,
					SessionRow.Source.APPLICATION);
			issuer.save(row);
			watch(issuer.session(row).orElseThrow(), (reason) -> {
			});
		}
		Peer.pass(RECHECK, this.far);
		Peer.pass(Duration.ZERO, this.app);
		this.shared.calls.clear();

		Peer.pass(RECHECK, this.far);

		assertThat(this.shared.calls).containsExactly("getAll", "getAll");
		assertThat(connections()).hasSize(1000);
	}

	@Test
	void closedConnectionsLeaveNoEntryAndCostNoQuery() {
		Peer socket = open();
		Peer events = Peer.events(this.far, Peer.cookie(this.ada));
		assertThat(connections()).hasSize(2);

		socket.socket.abort();
		Peer.next(this.endpoints.emitters).complete();

		events.awaitEnd();
		await().pollInterval(Duration.ofMillis(10)).until(() -> connections().isEmpty());
		Peer.pass(RECHECK, this.far);
		this.shared.calls.clear();
		Peer.pass(RECHECK, this.far);
		assertThat(this.shared.calls).isEmpty();
	}

	@Test
	void isLiveIsCachedAndFailsInAnOutage() {
		String id = id();
		this.shared.calls.clear();
		assertThat(List.of(id, id, id)).allMatch(sessions()::isLive);
		assertThat(List.of("", "not an id")).noneMatch(sessions()::isLive);
		assertThat(this.shared.calls).isEmpty();
		assertThat(sessions().isLive("a".repeat(38))).isFalse();

		this.shared.down = true;
		advance(RECHECK);

		assertThatThrownBy(() -> sessions().isLive(id)).isInstanceOf(StoreUnavailableException.class);
	}

	private Peer open() {
		return Peer.socket(this.far, Peer.cookie(this.ada));
	}

	private void watch(VerifiedSession<?> session, OpenConnection.Transport transport) {
		this.far.bean(ConnectionMonitor.class)
			.watch(new OpenConnection(new Credential(session, false, () -> true), transport));
	}

	private List<OpenConnection> connections() {
		return this.far.bean(ConnectionMonitor.class).connections();
	}

	private Session<?> session() {
		return sessions().verify(this.ada.cookies().get("auth-token")).orElseThrow();
	}

	private String id() {
		return session().id();
	}

	private void revokeAt(TestApp node) {
		node.bean(Sessions.class).revokeAll("id-" + this.email);
	}

	private void replace() {
		assertThat(this.ada.post("/replace").status()).isEqualTo(200);
	}

	private void stepUp() {
		SoftPasskey passkey = new AccountScript(this.ada, this.clock).addPasskey();
		this.ada.open("/auth/factor?acr_values=mfa");
		AccountScript.present(this.ada, AccountScript.FACTOR, passkey);
		this.ada.post(AccountScript.FACTOR, "action", "continue");
		assertThat(session().amr()).contains("mfa");
	}

	private static void flood(WebSocketSession session) {
		TextMessage message = new TextMessage("x".repeat(100_000));
		assertThatThrownBy(() -> {
			while (true) {
				session.sendMessage(message);
			}
		}).isInstanceOfAny(IOException.class, IllegalStateException.class);
	}

	@Configuration(proxyBeanMethods = false)
	@EnableWebSocketMessageBroker
	static class Stomp implements WebSocketMessageBrokerConfigurer {

		final BlockingQueue<CloseStatus> disconnects = new LinkedBlockingQueue<>();

		@Override
		public void registerStompEndpoints(StompEndpointRegistry registry) {
			registry.addEndpoint("/stomp");
			registry.addEndpoint("/stomp-js").withSockJS();
		}

		@EventListener
		void onDisconnect(SessionDisconnectEvent event) {
			this.disconnects.add(event.getCloseStatus());
		}

	}

}
