package dev.authstarter.benchmarks;

import java.nio.file.Files;
import java.util.List;
import java.util.UUID;

import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.benchmarks.harness.Server;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.benchmarks.harness.Wrk;
import dev.authstarter.support.Answer;

import org.springframework.util.Assert;

/**
 * The 99th percentile of signed-in requests, with and without a flood. The per-IP rate
 * limit is lifted, to simulate a distributed flood.
 */
final class OverloadScenario {

	private static final String ALONE = "alone";

	private static final String GUESSES = "/auth/password/authorize";

	private static final int FLOOD = 64;

	private static final int SECONDS = 3;

	private OverloadScenario() {
	}

	static void run() {
		List<String> headers = Workspace.unchecked(() -> Files.readAllLines(Fixtures.headers(Fixtures.withTokens())));
		// One token's claims with another's signature, so that rejecting it costs a full
		// signature check.
		String forgery = headers.get(0).replaceFirst("[^.]+$", headers.get(1).replaceFirst(".*\\.", ""));
		try (Server server = RequestScenarios.embedded()
			.with("auth.providers.password.type=password", "auth.limits.requests-per-ip=1000000000")
			.start("2g")) {
			Wrk signedIn = Wrk.get(server.url("/api/me"), headers.get(0));
			Wrk open = Wrk.flood(server.url("/public/me"), "200", "", "");
			Wrk forged = Wrk.flood(server.url("/api/me"), "401", forgery, "");
			Wrk guesses = Wrk.flood(server.url(GUESSES), guess(server) + " 503",
					"Content-Type: application/x-www-form-urlencoded", "email=guess-#%40example.com&password=wrong");
			Wrk.warmUp(6, signedIn, forged, guesses, open);
			new Comparison("microseconds").add("password guesses", () -> {
				double slowest = signedIn.slowest(SECONDS, guesses, FLOOD);
				// This request is answered only after those that were still queued.
				guess(server);
				return slowest;
			})
				.add(ALONE, () -> signedIn.slowest(SECONDS))
				.add("forged tokens", () -> signedIn.slowest(SECONDS, forged, FLOOD))
				.add("public requests", () -> signedIn.slowest(SECONDS, open, FLOOD))
				.add("forged tokens, four times as many", () -> signedIn.slowest(SECONDS, forged, 4 * FLOOD))
				.run(1, 5)
				.atMost(3, "password guesses", ALONE)
				.atMost(3, "forged tokens", ALONE)
				.ratio("public requests", ALONE)
				.ratio("forged tokens, four times as many", ALONE);
		}
	}

	/** The status of a wrong password. */
	private static int guess(Server server) {
		Answer answer = server.visitor()
			.post(GUESSES, "email", UUID.randomUUID() + "@example.com", "password", "wrong");
		Assert.state("invalid_password".equals(answer.error()), () -> "A guess was not judged: " + answer);
		return answer.status();
	}

}
