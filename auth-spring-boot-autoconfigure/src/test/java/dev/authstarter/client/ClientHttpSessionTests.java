package dev.authstarter.client;

import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.fixtures.Cart;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** The {@code HttpSession} of a client and of its issuer, with single sign-out. */
class ClientHttpSessionTests {

	@Test
	void callbackChangesTheIdAndSingleSignOutEndsBothAtOnce() {
		Ended ended = new Ended();
		try (TestApp issuer = Shop.app(Cart.class)
			.bean(Ended.class, ended)
			.properties("auth.issuer.enabled=true", "auth.issuer.single-sign-on=true", "auth.keys.algorithm=ES256",
					"auth.issuer.clients.front.redirect-uris=http://localhost/auth/callback",
					"auth.issuer.clients.front.post-logout-redirect-uris=http://localhost/auth/logout",
					"server.servlet.session.cookie.name=ISSUER")
			.start();
				TestApp client = TestApp.with(ClientApp.class, Cart.class)
					.clock(issuer.clock())
					.bean(Ended.class, ended)
					.properties("auth.client.issuer=" + issuer.url("/auth"), "auth.client.client-id=front",
							"auth.client.single-sign-out=true", "auth.public-paths=/public/**")
					.start()) {
			Visitor browser = issuer.visitor();
			issuer.bean(Shop.class).signIn(browser, "ada@example.com");
			browser.get("/public/cart?add=milk");
			browser.get(client.url("/public/cart?add=tea"));
			String anonymous = browser.cookies().get("JSESSIONID");

			Answer hop = browser.get(client.url("/auth"));
			while (!hop.url().contains("/auth/callback?")) {
				hop = browser.get(hop.location());
			}

			assertThat(browser.cookies().get("JSESSIONID")).isNotEqualTo(anonymous);
			assertThat(browser.get(client.url("/public/cart")).body()).isEqualTo("tea");
			assertThat(browser.request("POST", client.url("/public/cart")).from("https://pay.example").send().body())
				.as("a payment provider's return")
				.isEqualTo("tea");

			Answer signedOut = browser.post(client.url("/auth/logout"));
			assertThat(ended.count).hasValue(1);
			browser.get(signedOut.location());
			assertThat(ended.count).hasValue(2);
		}
	}

	static class Ended implements HttpSessionListener {

		final AtomicInteger count = new AtomicInteger();

		@Override
		public void sessionDestroyed(HttpSessionEvent event) {
			this.count.incrementAndGet();
		}

	}

}
