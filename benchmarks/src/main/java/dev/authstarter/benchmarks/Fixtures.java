package dev.authstarter.benchmarks;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.benchmarks.app.Accounts;
import dev.authstarter.benchmarks.app.User;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.ImportedSessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.internal.StoreScripts;
import dev.authstarter.store.internal.embedded.EmbeddedDatabase;
import dev.authstarter.store.internal.jdbc.JdbcStore;
import dev.authstarter.store.internal.jdbc.StoreDatabase;
import dev.authstarter.store.internal.redis.RedisStore;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.servers.Postgres;
import dev.authstarter.support.servers.Redis;

import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * Embedded stores full of sessions. Each is made once and kept until {@code mvn clean}.
 */
final class Fixtures {

	/** Tokens name their issuer, so it must not depend on a server's port. */
	static final String BASE_URL = "auth.base-url=http://localhost:8080";

	static final int TOKENS = 100_000;

	private static final Duration TTL = Duration.ofDays(3650);

	private Fixtures() {
	}

	/** The application inside this JVM, with a clock that stands still. */
	static TestApp.Builder app(Class<?>... more) {
		return TestApp.with(Stream.concat(Stream.of(Accounts.class), Stream.of(more)).toArray(Class<?>[]::new))
			.properties(BASE_URL, "logging.level.root=error",
					"spring.autoconfigure.exclude=" + IssuerScenarios.JDBC + "," + IssuerScenarios.REDIS);
	}

	static TestApp.Builder appOn(Path store, Class<?>... more) {
		return app(more).properties("auth.store.type=embedded", "auth.store.path=" + store, "auth.store.timeout=10m");
	}

	/** A store with an RS256 key, and with each session's token in {@link #headers}. */
	static Path withTokens() {
		return once("tokens", (directory) -> {
			try (TestApp app = appOn(directory).start()) {
				List<SessionRow> rows = drafts(app, TOKENS).toList();
				save(app, rows.stream());
				SessionIssuer issuer = app.bean(SessionIssuer.class);
				List<String> lines = rows.parallelStream()
					.map((row) -> "Authorization: Bearer " + issuer.token(row))
					.toList();
				Workspace.unchecked(() -> Files.write(headers(directory), lines));
			}
		});
	}

	static Path headers(Path store) {
		return store.resolve("headers.txt");
	}

	/** A store with an ES256 key, which signs quickly enough not to hide the store. */
	static Path withSessions(int count) {
		return once("sessions-" + count, (directory) -> {
			try (TestApp app = appOn(directory).properties("auth.keys.algorithm=ES256").start()) {
				save(app, drafts(app, count));
			}
		});
	}

	private static Stream<SessionRow> drafts(TestApp app, int count) {
		SessionIssuer issuer = app.bean(SessionIssuer.class);
		return IntStream.range(0, count)
			.mapToObj((n) -> issuer.draft(User.of("user-" + n), null, TTL, SessionRow.Delivery.TOKEN,
					SessionRow.Source.APPLICATION));
	}

	/** In one transaction, since a million syncs of the disk would take too long. */
	private static void save(TestApp app, Stream<SessionRow> drafts) {
		app.bean(EmbeddedDatabase.class).write((jdbc) -> {
			jdbc.sql("PRAGMA cache_size = -1000000").update();
			ImportedSessionRepository sessions = new ImportedSessionRepository(
					JdbcStore.on(new Transaction(jdbc), app.clock()));
			drafts.forEach((row) -> sessions.save(row, List.of()));
			return true;
		});
	}

	/**
	 * Copies an embedded store in bulk, which {@code auth.store.copy-from} would do entry
	 * by entry.
	 */
	static void copy(Path store, Postgres target) {
		SingleConnectionDataSource connection = new SingleConnectionDataSource(
				target.url() + "?reWriteBatchedInserts=true", Postgres.USER, "", true);
		try (connection) {
			JdbcTemplate jdbc = new JdbcTemplate(connection);
			jdbc.execute(StoreScripts.read("schema-postgresql.sql"));
			jdbc.batchUpdate("INSERT INTO auth_entries VALUES (?, ?, ?, ?, ?)",
					entriesOf(store).stream()
						.map((entry) -> new Object[] { entry.key().kind(), entry.key().owner(), entry.key().name(),
								entry.value().getBytes(StandardCharsets.UTF_8), entry.expiresAt().toEpochMilli() })
						.toList());
			jdbc.execute("VACUUM ANALYZE");
			jdbc.execute("CHECKPOINT");
		}
	}

	static void copy(Path store, Redis target) {
		LettuceConnectionFactory connections = new LettuceConnectionFactory("127.0.0.1", target.port());
		connections.start();
		try {
			RedisStore redis = new RedisStore(connections, "auth", Clock.systemUTC());
			entriesOf(store).parallelStream()
				.forEach((entry) -> redis.putIfAbsent(entry.key(), entry.value(), entry.expiresAt()));
		}
		finally {
			connections.destroy();
		}
	}

	private static List<StoreEntry> entriesOf(Path store) {
		List<StoreEntry> entries = new ArrayList<>();
		try (EmbeddedDatabase database = new EmbeddedDatabase(store, Duration.ofSeconds(30))) {
			JdbcStore.on(database, Clock.systemUTC()).forEach(entries::add);
		}
		return entries;
	}

	private static Path once(String name, Consumer<Path> fill) {
		Path kept = Workspace.kept("store-" + name);
		if (!Files.exists(kept)) {
			Path draft = Workspace.scratch(name);
			fill.accept(draft);
			Workspace.unchecked(() -> Files.move(draft, kept));
		}
		return kept;
	}

	private record Transaction(JdbcClient jdbc) implements StoreDatabase {

		@Override
		public String table() {
			return DEFAULT_TABLE;
		}

		@Override
		public <T> T read(Function<JdbcClient, T> work) {
			return work.apply(this.jdbc);
		}

		@Override
		public <T> T write(Function<JdbcClient, T> work) {
			return work.apply(this.jdbc);
		}

	}

}
