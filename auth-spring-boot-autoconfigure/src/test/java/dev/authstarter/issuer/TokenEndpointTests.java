package dev.authstarter.issuer;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ReplaceController;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.BeforeEach;

import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** An issuer with a public client, two that have a secret, and more in a database. */
abstract class TokenEndpointTests extends ShopTests {

	static final Map<String, ListedClient> DATABASE = new ConcurrentHashMap<>();

	OAuthApp web;

	OAuthApp server;

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp(Reports.class, ReplaceController.class)
			.properties("auth.issuer.clients.server.redirect-uris=https://app.example.com/cb",
					"auth.issuer.clients.server.secret=se cret:+", "auth.issuer.clients.server.scopes=orders,reports",
					"auth.issuer.clients.server.audiences=orders-api",
					"auth.issuer.clients.server.grants=authorization_code,refresh_token,client_credentials",
					"auth.issuer.clients.api.secret=api-secret", "auth.issuer.clients.api.grants=client_credentials",
					"auth.audiences=server", "auth.keys.algorithm=ES256", "auth.limits.requests-per-ip=10")
			.bean(ClientResolver.class, (id) -> Optional.ofNullable(DATABASE.get(id.toLowerCase(Locale.ROOT))));
	}

	@BeforeEach
	void setUpClients() {
		this.web = OAuthApp.of(this.app);
		this.server = new OAuthApp(this.app, "server", "https://app.example.com/cb", "se cret:+");
		DATABASE.clear();
		advance(400 * 24 * 3600);
	}

	void advance(long seconds) {
		advance(Duration.ofSeconds(seconds));
	}

	static void assertRefused(Answer answer, int status, String error) {
		assertThat(answer.status() + " " + answer.error()).as(answer.body()).isEqualTo(status + " " + error);
	}

	List<SessionInfo> adasSessions() {
		return sessions().list("id-ada@example.com");
	}

	@RestController
	static class Reports {

		@GetMapping("/authorities")
		String authorities(Authentication authentication) {
			return authentication.getAuthorities().toString();
		}

	}

}
