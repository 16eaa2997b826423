package dev.authstarter.benchmarks;

import java.util.List;

import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.benchmarks.harness.Server;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.benchmarks.minimal.MinimalApplication;

import org.springframework.util.Assert;

/** The time from launching the JVM to the first answer. */
final class StartUpScenario {

	private static final String PLAIN = "Boot's starters";

	private StartUpScenario() {
	}

	/** The warm-up round makes the store and the key, so the others are restarts. */
	static void run() {
		List<String> settings = List.of("auth.providers.link.type=link",
				"auth.store.path=" + Workspace.scratch("start-up"));
		new Comparison("ms").add("our starter", () -> millis(Workspace.starterClassPath(), settings))
			.add(PLAIN, () -> millis(Workspace.plainClassPath(), List.of()))
			.run(1, 5)
			.atMost(1.25, "our starter", PLAIN);
	}

	private static double millis(List<String> classPath, List<String> settings) {
		long start = System.nanoTime();
		try (Server server = Server.spring(MinimalApplication.class, classPath, settings)) {
			Assert.state(server.visitor().fetch("/").status() == 401, "The application is not guarded");
			return (System.nanoTime() - start) / 1e6;
		}
	}

}
