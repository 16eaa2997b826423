package dev.authstarter.session;

import java.time.Duration;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.token.SigningKeys;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class KeyChangeTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app().properties("auth.keys.algorithm=ES256");
	}

	@Test
	void sessionLinkAndFlowOutliveARotation() {
		Visitor bob = signedIn("bob@example.com");
		this.app.bean(SigningKeys.class).rotate();
		advance(Duration.ofMinutes(14));
		this.ada.post("/auth/link/authorize", "email", "ada@example.com", "redirect_to", "/orders");
		advance(Duration.ofMinutes(10));
		assertThat(this.ada.open(this.shop.recordingMessageSender.last().secret()).body())
			.isEqualTo("/orders of id-ada@example.com");
		assertThat(bob.get("/").body()).isEqualTo("bob@example.com");
		assertThat(keyOf(this.ada)).isNotEqualTo(keyOf(bob));
		advance(Duration.ofHours(1));
		bob.get("/");
		assertThat(keyOf(bob)).as("once renewed").isEqualTo(keyOf(this.ada));
	}

	@Test
	void withdrawalEndsSessionsAndLinksAndSigningInAgainWorks() {
		this.shop.signIn(this.ada, "ada@example.com");
		assertThat(this.ada.get("/").body()).isEqualTo("ada@example.com");
		Visitor bob = this.app.visitor();
		bob.post("/auth/link/authorize", "email", "bob@example.com");
		this.app.bean(SigningKeys.class).withdraw(keyOf(this.ada));
		assertThat(this.ada.get("/").body()).isEqualTo("nobody");
		assertThat(bob.get(this.shop.recordingMessageSender.last().secret()).error()).isEqualTo("invalid_link");
		assertThat(this.shop.signIn(this.ada, "ada@example.com").follow().body()).isEqualTo("ada@example.com");
	}

	private static String keyOf(Visitor visitor) {
		return part(visitor.cookies().get("auth-token"), 0).path("kid").asString();
	}

}
