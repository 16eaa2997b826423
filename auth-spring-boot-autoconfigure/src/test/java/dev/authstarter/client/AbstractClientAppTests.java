package dev.authstarter.client;

import java.time.Duration;
import java.util.List;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

import static org.assertj.core.api.Assertions.assertThat;

/** An issuer, and a client of it that signs browsers in. */
abstract class AbstractClientAppTests {

	static final IssuerOutageFilter OUTAGE = new IssuerOutageFilter();

	static TestApp issuer;

	static TestApp app;

	static Shop shop;

	static ClientApp front;

	final Visitor ada = app.visitor();

	@BeforeAll
	static void start() {
		issuer = OAuthApp.issuerApp()
			.bean(IssuerOutageFilter.class, OUTAGE)
			.properties("auth.providers.link.hidden=true", "auth.keys.algorithm=ES256",
					"auth.issuer.clients.front.redirect-uris=http://localhost/auth/callback",
					"auth.issuer.clients.front.secret=s3 cret+", "auth.issuer.clients.front.scopes=orders",
					"auth.issuer.clients.front.audiences=orders-api")
			.start();
		app = ClientApp.of(issuer)
			.properties("auth.client.client-id=front", "auth.client.client-secret=s3 cret+",
					"auth.client.scopes=orders", "auth.client.audience=orders-api")
			.start();
		shop = issuer.bean(Shop.class);
		front = app.bean(ClientApp.class);
	}

	@AfterAll
	static void stop() {
		app.close();
		issuer.close();
	}

	@BeforeEach
	void reset() {
		shop.reset();
		OUTAGE.end();
		front.handler = (signIn) -> ClientSignInResult.accept();
		front.signIns.clear();
		app.clock().advance(Duration.ofDays(400));
	}

	void signIn() {
		assertThat(this.ada.open("/orders").body()).isEqualTo("ada@example.com");
		OUTAGE.end();
	}

	static void outliveTheAccessToken() {
		app.clock().advance(Duration.ofHours(1));
	}

	static List<SessionInfo> sessionsOf(String user) {
		return issuer.bean(Sessions.class).list("id-" + user + "@example.com");
	}

}
