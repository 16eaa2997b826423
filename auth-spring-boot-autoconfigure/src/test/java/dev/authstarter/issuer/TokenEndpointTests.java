package dev.authstarter.issuer;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** An issuer with a public client, two that have a secret, and more in a database. */
abstract class TokenEndpointTests {

	static final Map<String, ListedClient> DATABASE = new ConcurrentHashMap<>();

	static TestApp app;

	static Shop shop;

	final OAuthApp web = OAuthApp.of(app);

	final OAuthApp server = new OAuthApp(app, "server", "https://app.example.com/cb", "se cret:+");

	@BeforeAll
	static void start() {
		app = OAuthApp.issuerApp(Reports.class)
			.properties("auth.issuer.clients.server.redirect-uris=https://app.example.com/cb",
					"auth.issuer.clients.server.secret=se cret:+", "auth.issuer.clients.server.scopes=orders,reports",
					"auth.issuer.clients.server.audiences=orders-api", "auth.issuer.clients.api.secret=api-secret",
					"auth.audiences=server", "auth.keys.algorithm=ES256", "auth.limits.requests-per-ip=10")
			.bean(ClientResolver.class, (id) -> Optional.ofNullable(DATABASE.get(id.toLowerCase(Locale.ROOT))))
			.start();
		shop = app.bean(Shop.class);
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@BeforeEach
	void reset() {
		shop.reset();
		DATABASE.clear();
		advance(400 * 24 * 3600);
	}

	static void advance(long seconds) {
		app.clock().advance(Duration.ofSeconds(seconds));
	}

	static void assertRefused(Answer answer, int status, String error) {
		assertThat(answer.status() + " " + answer.error()).as(answer.body()).isEqualTo(status + " " + error);
	}

	static List<SessionInfo> sessions() {
		return app.bean(Sessions.class).list("id-ada@example.com");
	}

	@RestController
	static class Reports {

		@GetMapping("/authorities")
		String authorities(Authentication authentication) {
			return authentication.getAuthorities().toString();
		}

	}

}
