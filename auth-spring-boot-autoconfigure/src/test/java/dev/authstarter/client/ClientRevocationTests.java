package dev.authstarter.client;

import java.time.Duration;
import java.util.Date;
import java.util.Map;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Json;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** What a client with default settings learns of revocations, and does in an outage. */
class ClientRevocationTests extends AbstractClientAppTests {

	private static final String KEYS = "/auth/.well-known/jwks.json";

	@Test
	void revocationReachesASiteWithinAMinute() {
		signIn();
		issuer.bean(Sessions.class).revokeAll("id-ada@example.com");

		app.clock().advance(Duration.ofSeconds(59));
		assertThat(this.ada.fetch("/orders").status()).isEqualTo(200);
		assertThat(OUTAGE.paths).isEmpty();
		app.clock().advance(Duration.ofSeconds(1));
		assertThat(this.ada.fetch("/orders").status()).isEqualTo(401);
	}

	@Test
	void revocationReachesAnApiWithinAMinute() {
		try (TestApp api = ClientApp.of(issuer).start()) {
			String token = issuer.bean(Sessions.class).create(User.of("ada@example.com"));
			assertThat(call(api, token)).isEqualTo(200);

			issuer.bean(Sessions.class).revokeAll("id-ada@example.com");
			api.clock().advance(Duration.ofSeconds(60));

			assertThat(call(api, token)).isEqualTo(401);
		}
	}

	@Test
	void tokenWithoutSidSkipsTheRecheckAndSurvivesAnHourOfOutage() throws JOSEException {
		ECKey key = new ECKeyGenerator(Curve.P_256).keyID("openauth").generate();
		SignedJWT token = new SignedJWT(new JWSHeader.Builder(JWSAlgorithm.ES256).keyID("openauth").build(),
				new JWTClaimsSet.Builder().issuer(issuer.url("/auth"))
					.audience("front")
					.subject("user:1")
					.claim("mode", "access")
					.claim("type", "user")
					.claim("properties", Json.MAPPER.convertValue(User.of("ada@example.com"), Map.class))
					.expirationTime(Date.from(app.clock().instant().plus(Duration.ofDays(30))))
					.build());
		token.sign(new ECDSASigner(key));
		OUTAGE.answer(KEYS, 200, new JWKSet(key).toString());
		assertThat(call(app, token.serialize())).isEqualTo(200);
		assertThat(OUTAGE.paths).containsOnly(KEYS);

		OUTAGE.answer(KEYS, 502, "");
		app.clock().advance(Duration.ofMinutes(59));
		assertThat(call(app, token.serialize())).isEqualTo(200);
		app.clock().advance(Duration.ofMinutes(1));
		assertThat(call(app, token.serialize())).isEqualTo(503);

		OUTAGE.answer(KEYS, 200, new JWKSet(key).toString());
		app.clock().advance(Duration.ofSeconds(5));
		assertThat(call(app, token.serialize())).isEqualTo(200);
	}

	@Test
	void browserGetsAPageWhileTheIssuerIsDownAndAScriptGetsJson() {
		signIn();
		outliveTheAccessToken();
		OUTAGE.answer("/auth/token", 502, "");

		for (Answer page : new Answer[] { this.ada.get("/orders"), this.ada.post("/orders"), this.ada.get("/auth") }) {
			assertThat(page.status()).isEqualTo(503);
			assertThat(page.header("Content-Type")).as(page.url()).startsWith("text/html");
			assertThat(page.error()).isEqualTo("temporarily_unavailable");
		}
		assertThat(this.ada.fetch("/orders").header("Content-Type")).contains("json");

		Answer page = this.ada.get("/orders");
		OUTAGE.end();
		app.clock().advance(Duration.ofSeconds(5));
		assertThat(page.click("a[href*=orders]").body()).isEqualTo("ada@example.com");
	}

	@Test
	void callbackWithoutIssIsRefusedSinceTheIssuerAdvertisesIt() {
		Answer answer = this.ada.get("/orders");
		while (!answer.location().startsWith(app.url("/auth/callback"))) {
			answer = this.ada.get(answer.location());
		}

		assertThat(this.ada.get(answer.location().replaceFirst("&iss=[^&]*", "")).error()).isEqualTo("provider_error");
		assertThat(OUTAGE.paths).doesNotContain("/auth/token");
	}

	private static int call(TestApp api, String token) {
		return api.visitor().request("GET", "/orders").bearer(token).send().status();
	}

}
