package dev.authstarter.issuer;

import java.time.Duration;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

class ClientSessionLifetimeTests extends ShopTests {

	private final InterceptingStore store = new InterceptingStore();

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(OAuthApp.issuerApp())
			.properties("auth.keys.algorithm=ES256", "auth.issuer.clients.shop.secret=shop-secret",
					"auth.issuer.clients.shop.redirect-uris=http://localhost:3000/cb");
	}

	private String refreshAfter(int days, OAuthApp client, String token) {
		advance(Duration.ofDays(days));
		Answer answer = client.refresh(token);
		assertThat(answer.status()).as(answer.body()).isEqualTo(200);
		return OAuthApp.refreshToken(answer.json());
	}

	@Test
	void refreshingEndsAYearAfterTheSignIn() {
		OAuthApp web = OAuthApp.of(this.app);
		String token = refreshAfter(164, web, refreshAfter(200, web, OAuthApp.refreshToken(web.signIn())));
		advance(Duration.ofDays(1).minusSeconds(10));
		JsonNode last = web.refresh(token).json();
		assertThat(last.required("expires_in").asInt()).isEqualTo(10);
		advance(Duration.ofSeconds(10));
		assertThat(web.refresh(OAuthApp.refreshToken(last)).error()).isEqualTo("invalid_grant");
	}

	@Test
	void olderSessionFromBeforeTheDefaultKeepsItsExpiryButIsNotExtended() {
		String token;
		try (TestApp unlimited = OAuthApp.issuerApp()
			.clock(this.app.clock())
			.bean(AuthStore.class, this.app.bean(AuthStore.class))
			.properties("auth.base-url=" + this.app.url(""), "auth.keys.algorithm=ES256",
					"auth.issuer.ttl.max-lifetime=36500d")
			.start()) {
			OAuthApp before = OAuthApp.of(unlimited);
			token = refreshAfter(300, before, refreshAfter(300, before, OAuthApp.refreshToken(before.signIn())));
		}
		OAuthApp web = OAuthApp.of(this.app);
		token = refreshAfter(363, web, refreshAfter(1, web, token));
		advance(Duration.ofDays(1));
		assertThat(web.refresh(token).error()).isEqualTo("invalid_grant");
	}

	@Test
	void clientWithASecretRevokesWhileTheStoreRefusesToCount() {
		OAuthApp shop = new OAuthApp(this.app, "shop", "http://localhost:3000/cb", "shop-secret");
		String token = OAuthApp.refreshToken(shop.signIn());
		// After a wrong secret, the next attempt is counted again.
		assertThat(shop.post("/auth/revoke", "token", token, "client_secret", "wrong").status()).isEqualTo(401);
		this.store.before("increment limit", () -> {
			throw new StoreUnavailableException("The store is full", null);
		});
		assertThat(shop.post("/auth/revoke", "token", token).status()).isEqualTo(200);
		assertThat(shop.refresh(token).error()).isEqualTo("invalid_grant");
	}

}
