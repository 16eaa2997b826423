package dev.authstarter.web;

import java.time.Duration;

import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.ReplaceController;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Re-authentication in an application that has no passkeys and no second factor. */
class ReauthenticationWithoutFactorsTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(RedirectingProvider.class, ReplaceController.class).properties("auth.providers.code=");
	}

	@Test
	void linkingNeedsARecentSignInAndResumes() {
		this.shop.signIn(this.ada, "ada@example.com");
		assertThat(this.ada.post("/auth/elsewhere/authorize").location()).startsWith("https://provider.example");
		advance(Duration.ofMinutes(11));
		Answer asked = this.ada.post("/auth/code/authorize");
		assertThat(asked.location()).as(asked.toString()).startsWith(this.app.url("/auth?prompt=login"));
		asked.follow().click("[data-provider=link]").submit();
		Answer form = this.ada.open(this.shop.recordingMessageSender.last().secret());
		assertThat(form.html().select("h1").text()).isEqualTo("Add a sign-in method");
		form.submit("email", "work@example.com").submit("code", this.shop.recordingMessageSender.last().secret());
		assertThat(this.shop.lastSignIn().startedBy(User.class)).contains(User.of("ada@example.com"));
	}

	@Test
	void sessionThatWasSwitchedToAnotherAccountLinksNothing() {
		this.shop.signIn(this.ada, "staff@example.com");
		this.ada.post("/public/enter");
		assertThat(this.ada.post("/auth/elsewhere/authorize").location())
			.startsWith(this.app.url("/auth?prompt=login"));
	}

	@Test
	void endingOtherSessionsWorksAfterARecentSignInOnly() {
		try (TestApp devices = configure().properties("auth.account.enabled=true").start()) {
			Visitor visitor = devices.visitor();
			devices.bean(Shop.class).signIn(visitor, "ada@example.com");
			AccountScript account = new AccountScript(visitor, devices.clock());
			assertThat(account.act("sign-out-others").status()).isEqualTo(200);
			devices.clock().advance(Duration.ofMinutes(11));
			assertThat(account.act("sign-out-others").status()).isEqualTo(401);
		}
	}

}
