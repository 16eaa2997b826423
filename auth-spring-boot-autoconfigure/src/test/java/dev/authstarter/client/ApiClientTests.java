package dev.authstarter.client;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.stream.IntStream;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.Session;
import dev.authstarter.session.Sessions;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** A client with no client id, in front of an embedded application. */
class ApiClientTests {

	private static final String KEYS = "/auth/.well-known/jwks.json";

	private static final IssuerOutageFilter OUTAGE = new IssuerOutageFilter();

	private static TestApp embedded;

	private static TestApp api;

	private String token;

	@BeforeAll
	static void start() {
		embedded = Shop.app().bean(IssuerOutageFilter.class, OUTAGE).start();
		api = ClientApp.of(embedded).start();
		assertThat(OUTAGE.paths).as("start-up does not need the issuer").isEmpty();
	}

	@AfterAll
	static void stop() {
		api.close();
		embedded.close();
	}

	@BeforeEach
	void reset() {
		OUTAGE.end();
		advance(300);
		this.token = embedded.bean(Sessions.class).create(User.of("ada@example.com"), Duration.ofHours(1));
		assertThat(statusOf(this.token)).isEqualTo(200);
		OUTAGE.end();
	}

	private static void advance(int seconds) {
		api.clock().advance(Duration.ofSeconds(seconds));
	}

	private static int statusOf(String token) {
		return api.visitor().request("GET", "/orders").bearer(token).send().status();
	}

	private String withKeyId(String id) {
		return Bytes.encode(("{\"alg\":\"RS256\",\"kid\":\"" + id + "\"}").getBytes(StandardCharsets.UTF_8))
				+ this.token.substring(this.token.indexOf('.'));
	}

	@Test
	void tokenIsRefusedOnceItExpires() {
		advance(3599);
		assertThat(statusOf(this.token)).isEqualTo(200);
		advance(1);
		assertThat(statusOf(this.token)).isEqualTo(401);
	}

	@Test
	void unknownKeyIdsRefetchAtALimitedRate() {
		advance(5);
		assertThat(Race.run(10,
				(thread) -> IntStream.range(0, 10)
					.map((i) -> statusOf(withKeyId(thread + "-" + i)))
					.max()
					.orElseThrow()))
			.containsOnly(401);
		assertThat(OUTAGE.paths).containsExactly(KEYS);
		advance(5);
		statusOf(withKeyId("later"));
		assertThat(OUTAGE.paths).hasSize(2);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', value = { "503|down", "200|<html>", "200|{\"keys\":[null]}" })
	void outageAcceptsCachedKeysAndAnswers503ForUnknownOnes(int status, String body) {
		OUTAGE.answer(KEYS, status, body);
		advance(300);
		assertThat(statusOf(this.token)).isEqualTo(200);
		assertThat(statusOf(withKeyId("perhaps-new"))).isEqualTo(503);
		assertThat(OUTAGE.paths).containsOnlyOnce(KEYS);
	}

	@Test
	void withdrawnKeyStopsWorkingWithinFiveMinutes() {
		OUTAGE.answer(KEYS, 200, "{\"keys\":[]}");
		advance(299);
		assertThat(statusOf(this.token)).isEqualTo(200);
		assertThat(OUTAGE.paths).doesNotContain(KEYS);
		advance(1);
		assertThat(statusOf(this.token)).isEqualTo(401);
	}

	@Test
	void browserGetsAnExplanationInsteadOfARedirectLoop() {
		Answer answer = api.visitor().open("/orders");
		assertThat(answer.status()).isEqualTo(401);
		assertThat(answer.body()).contains("auth.client.client-id");
	}

	@Test
	void clientHasNoStoreAndOnlyVerifies() {
		Sessions sessions = api.bean(Sessions.class);
		assertThat(api.context().getBeanNamesForType(AuthStore.class)).isEmpty();
		assertThat(sessions.verify(this.token)).map(Session::subject).contains("id-ada@example.com");
		assertThatExceptionOfType(UnsupportedOperationException.class)
			.isThrownBy(() -> sessions.create(User.of("a@example.com")))
			.withMessageContaining("auth.client.issuer");
	}

	@ParameterizedTest
	@CsvSource({ "RS256,RS512", "sig,enc" })
	void keyIsUsedOnlyAsItIsPublished(String from, String to) {
		String published = embedded.visitor().fetch(KEYS).body();
		OUTAGE.answer(KEYS, 200, published.replace('"' + from + '"', '"' + to + '"'));
		advance(300);
		assertThat(statusOf(this.token)).isEqualTo(401);
	}

	@Test
	void keyInOrReferencedByTheTokenHeaderIsNeverUsed() throws Exception {
		ECKey own = new ECKeyGenerator(Curve.P_256).keyID("own").generate();
		OUTAGE.answer("/own-keys", 200, new JWKSet(own).toString());
		URI elsewhere = URI.create(embedded.url("/own-keys"));
		JWSObject signed = new JWSObject(new JWSHeader.Builder(JWSAlgorithm.ES256).keyID("own")
			.jwk(own.toPublicJWK())
			.jwkURL(elsewhere)
			.x509CertURL(elsewhere)
			.build(), JWSObject.parse(this.token).getPayload());
		signed.sign(new ECDSASigner(own));
		advance(5);
		assertThat(statusOf(signed.serialize())).isEqualTo(401);
		assertThat(OUTAGE.paths).containsExactly(KEYS);
	}

}
