package dev.authstarter.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Json;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** An issuer that fails, hangs, or answers in an unusual way. */
class IssuerFailureTests extends AbstractClientAppTests {

	private static final String KEYS = "/auth/.well-known/jwks.json";

	@ParameterizedTest
	@ValueSource(strings = { "/auth/token", KEYS })
	void failedCallLeavesTheBrowserSignedOutAndFreeToTryAgain(String path) {
		OUTAGE.answer(KEYS, 200, "{\"keys\":[]}");
		assertThatThrownBy(() -> app.bean(IssuerClient.class)
			.verify(issuer.bean(Sessions.class).create(User.of("bob@example.com"))))
			.isInstanceOf(IssuerRefusedException.class);
		OUTAGE.end();
		outliveTheAccessToken();
		OUTAGE.answer(path, 500, "");
		assertThat(this.ada.open("/orders").status()).isEqualTo(503);
		assertThat(front.signIns).isEmpty();
		assertThat(this.ada.get("/").body()).isEqualTo("nobody");
		if (path.equals(KEYS)) {
			assertThat(sessionsOf("ada")).as("tokens that nobody got are revoked").isEmpty();
		}
		OUTAGE.end();
		app.clock().advance(Duration.ofSeconds(5));
		signIn();
	}

	@Test
	void keySetMayHaveDuplicateIdsAndUnusableKeys() throws JOSEException {
		Map<String, Object> own = Json.readObject(issuer.visitor().fetch(KEYS).body()).orElseThrow();
		List<Object> keys = new ArrayList<>(List.of(Map.of("kty", "EC", "crv", "BP-256", "x", "AA", "y", "AA")));
		for (Object key : (List<?>) own.get("keys")) {
			keys.add(key);
			keys.add(new ECKeyGenerator(Curve.P_256).keyID((String) ((Map<?, ?>) key).get("kid"))
				.generate()
				.toPublicJWK()
				.toJSONObject());
		}
		OUTAGE.answer(KEYS, 200, Json.write(Map.of("keys", keys)));
		signIn();
	}

	@Test
	void unresponsiveIssuerOpensTheCircuitUntilItRecovers() {
		try (MockHttpServer server = new MockHttpServer();
				TestApp site = ClientApp.of(issuer)
					.properties("auth.client.issuer=" + server.url(""), "auth.client.client-id=front")
					.start()) {
			IssuerClient client = site.bean(IssuerClient.class);
			server.on("/token", (request) -> MockHttpServer.silence());
			Race.run(30, (i) -> assertThatThrownBy(() -> client.refresh("made-up-" + i))
				.isInstanceOf(IssuerUnavailableException.class));
			assertThatThrownBy(() -> client.exchange("code", "uri", "verifier"))
				.isInstanceOf(IssuerUnavailableException.class);
			assertThat(server.requests).hasSize(20);
			server.on("/token",
					(request) -> Response.json(200, "{'access_token':'a','refresh_token':null,'expires_in':'60'}"));
			site.clock().advance(Duration.ofSeconds(5));
			assertThat(client.refresh("good").expiresAt()).contains(site.clock().instant().plusSeconds(60));
		}
	}

}
