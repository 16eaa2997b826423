package dev.authstarter.production;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.store.internal.ExpiredEntrySweeper;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.store.internal.Sweepable;
import dev.authstarter.store.internal.resilience.TimeLimitedStore;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What must stay cheap when a store holds many entries. */
class LargeStoreTests {

	private static final int ROWS = 10_000;

	private final TestClock clock = new TestClock();

	private final String prefix = StoreBackend.newPrefix();

	@Test
	void expiredEntriesAreSweptInBatchesFromTheEmbeddedStore(@TempDir Path directory) {
		try (StoreClient client = StoreClient.embedded(directory)) {
			assertSwept(client, "auth");
		}
	}

	@ParameterizedTest
	@EnumSource(names = { "POSTGRESQL", "MARIADB" })
	void expiredEntriesAreSweptInBatches(StoreBackend storeBackend) {
		try (StoreClient client = storeBackend.connect()) {
			assertSwept(client, this.prefix);
		}
	}

	@Test
	void expiredEntriesAreSweptInBatchesFromMemory() {
		MemoryStore store = new MemoryStore(this.clock);
		IntStream.range(0, 1500)
			.forEach((i) -> store.increment(StoreKey.of("limit", "o" + i), 1,
					this.clock.instant().plusMillis((i == 0) ? 2 : 1)));
		this.clock.advance(Duration.ofMillis(1));
		assertThat(List.of(store.sweep(1000), store.sweep(1000), store.sweep(1000))).containsExactly(1000, 499, 0);
	}

	private void assertSwept(StoreClient client, String name) {
		try (TimeLimitedStore store = new TimeLimitedStore(client.open(name, this.clock), Duration.ofSeconds(30))) {
			fill(client, name, this.clock.instant());
			StoreEntry live = store.increment(StoreKey.of("limit", "live"), 1, this.clock.instant().plusMillis(1));
			IntSupplier rows = () -> client.sql()
				.queryForObject("SELECT COUNT(*) FROM " + name + "_entries", Integer.class);
			assertThat(store.sweep(1000)).isEqualTo(1000);
			assertThat(rows.getAsInt()).isEqualTo(ROWS - 999);
			ExpiredEntrySweeper sweeper = new ExpiredEntrySweeper(store, Duration.ofMillis(50));
			try (sweeper) {
				await().atMost(Duration.ofMinutes(1)).until(() -> rows.getAsInt() == 1);
			}
			assertThat(store.get(live.key())).contains("1");
		}
	}

	private static void fill(StoreClient client, String name, Instant expiry) {
		client.sql()
			.update("INSERT INTO %s_entries WITH RECURSIVE n (i) AS (SELECT 100 UNION ALL SELECT i + 1 FROM n WHERE i < 199) SELECT 'session', CONCAT(a.i, b.i), 'name', 'row', %d FROM n a, n b"
				.formatted(name, expiry.toEpochMilli()));
	}

	private void useEveryOperation(AuthStore store) {
		StoreKey key = new StoreKey("session", "150150", "other");
		store.putIfAbsent(key, "1", AuthStore.NEVER);
		store.replace(key, "1", "2", AuthStore.NEVER);
		store.increment(key, 1, AuthStore.NEVER);
		store.get(key);
		store.list("session", "150150");
		assertThat(((BulkReadStore) store).getAll(List.of(key, new StoreKey("session", "160160", "gone"))))
			.containsExactly(Optional.of("3"), Optional.empty());
		assertThat(store.take(key)).contains("3");
	}

	@Test
	void noOperationScansMariaDb() {
		try (StoreClient client = StoreBackend.MARIADB.connect()) {
			AuthStore store = client.open(this.prefix, this.clock);
			fill(client, this.prefix, AuthStore.NEVER);
			LongSupplier read = () -> client.sql()
				.queryForObject("SHOW GLOBAL STATUS LIKE 'Rows_read'", (row, i) -> row.getLong(2));
			long before = read.getAsLong();
			useEveryOperation(store);
			((Sweepable) store).sweep(1000);
			assertThat(read.getAsLong() - before).isBetween(1L, 50L);
		}
	}

	@Test
	void noOperationScansPostgres() {
		try (StoreClient client = StoreBackend.POSTGRESQL.connect()) {
			AuthStore store = client.open(this.prefix, this.clock);
			fill(client, this.prefix, AuthStore.NEVER);
			useEveryOperation(store);
			// Autovacuum does this within a minute. Until then the planner expects a
			// third of the rows to have expired.
			client.sql().execute("ANALYZE %s_entries".formatted(this.prefix));
			((Sweepable) store).sweep(1000);
		}
		// A connection hands in its counts when it closes.
		try (StoreClient client = StoreBackend.POSTGRESQL.connect()) {
			String sql = "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables WHERE n_tup_del = 1 AND relname = '%s_entries'"
				.formatted(this.prefix);
			assertThat(
					await().until(() -> client.sql().queryForList(sql, Long.class), (found) -> !found.isEmpty()).get(0))
				.isBetween(1L, 50L);
		}
	}

	@Test
	void noOperationScansRedis() {
		try (StoreClient client = StoreBackend.REDIS.connect()) {
			Servers.REDIS.get().ask("config", "resetstat");
			useEveryOperation(client.open(this.prefix, this.clock));
			assertThat(Servers.REDIS.get().ask("info", "commandstats")).contains("cmdstat_evalsha")
				.doesNotContain("scan", "cmdstat_keys");
		}
	}

}
