package dev.authstarter.session.internal.verification;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.util.Base64URL;
import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.support.TestClock;
import dev.authstarter.token.internal.SigningKey;
import dev.authstarter.token.internal.VerifyingKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

/** What is remembered about a token must never outweigh a check. */
class CachedTokenTests {

	private static final String ISSUER = "https://app.example.com/auth";

	private final TestClock clock = new TestClock();

	private final SigningKey key = SigningKey.generate(JWSAlgorithm.ES256);

	private final AtomicInteger signatureChecks = new AtomicInteger();

	private final Map<String, VerifyingKey> keys = new HashMap<>(Map.of(this.key.id(), counting(this.key)));

	private final Map<String, SessionRow> rows = new HashMap<>();

	private final SessionCodec codec = new SessionCodec(SessionTypes.of(ApiKey.class, Team.class), (record) -> {
	});

	private final SessionVerifier verifier = new SessionVerifier((id) -> Optional.ofNullable(this.keys.get(id)),
			() -> ISSUER, List.of(), new SessionCache((id) -> Optional.ofNullable(this.rows.get(id)).map(Json::write),
					null, Duration.ofSeconds(10), this.clock),
			this.codec, this.clock);

	static Stream<Object> records() {
		return Stream.of(new ApiKey("ada", "laptop"), new Team("ada", Optional.of(new Members(List.of("bob")))));
	}

	@ParameterizedTest
	@MethodSource("records")
	void signatureIsCheckedOnce(Object record) {
		String token = cached(record);
		this.keys.put(this.key.id(), counting(this.key));
		assertThat(this.verifier.verify(token).orElseThrow().properties()).isEqualTo(record);
		assertThat(this.signatureChecks).hasValue(1);
	}

	@ParameterizedTest
	@MethodSource("records")
	void expiresOnTime(Object record) {
		String token = cached(record);
		this.clock.advance(Duration.ofMillis(59_999));
		assertThat(this.verifier.verify(token)).isPresent();
		this.clock.advance(Duration.ofMillis(1));
		assertThat(this.verifier.verify(token)).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("records")
	void isRevokedWithinRecheckHoweverOftenItIsUsed(Object record) {
		String token = cached(record);
		this.rows.clear();
		for (int second = 0; second < 10; second++) {
			assertThat(this.verifier.verify(token)).isPresent();
			this.clock.advance(Duration.ofSeconds(1));
		}
		assertThat(this.verifier.verify(token)).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("records")
	void isRejectedOnceItsKeyIsGone(Object record) {
		String token = cached(record);
		this.keys.clear();
		assertThat(this.verifier.verify(token)).isEmpty();
		assertThat(this.verifier.claims(token)).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("records")
	void isRejectedWhenAnotherKeyReusesItsKeyId(Object record) {
		String token = cached(record);
		this.keys.put(this.key.id(), SigningKey.generate(JWSAlgorithm.ES256).verifyingKey());
		assertThat(this.verifier.verify(token)).isEmpty();
	}

	@Test
	void immutableRecordIsShared() {
		String token = cached(new ApiKey("ada", "laptop"));
		assertThat(this.verifier.verify(token).orElseThrow().properties())
			.isSameAs(this.verifier.verify(token).orElseThrow().properties());
	}

	@Test
	void tokensShareTheClaimsThatAreAlike() {
		SessionTokenClaims first = this.verifier.claims(cached(new ApiKey("ada", "laptop"))).orElseThrow();
		this.clock.advance(Duration.ofSeconds(10));
		SessionTokenClaims second = this.verifier.claims(cached(new ApiKey("ada", "phone"))).orElseThrow();

		assertThat(second.issuer()).isSameAs(first.issuer());
		assertThat(second.keyId()).isSameAs(first.keyId());
		assertThat(second.audiences()).isSameAs(first.audiences());
	}

	@Test
	void changeDeepInOneRequestsRecordReachesNoOther() {
		Team team = new Team("ada", Optional.of(new Members(List.of("bob"))));
		String token = cached(team);
		((Team) this.verifier.verify(token).orElseThrow().properties()).members().orElseThrow().names().add("eve");
		assertThat(this.verifier.verify(token).orElseThrow().properties()).isEqualTo(team);
	}

	private String cached(Object record) {
		SessionCodec.Encoded encoded = this.codec.encode(record);
		long now = this.clock.instant().getEpochSecond();
		this.rows.put("sid", new SessionRow("sid", "ada", encoded.type(), encoded.properties(),
				SessionRow.Delivery.TOKEN, 60, now, now, now + 60, SessionRow.Source.APPLICATION, null, null));
		String token = this.key.sign(Json
			.write(Map.of("mode", "access", "type", encoded.type(), "properties", Json.tree(encoded.properties()),
					"iss", ISSUER, "aud", ISSUER, "sub", "ada", "sid", "sid", "iat", now, "exp", now + 60)));
		assertThat(this.verifier.verify(token)).isPresent();
		return token;
	}

	private VerifyingKey counting(SigningKey key) {
		try {
			ECKey jwk = key.privateJwk().toECKey().toPublicJWK();
			return new VerifyingKey(jwk, JWSAlgorithm.ES256, new ECDSAVerifier(jwk) {

				@Override
				public boolean verify(JWSHeader header, byte[] input, Base64URL signature) throws JOSEException {
					CachedTokenTests.this.signatureChecks.incrementAndGet();
					return super.verify(header, input, signature);
				}

			});
		}
		catch (JOSEException ex) {
			throw new IllegalStateException(ex);
		}
	}

	@SessionType("team")
	record Team(String id, Optional<Members> members) {
	}

	record Members(List<String> names) {
	}

}
