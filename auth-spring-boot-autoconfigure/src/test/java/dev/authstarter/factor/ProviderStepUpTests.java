package dev.authstarter.factor;

import java.time.Duration;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.session.StepUp;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** A sign-in through an OpenID Connect provider is as old as that provider says. */
class ProviderStepUpTests extends FactorTests {

	private final MockHttpServer server = new MockHttpServer();

	private final TestClock clock = new TestClock();

	private final MockOAuth2Server corp = new MockOAuth2Server(this.server, "corp", this.clock);

	@Override
	protected TestApp.Builder configure() {
		return base().clock(this.clock).bean(Vault.class, new Vault()).properties(this.corp.byIssuer("oidc"));
	}

	@BeforeEach
	void nameThePerson() {
		this.corp.reset();
		this.corp.idToken.put("email", this.email);
	}

	@AfterAll
	void stopServer() {
		this.server.close();
	}

	private long now() {
		return this.clock.instant().getEpochSecond();
	}

	@Test
	void oldSignInIsNotRecentWhetherOrNotANewOneWasAskedFor() {
		this.corp.idToken.put("auth_time", now() - 3600);
		this.corp.signIn(this.ada);
		assertThat(this.account.act("totp-begin").status()).isEqualTo(401);
		Answer refused = this.corp.comeBack(this.ada.open("/vault").click("[data-provider=corp]")).follow();
		assertThat(this.corp.last("/authorize").query()).containsEntry("prompt", "login");
		assertThat(refused.error()).isEqualTo("insufficient_user_authentication");
		this.corp.idToken.put("auth_time", now());
		assertThat(this.corp.comeBack(refused.click("#retry").follow().click("[data-provider=corp]")).follow().body())
			.isEqualTo("open");
	}

	@ParameterizedTest
	@CsvSource({ "0,60,0", "0,61,61", "0,-500,0", "-200,100,100", "50,100,100" })
	void ageIsByTheProvidersOwnClock(int ahead, int age, int counted) {
		this.corp.idToken.put("iat", now() + ahead);
		this.corp.idToken.put("auth_time", now() + ahead - age);
		this.corp.signIn(this.ada);
		assertThat(claims(this.ada).get("auth_time").asLong()).isEqualTo(now() - counted);
	}

	@ParameterizedTest
	@ValueSource(strings = { "null", "0", "-1", "'yesterday'", "{}", "1e300" })
	void signInWithNoUsableTimeCountsFromTheAnswer(String time) {
		this.corp.idToken.putAll(MockOAuth2Server.object("{'auth_time':" + time + "}"));
		this.corp.signIn(this.ada);
		assertThat(claims(this.ada).get("auth_time").asLong()).isEqualTo(now());
	}

	@Test
	void oldSignInSetsUpNoFactorAndTheProviderIsAskedOnceForANewOne() {
		this.corp.idToken.put("auth_time", now() - Duration.ofDays(30).toSeconds());
		Answer refused = this.ada.open("/auth/corp/authorize?acr_values=mfa");
		assertThat(refused.html().select("a.secret")).isEmpty();
		assertThat(this.corp.last("/authorize").query()).containsEntry("prompt", "login");
		assertThat(refused.error()).isEqualTo("stale_sign_in");
	}

	@Test
	void newSignInAtTheProviderGoesOnToTheSetUp() {
		this.corp.idToken.put("auth_time", now() - Duration.ofDays(30).toSeconds());
		Answer step = this.ada.get("/auth/corp/authorize?acr_values=mfa");
		while (!step.location().contains(FACTOR)) {
			step = this.ada.get(step.location());
		}
		this.corp.idToken.put("auth_time", now());
		Answer page = step.follow();
		page.submit("code", new AuthenticatorApp(page.html().select("a.secret").attr("href"), this.clock).code());
		this.ada.post(FACTOR, "action", "continue");
		assertThat(amr(this.ada)).contains("mfa");
		assertThat(this.ada.get("/vault").body()).isEqualTo("open");
	}

	@RestController
	static class Vault {

		@StepUp(maxAge = "10m")
		@GetMapping("/vault")
		String open() {
			return "open";
		}

	}

}
