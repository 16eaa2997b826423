package dev.authstarter.production;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import dev.authstarter.interop.RotatingAuthorizationServer;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import jakarta.servlet.Filter;
import org.junit.jupiter.api.Test;

import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.util.function.ThrowingSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Two nodes on PostgreSQL share a user's tokens from Spring Authorization Server, which
 * rotates refresh tokens.
 */
class ProviderTokenClusterTests {

	private static final int CALLS = 20;

	private static final Semaphore ARRIVED = new Semaphore(0);

	private final TestClock clock = new TestClock();

	private final String prefix = StoreBackend.newPrefix();

	@Test
	void twentyParallelCallsOverTwoNodesWithAnExpiredTokenMakeOneRefresh() {
		try (RotatingAuthorizationServer provider = new RotatingAuthorizationServer(
				ClusterApp.ORIGIN + "/auth/corp/callback");
				TestApp first = node(provider);
				TestApp second = node(provider)) {
			Visitor ann = ClusterApp.visitor(first);
			provider.signIn(ann, "corp");
			Set<String> seen = new HashSet<>(Set.of(ann.fetch("/token").body()));
			// The provider answers only when all calls are under way.
			provider
				.beforeRefresh(() -> ThrowingSupplier.of(() -> ARRIVED.tryAcquire(CALLS, 5, TimeUnit.SECONDS)).get());
			// Each round needs the refresh token that the round before has stored.
			for (int round = 1; round <= 3; round++) {
				ARRIVED.drainPermits();
				this.clock.advance(Duration.ofMinutes(6));
				List<Answer> answers = Race.run(CALLS,
						(i) -> ClusterApp.at((i % 2 == 0) ? first : second, ann.copy()).fetch("/token"));
				String token = answers.get(0).body();
				assertThat(answers).extracting(Answer::status).containsOnly(200);
				assertThat(answers).extracting(Answer::body).containsOnly(token);
				assertThat(provider.refreshRequests()).isEqualTo(round);
				assertThat(seen.add(token)).as("a new token").isTrue();
				assertThat(ann.request("GET", provider.url("/userinfo")).bearer(token).send().status()).isEqualTo(200);
			}
		}
	}

	private TestApp node(RotatingAuthorizationServer provider) {
		Filter arrivals = (request, response, chain) -> {
			ARRIVED.release();
			chain.doFilter(request, response);
		};
		return ClusterApp.on(StoreBackend.POSTGRESQL, this.prefix)
			.clock(this.clock)
			.bean(Api.class, new Api())
			.bean(Filter.class, arrivals)
			.properties("auth.providers.corp.type=oidc", "auth.providers.corp.issuer=" + provider.url(""),
					"auth.providers.corp.client-id=" + RotatingAuthorizationServer.CLIENT_ID,
					"auth.providers.corp.client-secret=" + RotatingAuthorizationServer.SECRET,
					"auth.providers.corp.store-tokens=true")
			.start();
	}

	@RestController
	static class Api {

		@GetMapping("/token")
		String token(@RegisteredOAuth2AuthorizedClient("corp") OAuth2AuthorizedClient client) {
			return client.getAccessToken().getTokenValue();
		}

	}

}
