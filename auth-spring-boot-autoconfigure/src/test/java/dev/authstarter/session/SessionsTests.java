package dev.authstarter.session;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.token.internal.SigningKey;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class SessionsTests extends ShopTests {

	private static final User ADA = User.of("ada@example.com");

	@Test
	void tokenHasTheDocumentedClaims() {
		String token = sessions().create(ADA);
		long now = this.app.clock().instant().getEpochSecond();
		assertThat(part(token, 0).toString()).matches("\\{\"kid\":\"[\\w-]{43}\",\"typ\":\"JWT\",\"alg\":\"RS256\"}");
		JsonNode claims = part(token, 1);
		assertThat(claims.toString()).isEqualTo(
				"""
						{"mode":"access","type":"user","properties":{"id":"id-ada@example.com","email":"ada@example.com","roles":[]},\
						"iss":"%1$s","sub":"id-ada@example.com","aud":"%1$s","iat":%2$d,"exp":%3$d,"sid":"%4$s"}"""
					.formatted(this.app.url("/auth"), now, now + 7 * 86400,
							sessions().verify(token).orElseThrow().id()));
	}

	@Test
	void recordWithoutASubjectGetsAHashOfItsProperties() {
		Function<String, String> subject = (
				email) -> sessions().verify(sessions().create(new Onboarding(email))).orElseThrow().subject();
		assertThat(subject.apply("a")).matches("onboarding:[\\w-]{22}")
			.isEqualTo(subject.apply("a"))
			.isNotEqualTo(subject.apply("b"));
	}

	@Test
	void cachedTokenStillExpiresOnTime() {
		String token = sessions().create(ADA, Duration.ofSeconds(5));
		advance(Duration.ofSeconds(4));
		assertThat(sessions().verify(token)).isPresent();
		advance(Duration.ofSeconds(1));
		assertThat(sessions().verify(token)).isEmpty();
	}

	@Test
	void revokeEndsOneSessionAndRevokeAllThoseOfEveryType() {
		String first = sessions().create(User.of("bob"));
		advance(Duration.ofSeconds(1));
		String second = sessions().create(User.of("bob"));
		String key = sessions().create(new ApiKey("id-bob", "laptop"));
		String others = sessions().create(User.of("bobby"));
		String id = sessions().verify(first).orElseThrow().id();
		assertThat(sessions().list("id-bob")).hasSize(3).last().extracting(SessionInfo::id).isEqualTo(id);
		assertThat(sessions().revoke(id)).isTrue();
		assertThat(sessions().revoke(id)).isFalse();
		assertThat(sessions().revoke("' or 1=1")).isFalse();
		assertThat(sessions().verify(first)).isEmpty();
		assertThat(sessions().verify(second)).isPresent();
		assertThat(sessions().revokeAll("id-bob")).isEqualTo(2);
		assertThat(List.of(second, key)).allMatch((token) -> sessions().verify(token).isEmpty());
		assertThat(sessions().verify(others)).isPresent();
	}

	@Test
	void invalidTokensAreRejected() throws Exception {
		String token = sessions().create(ADA);
		String[] parts = token.split("\\.");
		String claims = part(token, 1).toString();
		String kid = part(token, 0).get("kid").asString();
		LocalKeys keys = this.app.bean(LocalKeys.class);
		SigningKey ours = keys.signingKey(this.app.clock().instant());
		JWSObject confused = new JWSObject(new JWSHeader.Builder(JWSAlgorithm.HS256).keyID(kid).build(),
				new Payload(claims));
		confused.sign(new MACSigner(ours.verifyingKey().jwk().toRSAKey().toPublicKey().getEncoded()));
		JWSObject foreign = new JWSObject(new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(kid).build(),
				new Payload(claims));
		foreign.sign(new RSASSASigner(new RSAKeyGenerator(2048).generate()));
		JWSObject otherHash = new JWSObject(new JWSHeader.Builder(JWSAlgorithm.RS512).keyID(kid).build(),
				new Payload(claims));
		otherHash.sign(new RSASSASigner(ours.privateJwk().toRSAKey()));
		assertThat(sessions().verify(ours.sign(claims))).isPresent();
		assertThat(List.of("", "a.b.c", "..", Base64URL.encode("null") + "." + parts[1] + "." + parts[2], token + "=",
				token + ".x", parts[0] + "." + Base64URL.encode(claims.replace("ada", "eve")) + "." + parts[2],
				Base64URL.encode("{\"alg\":\"none\",\"kid\":\"" + kid + "\"}") + "." + parts[1] + ".",
				confused.serialize(), foreign.serialize(), otherHash.serialize(),
				ours.sign(claims.replace("\"access\"", "\"refresh\"")),
				ours.sign(claims.replace("\"aud\":\"http", "\"aud\":\"other")),
				ours.sign(claims.replace("http://localhost", "http://other")),
				ours.sign(claims.replace("\"sid\"", "\"other\"")), ours.sign(claims.replace("\"sub\"", "\"other\"")),
				ours.sign(claims.replace("\"roles\":[]", "\"roles\":[\"ADMIN\"]")),
				ours.sign(claims.replace("\"exp\"", "\"other\"")),
				ours.sign(claims.replace("\"iat\"", "\"nbf\":99999999999,\"iat\"")), ours.sign("[]"),
				ours.sign(claims.replace("\"iat\"", "\"padding\":\"" + "x".repeat(20_000) + "\",\"iat\"")),
				this.app.bean(Sealer.class).seal("link", part(token, 1))))
			.allSatisfy((wrong) -> assertThat(sessions().verify(wrong)).as(wrong).isEmpty());
	}

	@Test
	void oneCallerCannotChangeTheRecordThatAnotherSees() {
		String token = sessions().create(ADA);
		((User) sessions().verify(token).orElseThrow().properties()).roles().add("ADMIN");
		assertThat(sessions().verify(token).orElseThrow().properties()).isEqualTo(ADA);
	}

	@Test
	void createSaysWhatIsWrongWithItsArguments() {
		assertThatIllegalArgumentException().isThrownBy(() -> sessions().create("text"))
			.withMessageContaining("@SessionType");
		assertThatIllegalArgumentException().isThrownBy(() -> sessions().create(new User("a", null, List.of())))
			.withMessageContainingAll("email", "@Nullable");
		assertThatIllegalArgumentException().isThrownBy(() -> sessions().create(new ApiKey(" ", "x")))
			.withMessageContaining("@SessionSubject");
		assertThatIllegalArgumentException().isThrownBy(() -> sessions().create(ADA, Duration.ZERO))
			.withMessageContaining("one second");
		assertThatIllegalArgumentException().isThrownBy(() -> sessions().create(new ApiKey("big", "x".repeat(20_000))))
			.withMessageContaining("16384");
		assertThat(sessions().list("big")).isEmpty();
	}

	@Test
	void tokenCanLastForever() {
		assertThat(
				sessions().verify(sessions().create(ADA, ChronoUnit.FOREVER.getDuration())).orElseThrow().expiresAt())
			.isEqualTo(AuthStore.NEVER);
	}

	@Test
	void keySetHoldsNoPrivatePart() {
		Answer keys = this.ada.fetch("/auth/.well-known/jwks.json");
		assertThat(keys.json().get("keys").get(0).propertyNames()).containsExactlyInAnyOrder("kty", "use", "alg", "kid",
				"n", "e");
		assertThat(keys.header("Access-Control-Allow-Origin")).isEqualTo("*");
	}

}
