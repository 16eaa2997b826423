package dev.authstarter.benchmarks;

import java.util.Locale;
import java.util.function.Function;
import java.util.function.LongSupplier;

import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.benchmarks.harness.Server;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.benchmarks.harness.Wrk;
import dev.authstarter.support.Visitor;

import org.springframework.util.Assert;

/**
 * What auditing and blocked accounts cost. Two servers take turns, and one of them has
 * {@code auth.audit.enabled}.
 */
final class AuditScenarios {

	private static final int BLOCKED_ACCOUNTS = 1000;

	private static final String PLAIN = "plain";

	private static final String AUDITED = "audited";

	private static final String AUDIT = "auth.audit.enabled=true";

	private AuditScenarios() {
	}

	/**
	 * Calls are counted for one recheck interval, in which a busy session is read once
	 * however many requests it makes.
	 */
	static void requests() {
		System.out.printf(Locale.ROOT, "  With auditing and %,d blocked accounts:%n", BLOCKED_ACCOUNTS);
		try (Server plain = store(PLAIN).start("2g"); Server audited = store(AUDITED).with(AUDIT).start("2g")) {
			blockAccounts(audited);
			Wrk plainRequests = signedInRequests(plain);
			Wrk auditedRequests = signedInRequests(audited);
			Wrk.warmUp(9, plainRequests, auditedRequests);
			new Comparison("requests/s").add(PLAIN, plainRequests, 1)
				.add(AUDITED, auditedRequests, 1)
				.run(9, 21)
				.atLeast(0.95, AUDITED, PLAIN);
			countStoreCalls(PLAIN, plain, "request", () -> plainRequests.count(Wrk.CONNECTIONS, 10));
			countStoreCalls(AUDITED, audited, "request", () -> auditedRequests.count(Wrk.CONNECTIONS, 10));
		}
	}

	/** A new user's history is empty, and a returning user's is full. */
	static void signIns() {
		try (Server provider = Server.node("stand-in.js");
				Server plain = issuer(PLAIN, provider).start("2g");
				Server audited = issuer(AUDITED, provider).with(AUDIT).start("2g")) {
			Wrk.warmUp(IssuerScenarios.WARM_UP_TURNS, Wrk.signIns(plain.url("/auth")),
					Wrk.signIns(audited.url("/auth")));
			compareSignIns("New users", plain, audited, Wrk::signIns);
			compareSignIns("Returning users", plain, audited, Wrk::returningSignIns);
			blockAccounts(plain);
			System.out.println("  Without auditing, once accounts are blocked:");
			countStoreCalls(PLAIN, plain, "sign-in", () -> Wrk.returningSignIns(plain.url("/auth")).count(1, 5));
		}
	}

	/** Calls are counted on one connection, so that at most one sign-in is unfinished. */
	private static void compareSignIns(String users, Server plain, Server audited, Function<String, Wrk> load) {
		System.out.println("  " + users + ":");
		Wrk plainSignIns = load.apply(plain.url("/auth"));
		Wrk auditedSignIns = load.apply(audited.url("/auth"));
		new Comparison("sign-ins/s").add(PLAIN, plainSignIns, 2)
			.add(AUDITED, auditedSignIns, 2)
			.run(4, 7)
			.ratio(AUDITED, PLAIN);
		countStoreCalls(PLAIN, plain, "sign-in", () -> plainSignIns.count(1, 5));
		countStoreCalls(AUDITED, audited, "sign-in", () -> auditedSignIns.count(1, 5));
	}

	private static Store store(String name) {
		return Store.embedded(Workspace.scratch(name))
			.with("spring.profiles.active=store-calls", RequestScenarios.PUBLIC_PATHS);
	}

	/** ES256 signs quickly enough not to hide the store. */
	private static Store issuer(String name, Server provider) {
		return store(name).with(IssuerScenarios.issuerSettings(provider)).with(IssuerScenarios.ES256);
	}

	private static void blockAccounts(Server server) {
		Assert.state(
				server.visitor().post("/public/block", "count", Integer.toString(BLOCKED_ACCOUNTS)).status() == 200,
				"The accounts were not blocked");
	}

	private static Wrk signedInRequests(Server server) {
		Visitor ada = server.visitor();
		ada.post("/public/sign-in");
		return Wrk.get(server.url("/api/me"), "Cookie: " + ada.cookieHeader());
	}

	private static void countStoreCalls(String name, Server server, String unit, LongSupplier load) {
		long before = storeCalls(server);
		long done = load.getAsLong();
		long calls = storeCalls(server) - before;
		System.out.printf(Locale.ROOT, "  %-8s %,d store calls in %,d %ss: %.5f per %s%n", name, calls, done, unit,
				(double) calls / done, unit);
	}

	private static long storeCalls(Server server) {
		return server.visitor().fetch("/public/store-calls").json().asLong();
	}

}
