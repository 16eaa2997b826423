package dev.authstarter.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs the scenarios that its arguments name, or all that this JVM can. */
public final class Benchmarks {

	private Benchmarks() {
	}

	public static void main(String[] arguments) {
		Map<String, Runnable> scenarios = new LinkedHashMap<>();
		scenarios.put("requests", RequestScenarios::oneSession);
		scenarios.put("first-sight", RequestScenarios::firstSight);
		scenarios.put("many-sessions", RequestScenarios::manySessions);
		scenarios.put("many-sessions-postgresql", RequestScenarios::manySessionsOnPostgreSql);
		scenarios.put("many-sessions-redis", RequestScenarios::manySessionsOnRedis);
		scenarios.put("overload", OverloadScenario::run);
		scenarios.put("issuer", IssuerScenarios::likeForLike);
		scenarios.put("issuer-es256", IssuerScenarios::es256);
		scenarios.put("issuer-defaults", IssuerScenarios::defaults);
		scenarios.put("issuer-postgresql", IssuerScenarios::postgreSql);
		scenarios.put("issuer-redis", IssuerScenarios::redis);
		scenarios.put("audit", AuditScenarios::signIns);
		scenarios.put("keycloak", IssuerScenarios::keycloak);
		scenarios.put("baseline", BaselineScenario::run);
		scenarios.put("large-store", LargeStoreScenario::run);
		scenarios.put("delete", DeletionScenario::run);
		scenarios.put("scim", EnterpriseScenarios::scim);
		scenarios.put("connections", EnterpriseScenarios::connections);
		scenarios.put("heap", HeapScenario::fork);
		scenarios.put("import", ImportScenario::run);
		scenarios.put("start-up", StartUpScenario::run);
		scenarios.put("jmh", HotPath::run);
		if (Runtime.version().feature() >= 21) {
			scenarios.put("virtual-threads", RequestScenarios::virtualThreads);
		}
		List<String> chosen = (arguments.length > 0) ? List.of(arguments) : List.copyOf(scenarios.keySet());
		if (!scenarios.keySet().containsAll(chosen)) {
			System.err.printf("On Java %s the scenarios are: %s%n", Runtime.version().feature(),
					String.join(" ", scenarios.keySet()));
			System.exit(2);
		}
		for (String name : chosen) {
			System.out.printf("%s (Java %s, %d cores)%n", name, Runtime.version(),
					Runtime.getRuntime().availableProcessors());
			Objects.requireNonNull(scenarios.get(name)).run();
		}
	}

}
