package dev.authstarter.session.internal.verification;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** The nodes here only read. Rows are changed directly, without notifying them. */
class SessionPrefetcherTests {

	private static final Duration RECHECK = Duration.ofSeconds(10);

	private final TestClock clock = new TestClock();

	private final Map<String, String> rows = new HashMap<>();

	private final Deque<Runnable> background = new ArrayDeque<>();

	private final List<Integer> bulkReads = new ArrayList<>();

	private int singleReads;

	private boolean down;

	private Runnable afterEachLook = () -> {
	};

	private SessionCache cache = node(this.clock, true, 1, 10_000);

	private SessionCache node(Clock own, boolean prefetches, int segments, int capacity) {
		BulkReadStore bulk = new BulkReadStore() {

			@Override
			public boolean supportsBulkReads() {
				return prefetches;
			}

			@Override
			public List<Optional<String>> getAll(List<StoreKey> keys) {
				SessionPrefetcherTests.this.bulkReads.add(keys.size());
				return keys.stream().map(StoreKey::owner).map((id) -> {
					Optional<String> text = look(id);
					SessionPrefetcherTests.this.afterEachLook.run();
					return text;
				}).toList();
			}

		};
		return new SessionCache((id) -> {
			this.singleReads++;
			return look(id);
		}, new SessionPrefetcher(bulk, (id) -> StoreKey.of("session", id), this.background::add, RECHECK, own), RECHECK,
				own, segments, capacity);
	}

	private Optional<String> look(String id) {
		if (this.down) {
			throw new StoreUnavailableException("down", null);
		}
		return Optional.ofNullable(this.rows.get(id));
	}

	private static String row(int session, int record) {
		return Json.write(new SessionRow("s" + session, "ada", "user", "[" + record + "]", SessionRow.Delivery.COOKIE,
				60, 0, record, 160, SessionRow.Source.APPLICATION, null, null));
	}

	private static SessionTokenClaims token(int session, int record) {
		String properties = "[" + record + "]";
		return new SessionTokenClaims("kid", "iss", List.of(), "user", properties,
				SessionRow.digest("user", properties), "ada", "s" + session, record, 0, 160, List.of(), 0, false,
				Assurance.NONE, null);
	}

	private void signIn(int sessions) {
		IntStream.range(0, sessions).forEach((n) -> this.rows.put("s" + n, row(n, 0)));
		assertThat(IntStream.range(0, sessions)).allMatch(this::isActive);
		runBackground();
		this.singleReads = 0;
		this.bulkReads.clear();
	}

	private boolean isActive(int session) {
		return this.cache.isActive("", token(session, 0));
	}

	private void runBackground() {
		while (!this.background.isEmpty()) {
			this.background.remove().run();
		}
	}

	private void requestAfter(int seconds) {
		this.clock.advance(Duration.ofSeconds(seconds));
		isActive(0);
		runBackground();
	}

	@Test
	void busySessionsAreConfirmedTogetherAndNeverReadAlone() {
		signIn(1200);

		for (int second = 0; second < 30; second++) {
			this.clock.advance(Duration.ofSeconds(1));
			assertThat(IntStream.range(0, 1200)).allMatch(this::isActive);
			runBackground();
		}

		assertThat(this.singleReads).isZero();
		assertThat(this.bulkReads).containsExactly(500, 500, 200, 500, 500, 200, 500, 500, 200);
	}

	@Test
	void onlyWhatWasRevokedOrChangedIsReadAgain() {
		signIn(8);
		this.rows.remove("s1");
		this.rows.put("s2", row(2, 1));

		requestAfter(9);
		this.clock.advance(Duration.ofSeconds(1));

		assertThat(IntStream.range(0, 8).filter(this::isActive)).containsExactly(0, 3, 4, 5, 6, 7);
		assertThat(this.singleReads).isEqualTo(2);
	}

	@Test
	void slowAnswerCountsFromTheStartOfItsQuery() {
		signIn(4);
		this.afterEachLook = () -> this.clock.advance(Duration.ofSeconds(1));

		requestAfter(9);
		this.rows.clear();
		this.clock.advance(Duration.ofSeconds(6));

		assertThat(IntStream.range(0, 4)).noneMatch(this::isActive);
	}

	@Test
	void prefetchThatRacesWithALocalRevocationDoesNotRestoreTheSession() {
		signIn(4);
		AtomicInteger looks = new AtomicInteger();
		this.afterEachLook = () -> {
			if (looks.incrementAndGet() == 4) {
				this.rows.remove("s1");
				this.cache.evict("s1");
			}
		};

		requestAfter(9);

		assertThat(isActive(1)).isFalse();
	}

	@Test
	void failureConfirmsNothingAndDoesNotLast() {
		signIn(4);
		this.down = true;

		requestAfter(9);
		assertThat(isActive(1)).isTrue();
		this.clock.advance(Duration.ofSeconds(1));
		assertThatExceptionOfType(StoreUnavailableException.class).isThrownBy(() -> isActive(1));

		this.down = false;
		isActive(1);
		requestAfter(9);
		assertThat(this.bulkReads).containsExactly(4, 4);
	}

	@Test
	void idleSessionsAreNoLongerPrefetched() {
		signIn(8);

		IntStream.range(0, 10).forEach((n) -> requestAfter(9));

		assertThat(this.bulkReads).containsExactly(8, 8, 8, 8, 8, 8, 1);
	}

	@Test
	void fullCacheEvictsTheLeastRecentlyUsed() {
		this.cache = node(this.clock, false, 1, 16);
		signIn(16);
		requestAfter(1);

		IntStream.range(100, 110).forEach(this::isActive);
		this.singleReads = 0;

		isActive(0);
		assertThat(this.singleReads).isZero();
		IntStream.range(1, 16).forEach(this::isActive);
		assertThat(this.singleReads).isGreaterThanOrEqualTo(10);
	}

	static IntStream seeds() {
		return IntStream.range(0, 40);
	}

	@ParameterizedTest
	@MethodSource("seeds")
	void inARandomHistoryPrefetchingIsAsFreshAsReadingEachRow(int seed) {
		History history = new History(new Random(seed));

		IntStream.range(0, 2000).forEach((step) -> history.step());

		assertThat(history.compared).as("answers compared").isGreaterThan(100);
		assertThat(history.stale).as("answers that came from memory alone").isPositive();
		assertThat(this.bulkReads).isNotEmpty();
	}

	/**
	 * Two nodes with different clocks, one of which prefetches, get the same requests.
	 * Rows also change during a query, which sees each row at a different moment.
	 */
	private final class History {

		private static final int SESSIONS = 12;

		private final TestClock time = SessionPrefetcherTests.this.clock;

		private final Map<String, String> stored = SessionPrefetcherTests.this.rows;

		private final SessionCache plain = node(this.time, false, 2, 100);

		private final TestClock own = new TestClock();

		private final SessionCache ahead;

		private final Random random;

		private final int[] records = new int[SESSIONS];

		/** When each text of a row last ceased to be the stored one. */
		private final Map<String, Long> replacedAt = new HashMap<>();

		private final long[] changedAt = new long[SESSIONS];

		private final Set<Integer> revokedHere = new HashSet<>();

		private final List<Runnable> uncommitted = new ArrayList<>();

		private Map<String, String> backup = Map.of();

		private int compared;

		private int stale;

		History(Random random) {
			this.random = random;
			this.own.advance(Duration.ofSeconds(random.nextInt(-3600, 3600)));
			this.ahead = node(this.own, true, 2, random.nextBoolean() ? 100 : 6);
			IntStream.range(0, SESSIONS).forEach((session) -> store(session, row(session, 0)));
			SessionPrefetcherTests.this.afterEachLook = () -> act(random.nextInt(90));
		}

		void step() {
			int choice = this.random.nextInt(100);
			if (choice < 90) {
				act(choice);
			}
			else if (!SessionPrefetcherTests.this.background.isEmpty()) {
				SessionPrefetcherTests.this.background.remove().run();
			}
		}

		private void act(int choice) {
			int session = this.random.nextInt(SESSIONS);
			if (choice < 60) {
				request(session);
			}
			else if (choice < 80) {
				Duration pause = Duration.ofMillis(this.random.nextInt(1500));
				this.time.advance(pause);
				this.own.advance(pause);
			}
			else if (choice < 83) {
				this.uncommitted.add(() -> store(session,
						this.random.nextInt(3) > 0 ? row(session, ++this.records[session]) : null));
			}
			else if (choice < 87 && !this.uncommitted.isEmpty()) {
				this.uncommitted.remove(this.random.nextInt(this.uncommitted.size())).run();
			}
			else if (choice == 89) {
				mishap(session);
			}
			else {
				SessionPrefetcherTests.this.down = false;
			}
		}

		private void mishap(int session) {
			switch (this.random.nextInt(8)) {
				case 0 -> IntStream.range(0, SESSIONS).forEach((lost) -> store(lost, null));
				case 1 -> this.backup = Map.copyOf(this.stored);
				case 2 -> IntStream.range(0, SESSIONS).forEach((each) -> store(each, this.backup.get("s" + each)));
				case 3, 4 -> SessionPrefetcherTests.this.down = true;
				default -> {
					store(session, null);
					List.of(this.plain, this.ahead).forEach((node) -> node.evict("s" + session));
					this.revokedHere.add(session);
				}
			}
		}

		private void store(int session, String text) {
			String before = this.stored.get("s" + session);
			this.stored.compute("s" + session, (id, old) -> text);
			this.replacedAt.put(before, this.time.millis());
			this.changedAt[session] = this.time.millis();
			this.revokedHere.remove(session);
		}

		private void request(int session) {
			int record = Math.max(0, this.records[session] - this.random.nextInt(4) / 3);
			Optional<Boolean> expected = answer(this.plain, token(session, record));
			Optional<Boolean> actual = answer(this.ahead, token(session, record));
			long since = this.time.millis() - RECHECK.toMillis();
			if (actual.orElse(false) && !row(session, record).equals(this.stored.get("s" + session))) {
				assertThat(this.replacedAt.get(row(session, record))).as("end of an accepted row").isGreaterThan(since);
				assertThat(this.revokedHere).doesNotContain(session);
				this.stale++;
			}
			if (this.changedAt[session] <= since && expected.isPresent() && actual.isPresent()) {
				assertThat(actual).isEqualTo(expected);
				this.compared++;
			}
		}

		private Optional<Boolean> answer(SessionCache node, SessionTokenClaims token) {
			try {
				return Optional.of(node.isActive("", token));
			}
			catch (StoreUnavailableException ex) {
				assertThat(SessionPrefetcherTests.this.down).isTrue();
				return Optional.empty();
			}
		}

	}

}
