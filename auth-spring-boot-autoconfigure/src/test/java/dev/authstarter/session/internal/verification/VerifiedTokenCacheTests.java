package dev.authstarter.session.internal.verification;

import java.util.List;
import java.util.stream.IntStream;

import com.nimbusds.jose.JWSAlgorithm;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.token.internal.SigningKey;
import dev.authstarter.token.internal.VerifyingKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class VerifiedTokenCacheTests {

	private static final VerifyingKey KEY = SigningKey.generate(JWSAlgorithm.ES256).verifyingKey();

	private static SessionTokenClaims claims(String properties) {
		return new SessionTokenClaims("kid", "iss", List.of(), "user", properties, "digest", "ada", "sid", 0, 0, 60,
				List.of(), 0, false, Assurance.NONE, null);
	}

	@ParameterizedTest
	@ValueSource(ints = { 300, 15_000 })
	void holdsNoMoreClaimsThanFitItsBytes(int size) {
		VerifiedTokenCache cache = new VerifiedTokenCache(300_000);
		List<String> tokens = IntStream.range(0, 2000).mapToObj((n) -> "h." + "p".repeat(size) + "." + n).toList();
		tokens.forEach(
				(token) -> cache.put(token, new VerifiedTokenCache.Entry(KEY, claims("p".repeat(size)), false, null)));
		assertThat(tokens.stream().filter((token) -> cache.get(token) != null).count() * size).isBetween(30_000L,
				100_000L);
	}

	@Test
	void everyCharacterOfATokenCounts() {
		VerifiedTokenCache cache = new VerifiedTokenCache();
		String token = "header.payload.signature";
		cache.put(token, new VerifiedTokenCache.Entry(KEY, claims("{}"), false, null));
		assertThat(cache.get(token)).isNotNull();
		for (int at = 0; at < token.length(); at++) {
			// The second has the same low byte as the original.
			for (char other : new char[] { '_', (char) (token.charAt(at) + 0x100) }) {
				assertThat(cache.get(token.substring(0, at) + other + token.substring(at + 1))).isNull();
			}
		}
	}

}
