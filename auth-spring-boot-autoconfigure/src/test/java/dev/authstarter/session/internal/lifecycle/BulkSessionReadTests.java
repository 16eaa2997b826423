package dev.authstarter.session.internal.lifecycle;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.verification.SessionCache;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.embedded.EmbeddedDatabase;
import dev.authstarter.store.internal.jdbc.JdbcStore;
import dev.authstarter.store.internal.resilience.TimeLimitedStore;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

class BulkSessionReadTests {

	private static final int SESSIONS = 5000;

	private final TestClock clock = new TestClock();

	@Test
	void builtInStoreIsReadInBulkAndRowsDeletedDirectlyAreNoticed(@TempDir Path directory) {
		List<String> ids = IntStream.range(0, SESSIONS).mapToObj("%038d"::formatted).toList();
		String row = Json.write(new SessionRow("id", "ada", "user", "{}", SessionRow.Delivery.COOKIE, 60, 0, 0, 60,
				SessionRow.Source.APPLICATION, null, null));
		try (EmbeddedDatabase database = new EmbeddedDatabase(directory, Duration.ofSeconds(30));
				TimeLimitedStore store = new TimeLimitedStore(JdbcStore.on(database, this.clock),
						Duration.ofSeconds(30))) {
			database.write((jdbc) -> jdbc.sql(
					"INSERT INTO auth_entries SELECT 'session', substr(value, 1, 22), substr(value, 23), ?, ? FROM json_each(?)")
				.params(row, AuthStore.NEVER.toEpochMilli(), Json.write(ids))
				.update());
			SessionCache cache = SessionRepository.createCache(store, Runnable::run, Duration.ofSeconds(10),
					this.clock);
			assertThat(ids).allMatch(cache::isRenewable);
			database.write((jdbc) -> jdbc.sql("DELETE FROM auth_entries WHERE name LIKE '%777'").update());
			long before = store.circuitBreaker().successes();

			this.clock.advance(Duration.ofSeconds(10));

			assertThat(ids.stream().filter((id) -> !cache.isRenewable(id))).hasSize(5)
				.allMatch((id) -> id.endsWith("777"));
			assertThat(store.circuitBreaker().successes() - before).isLessThan(SESSIONS / 10);
		}
	}

}
