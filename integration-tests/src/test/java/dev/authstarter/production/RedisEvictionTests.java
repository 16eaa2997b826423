package dev.authstarter.production;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

import dev.authstarter.session.Sessions;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.store.internal.ExpiredEntrySweeper;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.servers.Redis;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

/** A real Redis that runs out of memory, with a policy that is set while it is in use. */
class RedisEvictionTests {

	private static final StoreKey KEY = new StoreKey("session", "ada", "laptop");

	private final TestClock clock = new TestClock();

	private final Redis server = Redis.launch();

	private final StoreClient client = StoreClient.lettuce(StoreClient.standalone(this.server));

	private final AuthStore store = this.client.open("auth", this.clock);

	private final Instant tomorrow = this.clock.instant().plus(Duration.ofDays(1));

	@AfterEach
	void stop() {
		this.client.close();
		this.server.close();
	}

	@Test
	void revokeAllEndsEverySessionAfterMemoryPressureUnderVolatileLru() {
		try (TestApp app = club().start()) {
			Sessions sessions = app.bean(Sessions.class);
			ClusterApp.Member ada = ClusterApp.Member.of("ada@example.com");
			List<String> tokens = IntStream.range(0, 100).mapToObj((i) -> sessions.create(ada)).toList();
			String subject = sessions.verify(tokens.get(0)).orElseThrow().subject();
			squeeze("volatile-lru");
			assertThat(sessions.list(subject)).hasSize(100);

			sessions.revokeAll(subject);

			app.clock().advance(Duration.ofMinutes(1));
			assertThat(tokens).allMatch((token) -> ClusterApp.me(app, token).status() == 401);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "volatile-lru", "volatile-lfu", "volatile-random", "volatile-ttl" })
	void noCounterMarkOrIndexIsEvicted(String policy) {
		this.store.increment(StoreKey.of("limit", "ada"), 9, this.tomorrow);
		this.store.putIfAbsent(StoreKey.of("spent", "assertion"), "", this.tomorrow);
		this.store.putIfAbsent(KEY, "row", this.tomorrow);
		this.store.replace(KEY, "row", "renewed", this.tomorrow);

		squeeze(policy);

		assertThat(this.store.increment(StoreKey.of("limit", "ada"), 1, this.tomorrow).value()).isEqualTo("10");
		assertThat(this.store.putIfAbsent(StoreKey.of("spent", "assertion"), "", this.tomorrow)).isFalse();
		assertThat(this.store.list("session", "ada")).extracting(StoreEntry::value).containsExactly("renewed");
	}

	@Test
	void entryWhoseIndexWasLostIsAbsent() {
		this.store.putIfAbsent(KEY, "row", this.tomorrow);

		this.server.ask("del", "auth:{session:ada}");

		assertThat(this.store.get(KEY)).isEmpty();
		assertThat(((BulkReadStore) this.store).getAll(List.of(KEY))).containsExactly(Optional.empty());
		assertThat(this.store.replace(KEY, "row", "renewed", this.tomorrow)).isFalse();
		assertThat(this.store.take(KEY)).isEmpty();
	}

	@Test
	void missingEntryIsAnOutageWhileAnyKeyMayBeEvicted() {
		StoreKey factors = StoreKey.of("factors", "ada");
		this.store.putIfAbsent(factors, "app", AuthStore.NEVER);

		squeeze("allkeys-lru");

		List<Runnable> calls = List.of(() -> this.store.get(factors), () -> this.store.list("consent", "ada"),
				() -> this.store.putIfAbsent(factors, "another", AuthStore.NEVER),
				() -> this.store.increment(StoreKey.of("limit", "ada"), 1, this.tomorrow));
		assertThat(calls)
			.allSatisfy((call) -> assertThatExceptionOfType(StoreUnavailableException.class).isThrownBy(call::run)
				.withMessageContaining("maxmemory-policy is allkeys-*"));
		this.server.ask("config", "set", "maxmemory-policy", "noeviction");
		assertThat(this.store.putIfAbsent(KEY, "row", this.tomorrow)).isTrue();
	}

	@Test
	void sessionsCanStillBeListedAndRevokedWhileAnyKeyMayBeEvicted() {
		StoreKey session = new StoreKey("session", "bob", "one");
		this.store.putIfAbsent(session, "row", this.tomorrow);
		this.server.ask("config", "set", "maxmemory-policy", "allkeys-lru");
		assertThat(this.store.list("session", "bob")).hasSize(1);
		assertThat(this.store.take(session)).contains("row");
	}

	@Test
	void keysOfAnEarlierReleaseAreReadAndLoseTheirTimeToLive() {
		long expiry = this.tomorrow.toEpochMilli();
		this.server.ask("set", "auth:{session:ada}:laptop", expiry + ":row", "ex", "86410");
		this.server.ask("zadd", "auth:{session:ada}", "" + expiry, "laptop");
		this.server.ask("expire", "auth:{session:ada}", "86410");
		assertThat(this.store.get(KEY)).contains("row");

		ExpiredEntrySweeper sweeper = new ExpiredEntrySweeper(this.store, Duration.ofMillis(50));
		try (sweeper) {
			await().atMost(Duration.ofSeconds(5))
				.until(() -> this.server.ask("ttl", "auth:{session:ada}:laptop").equals("-1"));
		}

		squeeze("volatile-lru");
		assertThat(this.store.list("session", "ada")).hasSize(1);
	}

	@Test
	void fullRedisStillChangesAnEntry() {
		this.store.putIfAbsent(KEY, "two factors", AuthStore.NEVER);
		this.server.ask("config", "set", "maxmemory", "1");

		assertThat(this.store.replace(KEY, "two factors", "one factor", AuthStore.NEVER)).isTrue();

		assertThat(this.store.list("session", "ada")).extracting(StoreEntry::value).containsExactly("one factor");
	}

	@Test
	void unsafePolicyIsReportedTogetherWithTheMissingSettings() {
		this.server.ask("config", "set", "maxmemory-policy", "allkeys-lfu");
		assertThat(club().properties("auth.secret").failure()).contains("maxmemory-policy allkeys-lfu",
				"auth.secret is not set");
	}

	private TestApp.Builder club() {
		return ClusterApp.app()
			.properties("auth.store.type=redis", "spring.data.redis.url=redis://" + this.server.address(),
					ClusterApp.using("redis"));
	}

	/** Has Redis evict all that the policy allows, as another application's key shows. */
	private void squeeze(String policy) {
		this.server.ask("set", "cache", "page", "ex", "600");
		this.server.ask("config", "set", "maxmemory-policy", policy);
		this.server.ask("config", "set", "maxmemory", "1");
		await().until(() -> this.server.ask("info", "keyspace").matches("(?s)(?!.*expires=[1-9]).*")
				&& (policy.startsWith("volatile") || this.server.ask("dbsize").equals("0")));
		this.server.ask("config", "set", "maxmemory", "0");
		assertThat(this.server.ask("exists", "cache")).isEqualTo("0");
	}

}
