package dev.authstarter.token.internal;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Shapes for which Nimbus throws something other than its checked exceptions, or might.
 */
class MalformedJoseTests {

	private final KeyRingCluster cluster = new KeyRingCluster();

	private final StoredKeys keys = this.cluster.start();

	private static String encode(String text) {
		return Bytes.encode(text.getBytes(StandardCharsets.UTF_8));
	}

	static Stream<String> headers() {
		return Stream.of("null", "[]", "{\"alg\":null}", "{\"alg\":\"none\",\"kid\":\"KID\"}",
				"{\"alg\":\"HS256\",\"kid\":\"KID\"}", "{\"alg\":\"ES256\",\"kid\":7}",
				"{\"alg\":\"ES256\",\"kid\":\"KID\",\"crit\":[null]}",
				"{\"alg\":\"ES256\",\"kid\":\"KID\",\"b64\":false}",
				"{\"alg\":\"ES256\",\"kid\":\"KID\",\"jwk\":{\"kty\":\"EC\"}}",
				"{\"alg\":\"ES256\",\"kid\":\"KID\",\"x5c\":[null]}",
				"{\"a\":" + "[".repeat(5000) + "]".repeat(5000) + "}");
	}

	@ParameterizedTest(name = "{index}")
	@MethodSource("headers")
	void malformedHeaderIsRejected(String header) {
		String token = this.cluster.token(this.keys, Duration.ofDays(1));
		assertThat(KeyRingCluster.accepts(this.keys,
				encode(header.replace("KID", this.keys.ids().get(0))) + token.substring(token.indexOf('.'))))
			.isFalse();
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 1, 63, 64, 65, 256 })
	void signatureOfZerosIsRejected(int length) {
		String token = this.cluster.token(this.keys, Duration.ofDays(1));
		assertThat(KeyRingCluster.accepts(this.keys,
				token.substring(0, token.lastIndexOf('.') + 1) + Bytes.encode(new byte[length])))
			.isFalse();
	}

	@Test
	void sealedValueWithAPartMissingOrMovedStaysClosed() {
		Sealer sealer = new Sealer(this.keys::rootSecret);
		String[] parts = sealer.seal("flow", "a value longer than one block").split("\\.");
		// The MAC covers the IV and the ciphertext, but not where one ends (RFC 7518
		// §5.2.2.1).
		ByteArrayOutputStream both = new ByteArrayOutputStream();
		Stream.of(parts[0], parts[1]).map(Base64.getUrlDecoder()::decode).forEach(both::writeBytes);
		String joined = Bytes.encode(both.toByteArray());
		assertThat(List.of("", "..", "...", "." + parts[1] + "." + parts[2], parts[0] + ".." + parts[2],
				parts[0] + "." + parts[1] + ".", "." + joined + "." + parts[2], joined + ".." + parts[2]))
			.allMatch((text) -> sealer.open("flow", text, String.class).isEmpty());
		assertThat(sealer.open("flow", String.join(".", parts), String.class)).isPresent();
	}

}
