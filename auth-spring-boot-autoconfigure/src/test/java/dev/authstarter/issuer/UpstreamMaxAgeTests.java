package dev.authstarter.issuer;

import java.time.Duration;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** An issuer with neither single sign-on nor MFA, in front of an OpenID provider. */
class UpstreamMaxAgeTests extends AbstractSsoTests {

	private final MockHttpServer upstream = new MockHttpServer();

	@Override
	protected TestApp.Builder configure() {
		return issuer().properties("auth.issuer.single-sign-on=false")
			.properties(new MockOAuth2Server(this.upstream, "corp", new TestClock()).byIssuer("oidc"));
	}

	@AfterAll
	void stopUpstream() {
		this.upstream.close();
	}

	@Test
	void maxAgeGoesOnToAnOpenIdProvider() {
		assertThat(Answer.query(ask(this.ada, this.first, "max_age", "60").click("[data-provider=corp]").location()))
			.containsEntry("max_age", "60");
		assertThat(Answer.query(ask(this.ada, this.first, "max_age", "0").click("[data-provider=corp]").location()))
			.containsEntry("prompt", "login");
		assertThat(outcome(ask(this.ada, this.first, "max_age", "soon"))).isEqualTo("invalid_request");
	}

	@ParameterizedTest
	@ValueSource(strings = { "3600", "" })
	void authTimeIsTheProvidersOwn(String maxAge) {
		MockOAuth2Server corp = new MockOAuth2Server(this.upstream, "corp", this.app.clock());
		long then = this.app.clock().instant().minus(Duration.ofMinutes(40)).getEpochSecond();
		corp.idToken.put("auth_time", then);
		JsonNode tokens = tokens(this.first,
				corp.comeBack(ask(this.ada, this.first, "max_age", maxAge).click("[data-provider=corp]")));
		assertThat(idClaims(tokens).get("auth_time").asLong()).isEqualTo(then);
	}

}
