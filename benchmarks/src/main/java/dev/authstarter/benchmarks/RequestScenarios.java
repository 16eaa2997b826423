package dev.authstarter.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.benchmarks.harness.Effort;
import dev.authstarter.benchmarks.harness.Server;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.benchmarks.harness.Wrk;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import dev.authstarter.support.servers.Postgres;
import dev.authstarter.support.servers.Redis;

import org.springframework.util.Assert;

/** What a session adds to a request, on the default settings. */
final class RequestScenarios {

	private static final String PUBLIC = "public route";

	/** What it costs to send and parse a token that nobody checks. */
	private static final String PADDED = "public route with an ignored token";

	static final String PUBLIC_PATHS = "auth.public-paths=/public/**";

	private static final String SMALL_HEAP = "512m";

	private static final String STOCK = "Spring's resource server";

	private RequestScenarios() {
	}

	static void oneSession() {
		try (Server server = start()) {
			String token = signIn(server);
			Wrk cookie = cookie(server, token);
			Wrk bearer = bearer(server, "/api/me", token);
			Wrk stock = bearer(server, "/stock/me", token);
			Wrk.warmUp(9, cookie, open(server), bearer, stock);
			new Comparison("requests/s").add("cookie", cookie, 1)
				.add(PUBLIC, open(server), 1)
				.add("bearer", bearer, 1)
				.add(PADDED, Wrk.get(server.url("/public/me"), "X-Ignored: " + token), 1)
				.add(STOCK, stock, 1)
				.run(9, 21)
				.ratio(PADDED, PUBLIC)
				.ratio("bearer", PADDED)
				.atLeast(0.92, "cookie", PUBLIC)
				.atLeast(0.92, "bearer", PUBLIC)
				.atLeast(1.7, "cookie", STOCK)
				.atLeast(1.7, "bearer", STOCK);
		}
		AuditScenarios.requests();
	}

	static void firstSight() {
		try (Server server = start()) {
			Wrk stock = bearer(server, "/stock/me", signIn(server));
			Wrk unseen = sessions(server, Fixtures.TOKENS, false);

			for (int turn = 0; turn < Effort.warmUp(14); turn++) {
				forget(server);
				Wrk.warmUp(1, unseen, stock);
			}
			new Comparison("requests/s").add("first sight", () -> withEmptyCaches(server, unseen))
				.add(STOCK, stock, 2)
				.run(8, 11)
				.atLeast(0.7, "first sight", STOCK);
		}
	}

	private static void forget(Server server) {
		Assert.state(server.visitor().post("/public/forget").status() == 200, "The caches were not emptied");
	}

	private static double withEmptyCaches(Server server, Wrk unseen) {
		forget(server);
		double rate = unseen.perSecond(2);
		Assert.state(rate * 2.2 < Fixtures.TOKENS, "This machine is so fast that it saw tokens twice");
		return rate;
	}

	static void manySessions() {
		try (Server server = embedded().start(SMALL_HEAP)) {
			warmUp(server);
			compareSessions(server, 10_000, 0.9);
			compareSessions(server, Fixtures.TOKENS, 0.85);
		}
	}

	static void manySessionsOnPostgreSql() {
		try (Postgres postgres = Postgres.launch()) {
			Fixtures.copy(Fixtures.withTokens(), postgres);
			manySessionsOn(Store.on(postgres));
		}
	}

	static void manySessionsOnRedis() {
		try (Redis redis = Redis.launch()) {
			Fixtures.copy(Fixtures.withTokens(), redis);
			manySessionsOn(Store.on(redis));
		}
	}

	private static void manySessionsOn(Store store) {
		try (Server server = store.with(Fixtures.BASE_URL, PUBLIC_PATHS).start(SMALL_HEAP)) {
			warmUp(server);
			compareSessions(server, Fixtures.TOKENS, 0.85);
		}
	}

	static void virtualThreads() {
		try (Server server = embedded().with("spring.threads.virtual.enabled=true").start(SMALL_HEAP)) {
			warmUp(server);
			new Comparison("requests/s").add("cookie", cookie(server, signIn(server)), 1)
				.add(PUBLIC, open(server), 1)
				.run(5, 11)
				.atLeast(0.9, "cookie", PUBLIC);
			compareSessions(server, Fixtures.TOKENS, 0.85);
		}
	}

	/**
	 * A turn lasts one recheck interval, so that it includes one store read for each
	 * session. The uncounted run before it lets the server catch up on the reads that
	 * fell due during the other turns.
	 */
	private static void compareSessions(Server server, int count, double target) {
		Answer remembered = server.visitor()
			.request("POST", "/public/remember")
			.waiting(Duration.ofMinutes(10))
			.form("headers", Fixtures.headers(Fixtures.withTokens()).toString(), "count", Integer.toString(count))
			.send();
		Assert.state(remembered.status() == 200, "The tokens were not accepted");
		System.out.println("  " + remembered.body());
		String name = String.format(Locale.ROOT, "%,d sessions", count);
		Wrk load = sessions(server, count, true);
		new Comparison("requests/s").add(name, () -> {
			load.perSecond(3);
			return load.perSecond(9);
		})
			.add(PUBLIC, open(server), 5)
			.add(PADDED, ignored(server, count), 5)
			.run(1, 5)
			.ratio(PADDED, PUBLIC)
			.ratio(name, PADDED)
			.atLeast(target, name, PUBLIC);
	}

	/** The sessions' own tokens, in a header that nobody reads. */
	private static Wrk ignored(Server server, int count) {
		Path file = Workspace.scratch("ignored").resolve("headers");
		Workspace.unchecked(() -> Files.writeString(file,
				Files.readString(Fixtures.headers(Fixtures.withTokens())).replace("Authorization:", "X-Ignored:")));
		return Wrk.get(server.url("/public/me"), file, count, true);
	}

	private static void warmUp(Server server) {
		Wrk sessions = sessions(server, 10_000, true);
		Wrk.warmUp(10, open(server), sessions);
		open(server).perSecond(Effort.warmUp(5));
		sessions.perSecond(Effort.warmUp(10));
	}

	static Store embedded() {
		return Store.embedded(Fixtures.withTokens(), "spring-security-oauth2-resource-server")
			.with(Fixtures.BASE_URL, PUBLIC_PATHS);
	}

	private static Server start() {
		return embedded().start("2g");
	}

	/**
	 * Signs in and returns the cookie's token, after checking that all routes give the
	 * same body and need a session.
	 */
	private static String signIn(Server server) {
		Visitor ada = server.visitor();
		ada.post("/public/sign-in");
		String token = Objects.requireNonNull(ada.cookies().get("auth-token"));
		String reply = server.visitor().fetch("/public/me").body();
		for (String path : List.of("/api/me", "/stock/me")) {
			Assert.state(server.visitor().request("GET", path).bearer(token).send().body().equals(reply)
					&& server.visitor().fetch(path).status() == 401, path + " does not answer as it should");
		}
		return token;
	}

	private static Wrk open(Server server) {
		return Wrk.get(server.url("/public/me"), "");
	}

	private static Wrk bearer(Server server, String path, String token) {
		return Wrk.get(server.url(path), "Authorization: Bearer " + token);
	}

	private static Wrk cookie(Server server, String token) {
		return Wrk.get(server.url("/api/me"), "Cookie: auth-token=" + token);
	}

	private static Wrk sessions(Server server, int count, boolean random) {
		return Wrk.get(server.url("/api/me"), Fixtures.headers(Fixtures.withTokens()), count, random);
	}

}
