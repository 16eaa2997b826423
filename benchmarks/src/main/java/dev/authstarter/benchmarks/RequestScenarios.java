package dev.authstarter.benchmarks;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.authstarter.benchmarks.app.LoadApplication;
import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.benchmarks.harness.Server;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.benchmarks.harness.Wrk;
import dev.authstarter.support.Visitor;

import org.springframework.util.Assert;

/** What a session adds to a request, on the default settings. */
final class RequestScenarios {

	private static final String PUBLIC = "public route";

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
				.add(STOCK, stock, 1)
				.run(9, 21)
				.atLeast(0.9, "cookie", PUBLIC)
				.atLeast(0.9, "bearer", PUBLIC)
				.atLeast(1.7, "cookie", STOCK)
				.atLeast(1.7, "bearer", STOCK);
		}
	}

	static void firstSight() {
		try (Server server = start()) {
			Wrk stock = bearer(server, "/stock/me", signIn(server));
			Wrk unseen = sessions(server, Fixtures.TOKENS, false);

			for (int turn = 0; turn < 14; turn++) {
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

	/**
	 * A round lasts as long as {@code auth.session.recheck}, so it pays for the store
	 * reads that would fall due in that time, and for no fewer.
	 */
	static void manySessions() {
		try (Server server = start()) {
			warmUp(server);
			new Comparison("requests/s").add("10,000 sessions", sessions(server, 10_000, true), 10)
				.add(PUBLIC, open(server), 4)
				.add("100,000 sessions", sessions(server, 100_000, true), 10)
				.run(0, 5)
				.atLeast(0.85, "10,000 sessions", PUBLIC)
				.atLeast(0.7, "100,000 sessions", PUBLIC);
		}
	}

	static void virtualThreads() {
		try (Server server = start("spring.threads.virtual.enabled=true")) {
			warmUp(server);
			new Comparison("requests/s").add("cookie", cookie(server, signIn(server)), 2)
				.add(PUBLIC, open(server), 2)
				.add("100,000 sessions", sessions(server, 100_000, true), 10)
				.run(1, 5)
				.atLeast(0.9, "cookie", PUBLIC)
				.atLeast(0.7, "100,000 sessions", PUBLIC);
		}
	}

	private static void warmUp(Server server) {
		Assert.state(server.visitor().post("/public/remember").status() == 200, "The tokens were not accepted");
		Wrk.warmUp(8, open(server), sessions(server, Fixtures.TOKENS, true));
		for (int turn = 0; turn < 3; turn++) {
			sessions(server, Fixtures.TOKENS, true).perSecond(7);
			open(server).perSecond(3);
		}
	}

	private static Server start(String... more) {
		Stream<String> settings = Stream.of(Fixtures.BASE_URL, "auth.public-paths=/public/**",
				"auth.store.path=" + Fixtures.withTokens());
		return Server.spring(LoadApplication.class,
				Workspace.starterClassPath("spring-security-oauth2-resource-server"),
				Stream.concat(settings, Stream.of(more)).toList());
	}

	/** Gives a cookie's token, having checked that the routes agree and are guarded. */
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
