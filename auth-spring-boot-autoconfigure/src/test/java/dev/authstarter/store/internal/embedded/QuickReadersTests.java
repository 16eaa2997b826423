package dev.authstarter.store.internal.embedded;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.jdbc.JdbcStore;
import dev.authstarter.store.internal.resilience.TimeLimitedStore;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class QuickReadersTests {

	private static final StoreKey KEY = new StoreKey("session", "ada", "one");

	private static final Duration TIMEOUT = Duration.ofSeconds(3);

	private final TestClock clock = new TestClock();

	private final Instant later = this.clock.instant().plusSeconds(60);

	@TempDir
	Path directory;

	private EmbeddedDatabase database;

	private JdbcStore store;

	@BeforeEach
	void open() {
		this.database = new EmbeddedDatabase(this.directory, TIMEOUT);
		this.store = JdbcStore.on(this.database, this.clock);
		this.store.putIfAbsent(KEY, "zoë", this.later);
	}

	@AfterEach
	void close() {
		this.database.close();
	}

	private Optional<String> peek(StoreKey key) {
		return this.store.peek(key).orElseThrow().value();
	}

	@Test
	void seesEachWriteAtOnce() {
		assertThat(peek(KEY)).hasValue("zoë");
		assertThat(peek(new StoreKey("session", "ada", "two"))).isEmpty();
		this.store.replace(KEY, "zoë", "new", this.later);
		assertThat(peek(KEY)).hasValue("new");
		this.store.take(KEY);
		assertThat(peek(KEY)).isEmpty();
	}

	@Test
	void entryIsAbsentFromItsExpiry() {
		this.clock.advance(Duration.ofMillis(59_999));
		assertThat(peek(KEY)).isPresent();
		this.clock.advance(Duration.ofMillis(1));
		assertThat(peek(KEY)).isEmpty();
	}

	@Test
	void failureIsReportedByTheOrdinaryReadAndDoesNotLast() {
		try (TimeLimitedStore guarded = new TimeLimitedStore(this.store, TIMEOUT)) {
			assertThat(guarded.get(KEY)).isPresent();
			this.database.write((jdbc) -> jdbc.sql("ALTER TABLE auth_entries RENAME TO aside").update());
			assertThatExceptionOfType(StoreUnavailableException.class).isThrownBy(() -> guarded.get(KEY));
			this.database.write((jdbc) -> jdbc.sql("ALTER TABLE aside RENAME TO auth_entries").update());
			assertThat(peek(KEY)).hasValue("zoë");
			assertThat(List.of(guarded.circuitBreaker().successes(), guarded.circuitBreaker().failures()))
				.containsExactly(1L, 1L);
		}
	}

	@Test
	void moreCallersThanConnectionsAllGetTheValue() {
		try (TimeLimitedStore guarded = new TimeLimitedStore(this.store, TIMEOUT)) {
			assertThat(Race.run(8 * QuickReaders.CONNECTIONS,
					(thread) -> IntStream.range(0, 200).allMatch((n) -> guarded.get(KEY).equals(Optional.of("zoë")))))
				.containsOnly(true);
		}
	}

}
