package dev.authstarter.hardening;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;

import com.nimbusds.jose.util.Base64URL;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.DocumentServer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.apache.commons.logging.LogFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

/** An application in a JVM of its own with 128 MB, which exits if that runs out. */
class SmallHeapTests {

	private static final int AT_ONCE = 100;

	private static final String READY = "The application and the oversized document are at ";

	@Test
	@Timeout(180)
	void oversizedInputIsRefusedAndSignInStillWorks(@TempDir Path store) throws Exception {
		Process process = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-Xmx128m", "-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp",
				System.getProperty("java.class.path"), SmallHeapTests.class.getName(), store.toString())
			.redirectErrorStream(true)
			.start();
		try {
			String[] places = placesOf(process);
			String base = places[0];
			holdUnfinishedForms(URI.create(base).getPort());
			refuseEightAtATime(base, oversizedSignIns());
			refuseEightAtATime(base, oversizedPasskeysAndClients(base, places[1]));
			assertThat(new Visitor(base).open("/auth/instant/authorize").body()).isEqualTo("ada@example.com");
		}
		finally {
			process.destroyForcibly().waitFor();
		}
	}

	/** Also passes the rest of its output on, so that it never blocks. */
	private static String[] placesOf(Process process) throws Exception {
		CompletableFuture<String> places = new CompletableFuture<>();
		new Thread(() -> {
			process.inputReader()
				.lines()
				.peek(System.out::println)
				.filter((line) -> line.startsWith(READY))
				.forEach((line) -> places.complete(line.substring(READY.length())));
			places.completeExceptionally(new AssertionError("The application did not start"));
		}).start();
		return places.get().split(" ");
	}

	/** The container would set aside 2 MB for each, and wait for the last bytes. */
	private static void holdUnfinishedForms(int port) throws IOException {
		List<Socket> sockets = new ArrayList<>();
		byte[] most = "x".repeat(1_900_000).getBytes(StandardCharsets.US_ASCII);
		try {
			for (int i = 0; i < AT_ONCE; i++) {
				Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
				sockets.add(socket);
				socket.setSoTimeout(30_000);
				socket.getOutputStream()
					.write("POST /auth/link/authorize HTTP/1.1\r\nHost: localhost\r\nContent-Type: %s\r\n%s"
						.formatted(RawHttp.FORM,
								(i % 2 == 0) ? "Content-Length: 2000000\r\n\r\n"
										: "Transfer-Encoding: chunked\r\n\r\n1e8480\r\n")
						.getBytes(StandardCharsets.US_ASCII));
				socket.getOutputStream().write(most);
			}
			for (Socket socket : sockets) {
				assertThat(socket.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 400");
			}
		}
		finally {
			for (Socket socket : sockets) {
				socket.close();
			}
		}
	}

	private static Map<Function<Visitor, Answer>, String> oversizedSignIns() {
		String large = "x".repeat(60_000);
		String deep = Bytes.encode(("{\"alg\":\"RS256\",\"a\":" + "[".repeat(5000)).getBytes(StandardCharsets.UTF_8))
				+ ".e30.eA";
		Map<Function<Visitor, Answer>, String> refusals = new LinkedHashMap<>();
		refusals.put((visitor) -> visitor.post("/auth/link/authorize", "email", large + "@example.com"),
				"invalid_claim");
		refusals.put((visitor) -> visitor.post("/auth/link/authorize", "email", "no address", "note", large),
				"invalid_claim");
		refusals.put((visitor) -> visitor.post("/auth/link/authorize", "note", large + large), "request_too_large");
		refusals.put((visitor) -> visitor.get("/auth?" + "a=1&".repeat(500)), "request_too_large");
		refusals.put((visitor) -> visitor.post("/auth/link/callback", "token", large), "invalid_link");
		refusals.put((visitor) -> visitor.post("/auth/password/register", "email", UUID.randomUUID() + "@example.com",
				"password", large), "validation_error");
		refusals.put((visitor) -> visitor.post("/auth/token", "grant_type", "refresh_token", "refresh_token", large),
				"invalid_grant");
		refusals.put((visitor) -> visitor.request("GET", "/auth/userinfo").bearer(deep).send(), "invalid_token");
		refusals.put(
				(visitor) -> visitor.post("/auth/posted/callback", "id_token", deep, "state",
						Answer.query(visitor.get("/auth/posted/authorize").location()).get("state")),
				"invalid_id_token");
		refusals.put((visitor) -> visitor.open("/auth/endless/authorize"), "provider_error");
		refusals.put((visitor) -> visitor.post("/auth/password/authorize", "email", UUID.randomUUID() + "@example.com",
				"password", "each hash takes 19 MB"), "invalid_password");
		return refusals;
	}

	private static Map<Function<Visitor, Answer>, String> oversizedPasskeysAndClients(String base, String document) {
		String large = "x".repeat(60_000);
		Visitor owner = new Visitor(base);
		owner.get("/auth/instant/authorize");
		Map<Function<Visitor, Answer>, String> refusals = new LinkedHashMap<>();
		refusals.put((visitor) -> AccountScript.call(visitor, AccountScript.PASSKEY, "verify", "credential", large),
				"invalid_passkey");
		// In CBOR: 2 GB of bytes, as much text, as many items, and 5000 levels.
		for (String value : List.of("5a7ffffff0", "7a7ffffff0", "9a7ffffff0", "81".repeat(5000))) {
			String map = "a1686175746844617461" + value;
			String made = credentialWith("attestationObject", map);
			String presented = credentialWith("authenticatorData", "00".repeat(32) + "8500000000" + map);
			refusals.put((visitor) -> AccountScript.call(owner, AccountScript.PAGE, "passkey-add", "credential", made),
					"invalid_passkey");
			refusals.put(
					(visitor) -> AccountScript.call(visitor, AccountScript.PASSKEY, "verify", "credential", presented),
					"invalid_passkey");
		}
		Function<String, Function<Visitor, Answer>> registration = (
				json) -> (visitor) -> visitor.request("POST", "/auth/register").body("application/json", json).send();
		refusals.put(registration.apply("{\"client_name\":\"" + large + "\"}"), "invalid_client_metadata");
		refusals.put(registration.apply("{\"jwks\":" + "[".repeat(8000)), "invalid_client_metadata");
		refusals.put((visitor) -> visitor.get("/auth/authorize?client_id=" + document), "invalid_client");
		String keyed = registration.apply(Json.write(MutatedRequests.metadata(Map.of("jwks_uri", document))))
			.apply(new Visitor(base))
			.json()
			.required("client_id")
			.asString();
		Function<String, Function<Visitor, Answer>> assertion = (claims) -> (visitor) -> visitor.post("/auth/revoke",
				"token", "none", "client_id", keyed, "client_assertion_type",
				"urn:ietf:params:oauth:client-assertion-type:jwt-bearer", "client_assertion",
				Base64URL.encode("{\"alg\":\"ES256\"}") + "." + Base64URL.encode(claims) + ".AAAA");
		refusals.put(assertion.apply("{\"a\":" + "[".repeat(40_000)), "invalid_client");
		refusals.put(assertion.apply(Json.write(Map.of("iss", keyed, "sub", keyed, "aud", base + "/auth", "jti", "1",
				"exp", new TestClock().instant().getEpochSecond() + 600))), "temporarily_unavailable");
		// Normalising makes 18 characters of each.
		refusals.put((visitor) -> visitor.post("/auth/device", "user_code", "\ufdfa".repeat(7000)),
				"invalid_user_code");
		return refusals;
	}

	private static String credentialWith(String part, String hex) {
		String client = Json.write(Map.of("type", "webauthn.get", "challenge", "AAAA", "origin", "http://localhost"));
		Map<String, String> response = new HashMap<>(
				Map.of("clientDataJSON", Base64URL.encode(client).toString(), "signature", "AAAA"));
		response.put(part, Bytes.encode(HexFormat.of().parseHex(hex)));
		return Json.write(Map.of("id", "AAAA", "rawId", "AAAA", "type", "public-key", "response", response));
	}

	private static void refuseEightAtATime(String base, Map<Function<Visitor, Answer>, String> refusals)
			throws Exception {
		ExecutorService threads = Executors.newCachedThreadPool();
		try {
			for (Map.Entry<Function<Visitor, Answer>, String> refusal : refusals.entrySet()) {
				Callable<String> call = () -> refusal.getKey().apply(new Visitor(base)).error();
				for (Future<String> error : threads.invokeAll(Collections.nCopies(8, call))) {
					assertThat(error.get()).isEqualTo(refusal.getValue());
				}
			}
		}
		finally {
			threads.shutdownNow();
		}
	}

	public static void main(String[] arguments) throws IOException {
		// Or the stand-in's threads would keep a failed start waiting.
		Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
			LogFactory.getLog(SmallHeapTests.class).error("The application did not start", failure);
			System.exit(1);
		});
		MockHttpServer server = new MockHttpServer();
		TestClock clock = new TestClock();
		MockOAuth2Server endless = new MockOAuth2Server(server, "endless", clock);
		String padding = "x".repeat(2_000_000);
		endless.on("/me", (request) -> MockHttpServer.Response.of(200, "application/json", padding));
		TestApp app = MutatedRequests.withThirdPartiesAndPasskeys()
			.clock(clock)
			.properties("auth.store.type=embedded", "auth.store.path=" + arguments[0], "auth.providers.password=")
			.properties(new MockOAuth2Server(server, "posted", clock).byIssuer("oidc", "client-secret"))
			.properties(endless.byUrls("oauth2"))
			.start();
		System.out.println(READY + app.url("") + " " + new DocumentServer().publish("/large", 200, padding));
		// Ends with the test's JVM, even if that is killed.
		System.in.readAllBytes();
		System.exit(0);
	}

}
