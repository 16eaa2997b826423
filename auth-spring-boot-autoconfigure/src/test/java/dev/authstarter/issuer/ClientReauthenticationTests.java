package dev.authstarter.issuer;

import java.time.Duration;
import java.util.List;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.StepUp;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** The re-authentication page in flows that a client or a device began. */
class ClientReauthenticationTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp()
			.properties("auth.issuer.single-sign-on=true",
					"auth.issuer.clients.blog.redirect-uris=https://blog.example/cb",
					"auth.issuer.clients.tv.grants=device_code",
					"auth.issuer.clients.front.redirect-uris=http://localhost/auth/callback");
	}

	private Answer stepUpAtTheClient() {
		OAuthApp blog = new OAuthApp(this.app, "blog", "https://blog.example/cb", "");
		String hint = blog.signIn("scope", "openid").get("id_token").asString();
		return this.ada.open(blog.authorizeUrl("provider", "", "prompt", "login", "id_token_hint", hint));
	}

	private Answer typeADevicesCodeLongAfterSigningIn() {
		this.ada.get("/auth/instant/authorize");
		advance(Duration.ofMinutes(11));
		String code = this.ada.post("/auth/device_authorization", "client_id", "tv").json().get("user_code").asString();
		return this.ada.get("/auth/device").submit("user_code", code).follow();
	}

	private Answer signInAs(String user, Answer page) {
		return this.ada.get(page.html().expectFirst("[data-provider=instant]").attr("href") + "&user=" + user);
	}

	@Test
	void clientThatNamesItsUserGetsThatAccountOnly() {
		Answer page = stepUpAtTheClient();
		assertThat(page.html().text()).contains("Confirm that it is you", "ada@example.com")
			.doesNotContain("Use another account");
		Answer refused = signInAs("bob", page);
		assertThat(refused.error()).isEqualTo("another_account");
		assertThat(signInAs("ada", refused.click("#retry")).location()).startsWith("https://blog.example/cb?code=");
	}

	@Test
	void stepUpInTheClientRoleNamesItsAccountAndResumes() {
		try (TestApp client = TestApp.with(Vault.class)
			.clock(this.app.clock())
			.properties("auth.client.issuer=" + this.app.url("/auth"), "auth.client.client-id=front")
			.start()) {
			assertThat(signInAs("ada", this.ada.open(client.url("/vault"))).follow().body()).isEqualTo("open");
			advance(Duration.ofMinutes(11));
			Answer page = this.ada.open(client.url("/vault"));
			assertThat(page.html().text()).contains("Confirm that it is you", "ada@example.com");
			assertThat(signInAs("bob", page).error()).isEqualTo("another_account");
			assertThat(signInAs("ada", page).follow().body()).isEqualTo("open");
		}
	}

	@Test
	void sessionThatIsNotTheClientsOwnNamesNobody() {
		this.ada.get("/auth/instant/authorize");
		OAuthApp blog = new OAuthApp(this.app, "blog", "https://blog.example/cb", "");
		for (String session : List.of(part(this.ada.cookies().get("auth-token"), 1).get("sid").asString(), "no such")) {
			Answer page = this.app.visitor()
				.open(blog.authorizeUrl("provider", "", "prompt", "login", "auth_session", session));
			assertThat(page.html().select("h1").text()).isEqualTo("Sign in");
		}
	}

	@Test
	void cancelAnswersTheClient() {
		assertThat(stepUpAtTheClient().click("#cancel").location())
			.startsWith("https://blog.example/cb?error=access_denied");
	}

	@Test
	void deviceSaysWhyASignedInPersonIsAskedAgain() {
		Answer page = typeADevicesCodeLongAfterSigningIn();
		assertThat(page.html().text()).contains("Connecting a device needs a recent sign-in", "ada@example.com");
		Answer refused = signInAs("bob", page);
		assertThat(refused.error()).isEqualTo("another_account");
		assertThat(signInAs("ada", refused.click("#retry")).follow().html().text()).contains("Sign in on the device?");
	}

	@Test
	void switchKeepsTheDevicesRequest() {
		Answer chooser = typeADevicesCodeLongAfterSigningIn().click("#switch").follow();
		assertThat(signInAs("bob", chooser).follow().html().text()).contains("Sign in on the device?",
				"bob@example.com");
	}

	@RestController
	static class Vault {

		@StepUp(maxAge = "10m")
		@GetMapping("/vault")
		String open() {
			return "open";
		}

		@Bean
		SessionTypes sessionTypes() {
			return SessionTypes.of(User.class);
		}

	}

}
