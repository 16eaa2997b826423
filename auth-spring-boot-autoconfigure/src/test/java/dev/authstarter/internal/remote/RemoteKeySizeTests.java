package dev.authstarter.internal.remote;

import java.math.BigInteger;
import java.util.Base64;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class RemoteKeySizeTests {

	@ParameterizedTest
	@CsvSource({ "1024, 129, 0", "1024, 257, 0", "2047, 256, 0", "2048, 257, 1" })
	void rsaKeyCountsFrom2048BitsHoweverItIsPadded(int bits, int bytes, int usable) {
		byte[] modulus = BigInteger.ONE.setBit(bits - 1).toByteArray();
		byte[] padded = new byte[bytes];
		System.arraycopy(modulus, 0, padded, bytes - modulus.length, modulus.length);
		Map<String, String> key = Map.of("kty", "RSA", "e", "AQAB", "n",
				Base64.getUrlEncoder().withoutPadding().encodeToString(padded));

		assertThat(RemoteKeySet.signingKeys(Map.of("keys", List.of(key))).orElseThrow()).hasSize(usable);
	}

}
