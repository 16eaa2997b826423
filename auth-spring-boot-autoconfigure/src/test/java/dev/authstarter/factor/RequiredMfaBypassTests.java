package dev.authstarter.factor;

import java.time.Duration;
import java.util.stream.Stream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** With {@code mode: required} and lazy initialization. */
class RequiredMfaBypassTests extends FactorTests {

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("auth.second-factor.mode=required", "spring.main.lazy-initialization=true",
				"auth.second-factor.skip-for=sso-*", "auth.providers.sso-acme.type=code");
	}

	private Answer through(String provider, Visitor visitor) {
		return visitor.post("/auth/" + provider + "/authorize", "email", this.email).submit("code", secret());
	}

	@Test
	void replaceGivesNoSessionBeforeTheFactor() {
		assertThat(this.ada.post("/public/as", "email", this.email).body()).isEqualTo("public");
		assertThat(sessions().list(subject())).isEmpty();
	}

	@Test
	void staffSetUpNoFactorForACustomerWhoHasNone() {
		through("sso-acme", this.ada);
		this.ada.post("/public/as", "email", "customer-" + this.email);
		assertThat(this.ada.open("/orders").html().select("[data-provider=password]")).hasSize(1);
		assertThat(AccountScript.call(this.ada, FACTOR, "totp-begin").body()).doesNotContain("otpauth");
	}

	@Test
	void skipForTakesAPatternAndItsSessionsAreRenewed() {
		assertThat(through("code", this.app.visitor()).location()).contains(FACTOR);
		assertThat(through("sso-acme", this.ada).follow().body()).isEqualTo(this.email);
		advance(Duration.ofHours(2));
		assertThat(who(this.ada)).isEqualTo(this.email);
	}

	@Test
	void skipForThatMatchesNoProviderStopsStartUp() {
		assertThat(base().properties("auth.second-factor.skip-for=corp").failure()).contains("skip-for", "'corp'");
	}

	@Test
	void sessionsFromBeforeTheSettingGetNoNewToken() {
		Visitor replacing = this.app.visitor();
		String refreshToken;
		try (TestApp earlier = node().start()) {
			Stream.of(this.ada, replacing)
				.forEach((visitor) -> visitor.cookies()
					.putAll(byPassword(this.app.visitor().reaching(this.app.url(""), earlier.url(""))).visitor()
						.cookies()));
			OAuthApp client = OAuthApp.of(earlier);
			Answer code = this.app.visitor().reaching(this.app.url(""), earlier.url("")).get(client.authorizeUrl());
			refreshToken = OAuthApp.refreshToken(
					client.exchange(Answer.query(code.visitor().get(code.location()).location()).get("code")).json());
		}
		assertThat(replacing.post("/public/as", "email", this.email).status()).isEqualTo(403);
		advance(Duration.ofHours(2));
		assertThat(who(this.ada)).isEqualTo("nobody");
		assertThat(OAuthApp.of(this.app).refresh(refreshToken).error()).isEqualTo("invalid_grant");
	}

}
