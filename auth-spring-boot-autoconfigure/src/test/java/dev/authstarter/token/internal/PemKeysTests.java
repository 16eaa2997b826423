package dev.authstarter.token.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.fixtures.Pems;
import dev.authstarter.internal.SetupException;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class PemKeysTests {

	private static final String PEM = Pems.generate("RSA", 2048);

	private static String idOf(String value) {
		return new SigningKey(PemKeys.read(value, "the.key")).id();
	}

	@Test
	void everyUsualSpellingGivesTheSameKey(@TempDir Path directory) throws IOException {
		byte[] der = Base64.getMimeDecoder().decode(PEM.replaceAll("-----.*-----", ""));
		String pkcs1 = Pems.wrap("RSA PRIVATE KEY",
				PrivateKeyInfo.getInstance(der).parsePrivateKey().toASN1Primitive().getEncoded());
		Path file = Files.writeString(directory.resolve("key.pem"), "\uFEFF" + PEM.replace("\n", "\r\n"));
		assertThat(Stream
			.of(PEM.replace("\n", "\r\n"), PEM.replace("\n", "\\n"), PEM.replace("\n", "\\r\\n"),
					PEM.replace("\n", " "), PEM.replace("\n", ""), PEM.replace("\n", "\n    "), pkcs1, "file:" + file)
			.map(PemKeysTests::idOf)).containsOnly(idOf(PEM));
	}

	@Test
	void ellipticKeyVerifiesWhatItSigns() {
		ConfiguredKey keys = new ConfiguredKey(new SigningKey(PemKeys.read(Pems.generate("EC", 256), "the.key")),
				List::of);
		assertThat(
				SignedClaims.verify(keys.signingKey(Instant.MAX).sign("{\"a\":\"b\"}"), keys).orElseThrow().text("a"))
			.isEqualTo("b");
	}

	@Test
	void weakOrWrongKeysAreRefusedWithoutBeingQuoted() {
		for (String wrong : List.of(Pems.generate("RSA", 1024), Pems.generate("EC", 384),
				PEM.replace("PRIVATE", "PUBLIC"), PEM.substring(0, 500))) {
			assertThatExceptionOfType(SetupException.class).isThrownBy(() -> idOf(wrong))
				.withMessageStartingWith("the.key")
				.withMessageNotContaining(wrong.substring(40, 60))
				.withNoCause();
		}
	}

}
