package dev.authstarter.client;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class ClientLinkingWithSingleSignOnTests extends ShopTests {

	private final List<String> links = new CopyOnWriteArrayList<>();

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp()
			.properties("auth.issuer.single-sign-on=true",
					"auth.issuer.clients.site.redirect-uris=http://localhost/auth/callback");
	}

	private ClientSignInResult link(ClientSignIn signIn) {
		signIn.startedBy().ifPresent((session) -> this.links.add(session.subject() + " " + signIn.session().subject()));
		return signIn.startedBy().isPresent() ? ClientSignInResult.keepCurrent() : ClientSignInResult.accept();
	}

	@Test
	void linkingAnotherIdentityIsNotAnAccountSwitch() {
		try (TestApp client = TestApp.with(ClientApp.class)
			.clock(this.app.clock())

			.properties("auth.client.issuer=" + this.app.url("/auth"), "auth.client.client-id=site",
					"auth.public-paths=/")
			.start()) {
			client.bean(ClientApp.class).handler = this::link;
			this.shop.signIn(this.ada, "ada@example.com");
			this.ada.open(client.url("/orders"));
			assertThat(this.ada.post(client.url("/auth"), "provider", "instant", "user", "work").follow().body())
				.isEqualTo("ada@example.com");
			assertThat(this.links).containsExactly("id-ada@example.com id-work@example.com");
			assertThat(this.ada.get("/").body()).isEqualTo("ada@example.com");

			this.ada
				.open(client.url("/auth?provider=instant&user=bob&auth_link=" + sessions().list("id-ada@example.com")
					.stream()
					.filter((session) -> session.clientId().isPresent())
					.findFirst()
					.orElseThrow()
					.id()));
			assertThat(sessions().list("id-ada@example.com")).isEmpty();
		}
	}

}
