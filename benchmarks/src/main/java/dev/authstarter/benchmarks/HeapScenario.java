package dev.authstarter.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

import dev.authstarter.benchmarks.app.Caches;
import dev.authstarter.benchmarks.app.User;
import dev.authstarter.benchmarks.harness.Commands;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.support.TestApp;

import org.springframework.util.Assert;

/** The live heap at {@code -Xmx256m} over a million tokens, every other one invalid. */
public final class HeapScenario {

	private static final int TOKENS = 1_000_000;

	private static final int BATCH = 1000;

	private static final int REPORT_EVERY = 100_000;

	private final List<SessionRow> batch = new ArrayList<>();

	private final TestApp app;

	private int seen;

	private HeapScenario(TestApp app) {
		this.app = app;

	}

	static void fork() {
		System.out.println(Commands.run(Commands.java("256m", Workspace.fullClassPath(), HeapScenario.class,
				List.of(Fixtures.withSessions(TOKENS).toString()))));
	}

	public static void main(String[] arguments) {
		try (TestApp app = Fixtures.appOn(Path.of(arguments[0]), Caches.class)
			.properties("auth.keys.algorithm=ES256")
			.start()) {
			HeapScenario scenario = new HeapScenario(app);
			scenario.report();
			app.bean(AuthStore.class).forEach(scenario::take);
			Assert.state(scenario.seen == TOKENS, "The store has too few sessions");
		}
	}

	private void take(StoreEntry entry) {
		if (entry.key().kind().equals("session")) {
			this.batch.add(Json.read(entry.value(), SessionRow.class));
		}
		if (this.batch.size() == BATCH) {
			Sessions sessions = this.app.bean(Sessions.class);
			SessionIssuer issuer = this.app.bean(SessionIssuer.class);
			IntStream.range(0, BATCH).parallel().forEach((n) -> {
				boolean valid = n % 2 == 0;
				String token = valid ? issuer.token(this.batch.get(n)) : spoil(issuer, this.batch.get(n), n / 2);
				Assert.state(sessions.verify(token).isPresent() == valid, "A token was misjudged");
			});
			this.batch.clear();
			this.seen += BATCH;
			if (this.seen % REPORT_EVERY == 0) {
				report();
			}
		}
	}

	/** Garbage, a wrong signature, an expired token, or one whose session has no row. */
	private static String spoil(SessionIssuer issuer, SessionRow row, int n) {
		return switch (n % 4) {
			case 0 -> Bytes.randomText(300);
			case 1 -> issuer.token(row).replaceFirst("[^.]+$", Bytes.randomText(64));
			case 2 -> issuer.token(row, List.of("http://localhost:8080/auth"), row.createdAt() - 1, Map.of());
			default -> issuer.token(issuer.draft(User.of(row.subject()), null, null, row.delivery(), row.source()));
		};
	}

	private void report() {
		MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
		memory.gc();
		List<Long> sizes = this.app.bean(Caches.class).sizes();
		System.out.printf(Locale.ROOT, "  after %,9d tokens: %5.1f MB live, with %,d tokens and %,d rows remembered%n",
				this.seen, memory.getHeapMemoryUsage().getUsed() / 1048576.0, sizes.get(0), sizes.get(1));
	}

}
