package dev.authstarter.benchmarks;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

import com.nimbusds.jose.JWSAlgorithm;
import dev.authstarter.benchmarks.app.Accounts;
import dev.authstarter.benchmarks.harness.Commands;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import dev.authstarter.token.internal.SignedClaims;
import dev.authstarter.token.internal.SigningKey;
import org.openjdk.jmh.Main;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The work on a token, without HTTP. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class HotPath {

	static void run() {
		List<String> jdk = Workspace.fullClassPath()
			.stream()
			.filter((jar) -> !jar.contains(IssuerScenarios.CORRETTO))
			.toList();
		System.out.println("  As shipped\n" + table(jdk, "HotPath"));
		System.out.println("  With Corretto\n" + table(Workspace.fullClassPath(), "HotPath.*(sign|Signature)$"));
	}

	private static String table(List<String> classPath, String pattern) {
		String output = Commands.run(Commands.java("1g", classPath, Main.class, List.of(pattern, "-foe", "true")));
		return output.substring(output.lastIndexOf("\nBenchmark ") + 1).indent(2);
	}

	@Benchmark
	public Object knownToken(Known known) {
		return known.sessions.verify(fromTheWire(known.user)).orElseThrow();
	}

	@Benchmark
	public Object checkSignature(Key key) {
		return SignedClaims.verify(key.token, (id) -> Optional.of(key.signing.verifyingKey())).orElseThrow();
	}

	@Benchmark
	public String sign(Key key) {
		return key.signing.sign(Key.CLAIMS);
	}

	/** A new string each time, as in a request, so that its hash code is not cached. */
	private static String fromTheWire(byte[] token) {
		return new String(token, StandardCharsets.ISO_8859_1);
	}

	@State(Scope.Benchmark)
	@SuppressWarnings("NullAway.Init")
	public static class Known {

		private TestApp app;

		private Sessions sessions;

		private byte[] user;

		@Setup
		public void start() {
			this.app = Fixtures.app().start();
			this.sessions = this.app.bean(Sessions.class);
			this.user = this.sessions.create(Accounts.ADA).getBytes(StandardCharsets.ISO_8859_1);
		}

		@TearDown
		public void stop() {
			this.app.close();
		}

	}

	@State(Scope.Benchmark)
	@SuppressWarnings("NullAway.Init")
	public static class Key {

		private static final String CLAIMS = """
				{"mode":"access","type":"user","properties":{"id":"ada","email":"ada@example.com"},\
				"iss":"https://app.example.com/auth","sub":"ada","aud":"https://app.example.com/auth",\
				"iat":1800000000,"exp":1800604800,"sid":"0123456789012345678901234567890123456789"}""";

		@Param({ "RS256", "ES256" })
		public String algorithm;

		private SigningKey signing;

		private String token;

		@Setup
		public void generate() {
			this.signing = SigningKey.generate(JWSAlgorithm.parse(this.algorithm));
			this.token = this.signing.sign(CLAIMS);
		}

	}

}
