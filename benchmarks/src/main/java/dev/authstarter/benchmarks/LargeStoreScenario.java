package dev.authstarter.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.benchmarks.app.User;
import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Provider;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;

import org.springframework.util.Assert;

/**
 * The same work on an embedded store of 100,000 sessions and on one of 1,000,000. The
 * sessions worked on lie all over the store, since it is ordered by a hash.
 */
final class LargeStoreScenario implements AutoCloseable {

	private static final int SAMPLE = 400;

	private static final int VERIFY_PASSES = 10;

	private static final String CLIENT = "http://127.0.0.1/signed-in";

	private final TestApp app;

	private final Sessions sessions;

	private final List<String> tokens = new ArrayList<>();

	private final List<String> refreshTokens = new ArrayList<>();

	private LargeStoreScenario(int size) {
		this.app = Fixtures.appOn(Fixtures.withSessions(size))
			.properties("auth.base-url", "auth.keys.algorithm=ES256", "auth.issuer.enabled=true",
					"auth.issuer.require-pkce=false", "auth.session.recheck=0s")
			.bean(Provider.class, new AnyoneProvider())
			.start();
		this.sessions = this.app.bean(Sessions.class);
		for (int n = 0; n < SAMPLE; n++) {
			this.tokens.add(this.sessions.create(User.of("sample-" + n)));
			this.refreshTokens.add(signIn("sample-" + n));
		}
	}

	static void run() {
		try (LargeStoreScenario small = new LargeStoreScenario(100_000);
				LargeStoreScenario large = new LargeStoreScenario(1_000_000)) {
			compare("verify", LargeStoreScenario::verify, small, large);
			compare("refresh", LargeStoreScenario::refresh, small, large);
			compare("revokeAll", LargeStoreScenario::revokeAll, small, large);
		}
	}

	private static void compare(String name, ToDoubleFunction<LargeStoreScenario> work, LargeStoreScenario small,
			LargeStoreScenario large) {
		new Comparison("microseconds").add(name + ", 100,000", () -> work.applyAsDouble(small))
			.add(name + ", 1,000,000", () -> work.applyAsDouble(large))
			.run(4, 7)
			.atMost(1.3, name + ", 1,000,000", name + ", 100,000");
	}

	/** With no recheck time, each call reads the store. */
	private double verify() {
		return microsEach(SAMPLE * VERIFY_PASSES, (n) -> this.sessions.verify(this.tokens.get(n % SAMPLE)).isPresent());
	}

	private double refresh() {
		return microsEach(SAMPLE, (n) -> {
			String next = refreshTokenOf("grant_type", "refresh_token", "refresh_token", this.refreshTokens.get(n));
			return !this.refreshTokens.set(n, next).equals(next);
		});
	}

	/** Revokes subjects that have two sessions each. */
	private double revokeAll() {
		List<String> subjects = Stream.generate(() -> UUID.randomUUID().toString()).limit(SAMPLE / 4).toList();
		Stream.concat(subjects.stream(), subjects.stream()).map(User::of).forEach(this.sessions::create);
		return microsEach(subjects.size(), (n) -> this.sessions.revokeAll(subjects.get(n)) == 2);
	}

	private static double microsEach(int count, IntPredicate work) {
		long start = System.nanoTime();
		Assert.state(IntStream.range(0, count).allMatch(work), "The work gave a wrong result");
		return (System.nanoTime() - start) / 1e3 / count;
	}

	private String signIn(String user) {
		Visitor visitor = this.app.visitor();
		String location = "/auth/authorize?response_type=code&client_id=benchmark&user=" + user + "&redirect_uri="
				+ CLIENT;
		while (!location.startsWith(CLIENT)) {
			location = Objects.requireNonNull(visitor.get(location).location(), "The sign-in stopped at a page");
		}
		return refreshTokenOf("grant_type", "authorization_code", "client_id", "benchmark", "redirect_uri", CLIENT,
				"code", Objects.requireNonNull(Answer.query(location).get("code")));
	}

	private String refreshTokenOf(String... form) {
		return this.app.visitor().post("/auth/token", form).json().required("refresh_token").asString();
	}

	/** Leaves the store at its size for the next run. */
	@Override
	public void close() {
		IntStream.range(0, SAMPLE).forEach((n) -> this.sessions.revokeAll("sample-" + n));
		this.app.close();
	}

}
