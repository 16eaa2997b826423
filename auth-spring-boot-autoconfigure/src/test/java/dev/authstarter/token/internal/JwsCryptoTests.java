package dev.authstarter.token.internal;

import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.util.Base64URL;
import dev.authstarter.internal.Bytes;
import org.bouncycastle.util.BigIntegers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Each case runs in a JVM of its own, since Corretto is found on the class path and loads
 * its native library once. All other tests run without it.
 */
class JwsCryptoTests {

	private static final String CORRETTO_JAR = Path.of("target", "optional", "corretto.jar").toString();

	private static final String NATIVE = "own=AmazonCorrettoCryptoProvider foreign=JVM";

	private static final String PLAIN = "own=JVM foreign=JVM";

	private static final String BOUNCY_CASTLE = "own=BouncyCastle foreign=JVM";

	@Test
	void withoutCorrettoTheJvmSignsButForP256() throws Exception {
		assertThat(Probe.run()).containsExactly("RS256 " + PLAIN, "ES256 " + BOUNCY_CASTLE);
	}

	@Test
	@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
	void correttoServesOurOwnKeysOnly() throws Exception {
		assertThat(withCorretto()).contains("RS256 " + NATIVE, "ES256 " + NATIVE);
	}

	@Test
	void correttoThatCannotLoadIsSkippedQuietly() throws Exception {
		// Makes it look for a system library that is not there.
		assertThat(withCorretto("-Dcom.amazon.corretto.crypto.provider.useExternalLib=true"))
			.containsExactly("RS256 " + PLAIN, "ES256 " + BOUNCY_CASTLE);
	}

	@Test
	void providerThatWasPutBeforeTheJdksIsNotBypassed(@TempDir Path directory) throws Exception {
		Path settings = Files.writeString(directory.resolve("java.security"),
				"security.provider.3=org.bouncycastle.jce.provider.BouncyCastleProvider");

		assertThat(withCorretto("-Dcom.amazon.corretto.crypto.provider.useExternalLib=true",
				"-Djava.security.properties=" + settings))
			.contains("ES256 " + PLAIN);
	}

	@Test
	void p256RefusesUnknownCriticalHeadersAndNumbersOutOfRange() throws Exception {
		SigningKey key = SigningKey.generate(JWSAlgorithm.ES256);
		JWSVerifier verifier = BouncyCastleP256.verifier(key.privateJwk().toECKey());
		JWSObject critical = new JWSObject(
				new JWSHeader.Builder(JWSAlgorithm.ES256).criticalParams(Set.of("new")).customParam("new", 1).build(),
				new Payload("{}"));
		critical.sign(JwsCrypto.JVM.signer(key.privateJwk()));
		JWSObject good = JWSObject.parse(key.sign("{}"));
		byte[] order = BigIntegers.asUnsignedByteArray(32, Curve.P_256.toECParameterSpec().getOrder());

		assertThat(good.verify(verifier)).isTrue();
		assertThat(critical.verify(verifier)).isFalse();
		assertThat(verifier.verify(good.getHeader(), good.getSigningInput(),
				Base64URL.encode(ByteBuffer.allocate(64).put(order).put(order).array())))
			.isFalse();
	}

	private static List<String> withCorretto(String... options) throws Exception {
		assertThat(Path.of(CORRETTO_JAR)).as("Copied by Maven's process-test-resources phase").exists();
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1",
						"--enable-native-access=ALL-UNNAMED", "-cp",
						System.getProperty("java.class.path") + File.pathSeparator + CORRETTO_JAR));
		command.addAll(List.of(options));
		command.add(Probe.class.getName());
		Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
		List<String> output = process.inputReader().lines().filter((line) -> !line.contains("DEBUG")).toList();
		assertThat(process.waitFor()).as("%s", output).isZero();
		return output;
	}

	static final class Probe {

		public static void main(String[] arguments) throws Exception {
			run().forEach(System.out::println);
		}

		static List<String> run() throws Exception {
			List<java.security.Provider> installed = List.of(Security.getProviders());
			List<String> report = List.of(use(JWSAlgorithm.RS256), use(JWSAlgorithm.ES256));
			assertThat(Security.getProviders()).containsExactlyElementsOf(installed);
			return report;
		}

		private static String use(JWSAlgorithm algorithm) throws Exception {
			SigningKey key = SigningKey.generate(algorithm);
			VerifyingKey own = key.verifyingKey();
			VerifyingKey foreign = VerifyingKey.of(own.jwk()).orElseThrow();
			String token = key.sign("{\"sub\":\"zoë\"}");
			JWSObject byJvm = new JWSObject(JWSObject.parse(token).getHeader(), new Payload("{\"sub\":\"zoë\"}"));
			byJvm.sign(JwsCrypto.JVM.signer(key.privateJwk()));
			String signed = token.substring(0, token.lastIndexOf('.') + 1);
			String another = key.sign("{\"sub\":\"eve\"}");
			byte[] signature = byJvm.getSignature().decode();
			for (VerifyingKey verifying : List.of(own, foreign)) {
				Function<String, Optional<String>> subject = (text) -> SignedClaims
					.verify(text, (id) -> Optional.of(verifying))
					.map((claims) -> claims.text("sub"));
				assertThat(Stream.of(token, byJvm.serialize()).map(subject)).containsOnly(Optional.of("zoë"));
				assertThat(Stream
					.of(another.substring(another.lastIndexOf('.') + 1), "AAAA",
							Bytes.encode(new byte[signature.length]),
							Bytes.encode(Arrays.copyOf(signature, signature.length + 1)))
					.map((wrong) -> subject.apply(signed + wrong))).containsOnly(Optional.empty());
			}
			return "%s own=%s foreign=%s".formatted(algorithm, providerOf(own), providerOf(foreign));
		}

		private static String providerOf(VerifyingKey key) {
			return Optional.ofNullable(key.verifier().getJCAContext().getProvider())
				.map(java.security.Provider::getName)
				.orElse(key.verifier().getClass().getName().contains("BouncyCastle") ? "BouncyCastle" : "JVM");
		}

	}

}
