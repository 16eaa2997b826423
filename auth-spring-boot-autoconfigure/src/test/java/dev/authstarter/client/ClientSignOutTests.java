package dev.authstarter.client;

import java.time.Duration;
import java.util.stream.Stream;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.session.SessionContext;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** After a sign-out at a client, the issuer must authenticate the user again. */
class ClientSignOutTests {

	private static final IssuerOutageFilter OUTAGE = new IssuerOutageFilter();

	private static TestApp issuer;

	private static TestApp local;

	private static TestApp single;

	private final Visitor browser = issuer.visitor();

	@BeforeAll
	static void start() {
		issuer = Shop.app()
			.bean(IssuerOutageFilter.class, OUTAGE)
			.properties("auth.issuer.enabled=true", "auth.issuer.single-sign-on=true", "auth.keys.algorithm=ES256",
					"auth.issuer.clients.local.redirect-uris=http://localhost/auth/callback",
					"auth.issuer.clients.single.redirect-uris=http://localhost/auth/callback")
			.start();
		local = client("auth.client.client-id=local");
		single = client("auth.client.client-id=single", "auth.client.single-sign-out=true");
	}

	private static TestApp client(String... settings) {
		return TestApp.with(ClientApp.class, OwnSignOut.class)
			.clock(issuer.clock())
			.properties("auth.client.issuer=" + issuer.url("/auth"), "auth.public-paths=/")
			.properties(settings)
			.start();
	}

	@AfterAll
	static void stop() {
		Stream.of(local, single, issuer).forEach(TestApp::close);
	}

	@BeforeEach
	void signIn() {
		OUTAGE.end();
		issuer.clock().advance(Duration.ofDays(400));
		issuer.bean(Shop.class).signIn(this.browser, "ada@example.com");
		assertThat(orders(local).body()).isEqualTo("ada@example.com");
		assertThat(orders(single).body()).isEqualTo("ada@example.com");
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 1, 2, 3600 })
	void localSignOutForcesReauthentication(int secondsLater) {
		this.browser.post(local.url("/auth/logout"));
		issuer.clock().advance(Duration.ofSeconds(secondsLater));

		assertAsks(orders(local));
		assertAsks(orders(local));
	}

	@Test
	void signOutDuringAnOutageForcesReauthentication() {
		Stream.of("/auth/revoke", "/auth/end-session", "/auth/.well-known/openid-configuration", "/auth/userinfo")
			.forEach((path) -> OUTAGE.answer(path, 502, ""));
		issuer.clock().advance(Duration.ofMinutes(2));
		assertThat(this.browser.post(single.url("/auth/logout")).follow().status()).isEqualTo(502);
		OUTAGE.end();
		issuer.clock().advance(Duration.ofMinutes(2));

		assertAsks(orders(single));
	}

	@Test
	void programmaticSignOutForcesReauthentication() {
		assertThat(this.browser.post(single.url("/leave")).status()).isEqualTo(200);

		assertAsks(orders(single));
	}

	@Test
	void scriptSignOutThatIgnoresTheLocationForcesReauthentication() {
		this.browser.request("POST", single.url("/auth/logout")).header("Accept", "application/json").send();

		assertAsks(orders(single));
	}

	@Test
	void linkCannotRaiseMaxAgeAfterSignOut() {
		this.browser.post(local.url("/auth/logout"));
		issuer.clock().advance(Duration.ofMinutes(1));

		assertAsks(this.browser.open(local.url("/auth?max_age=86400")));
		assertThat(Answer.query(this.browser.get(local.url("/auth?max_age=5")).location())).containsEntry("max_age",
				"5");
		this.browser.open(local.url("/auth?prompt=none"));
		assertThat(this.browser.get(local.url("/")).body()).isEqualTo("nobody");
	}

	@Test
	void signInThatBeganBeforeTheSignOutCannotFinish() {
		String earlier = this.browser.post(local.url("/auth")).location();
		this.browser.post(local.url("/auth/logout"));

		assertThat(this.browser.open(earlier).error()).isEqualTo("flow_missing");
		assertThat(this.browser.get(local.url("/")).body()).isEqualTo("nobody");
	}

	@Test
	void nextPersonSignsInAndIsNotAskedAgain() {
		this.browser.post(local.url("/auth/logout"));
		orders(local).submit("email", "bob@example.com");

		assertThat(this.browser.open(issuer.bean(Shop.class).recordingMessageSender.last().secret()).body())
			.isEqualTo("bob@example.com");
		assertThat(Answer.query(this.browser.post(local.url("/auth")).location())).doesNotContainKey("max_age");
	}

	@Test
	void singleSignOnResumesAfterALaterSignInElsewhere() {
		this.browser.post(local.url("/auth/logout"));
		this.browser.post("/auth/logout");
		issuer.clock().advance(Duration.ofSeconds(10));
		issuer.bean(Shop.class).signIn(this.browser, "bob@example.com");
		issuer.clock().advance(Duration.ofSeconds(10));

		assertThat(orders(local).body()).isEqualTo("bob@example.com");
	}

	private Answer orders(TestApp client) {
		return this.browser.open(client.url("/orders"));
	}

	private static void assertAsks(Answer page) {
		assertThat(page.url()).as("%s", page).startsWith(issuer.url("/auth"));
		assertThat(page.html().select("input[name=email]")).hasSize(1);
		assertThat(page.body()).doesNotContain("ada@example.com");
	}

	@RestController
	static class OwnSignOut {

		private final SessionContext context;

		OwnSignOut(SessionContext context) {
			this.context = context;
		}

		@PostMapping("/leave")
		void leave() {
			this.context.signOut();
		}

	}

}
