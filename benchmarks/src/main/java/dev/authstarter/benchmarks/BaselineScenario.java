package dev.authstarter.benchmarks;

import java.util.List;
import java.util.Objects;

import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.benchmarks.harness.Server;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.benchmarks.harness.Wrk;
import dev.authstarter.support.Visitor;

/**
 * Signed-in requests and ES256 refreshes on the embedded store, compared with the release
 * in {@code BENCHMARK_BASELINE}.
 */
final class BaselineScenario {

	private static final String BASELINE = "baseline ";

	private static final List<String> LOADS = List.of("bearer", "cookie", "refreshes");

	private BaselineScenario() {
	}

	static void run() {
		List<String> classPath = Workspace.starterClassPath();
		Workspace.withBaseline(classPath)
			.ifPresentOrElse((baseline) -> compare(classPath, baseline),
					() -> System.out.println("  Skipped: BENCHMARK_BASELINE is not set"));
	}

	private static void compare(List<String> classPath, List<String> baselineClassPath) {
		try (Server provider = Server.node("stand-in.js");
				Server current = start(classPath, "current", provider);
				Server baseline = start(baselineClassPath, "baseline", provider)) {
			List<Wrk> ours = warmLoads(current);
			List<Wrk> theirs = warmLoads(baseline);
			Comparison comparison = new Comparison("a second");
			for (int i = 0; i < LOADS.size(); i++) {
				comparison.add(LOADS.get(i), ours.get(i), 1).add(BASELINE + LOADS.get(i), theirs.get(i), 1);
			}
			// Many short rounds, so that a busy host slows both sides alike.
			comparison.run(1, 61);
			LOADS.forEach((load) -> comparison.atLeast(0.95, load, BASELINE + load));
		}
	}

	/** Both sides get the profile {@code baseline}, so that they have the same beans. */
	private static Server start(List<String> classPath, String name, Server provider) {
		return new Store(classPath, List.of("auth.store.path=" + Workspace.scratch(name)))
			.with(IssuerScenarios.issuerSettings(provider))
			.with("auth.keys.algorithm=ES256", "auth.public-paths=/public/**", "spring.profiles.active=baseline")
			.start("2g");
	}

	/** In the order of {@link #LOADS}. */
	private static List<Wrk> warmLoads(Server server) {
		Visitor browser = server.visitor();
		browser.post("/public/sign-in");
		String token = Objects.requireNonNull(browser.cookies().get("auth-token"));
		List<Wrk> loads = List.of(Wrk.get(server.url("/api/me"), "Authorization: Bearer " + token),
				Wrk.get(server.url("/api/me"), "Cookie: auth-token=" + token), Wrk.refreshes(server.url("/auth")));
		Wrk.warmUp(8, loads.toArray(Wrk[]::new));
		return loads;
	}

}
