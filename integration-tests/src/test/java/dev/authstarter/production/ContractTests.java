package dev.authstarter.production;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.store.internal.resilience.TimeLimitedStore;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.servers.MySql;
import dev.authstarter.support.servers.Redis;
import dev.authstarter.test.AuthStoreContract;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.data.redis.connection.RedisClusterConfiguration;
import org.springframework.data.redis.connection.RedisSentinelConfiguration;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;

import static org.assertj.core.api.Assertions.assertThat;

/** The one contract, on every store and with each driver. */
class ContractTests {

	private static final Map<Class<?>, StoreClient> CLIENTS = new HashMap<>();

	@TempDir
	static Path directory;

	@AfterAll
	static void disconnect() {
		CLIENTS.values().forEach(StoreClient::close);
		CLIENTS.clear();
	}

	abstract static class Connected extends AuthStoreContract {

		@AutoClose
		private TimeLimitedStore guarded;

		abstract StoreClient connect();

		@Override
		protected AuthStore createStore(Clock clock) {
			StoreClient client = CLIENTS.computeIfAbsent(getClass(), (type) -> connect());
			this.guarded = new TimeLimitedStore(client.open(getClass().getSimpleName().toLowerCase(Locale.ROOT), clock),
					Duration.ofSeconds(30));
			return this.guarded;
		}

		boolean readsInBulk() {
			return !getClass().getSimpleName().matches(".*Cluster|OnDynamoDb");
		}

		@Test
		void bulkReadGivesWhatEachSingleReadWould() {
			TestClock clock = new TestClock();
			this.guarded.close();
			AuthStore store = createStore(clock);
			assertThat(this.guarded.supportsBulkReads()).isEqualTo(readsInBulk());
			if (!readsInBulk()) {
				return;
			}
			List<StoreKey> keys = IntStream.range(0, BulkReadStore.MAX_KEYS)
				.mapToObj((n) -> new StoreKey("bulk", "aA-_".charAt(n % 4) + "o" + n / 8, (n % 8 < 4) ? "" : "Name"))
				.toList();
			for (int n = 0; n < 30; n++) {
				store.putIfAbsent(keys.get(n * 17), "zoë: \"" + n, clock.instant().plusMillis(1 + n % 3));
			}
			store.putIfAbsent(new StoreKey("other", keys.get(1).owner(), ""), "other", AuthStore.NEVER);
			store.putIfAbsent(new StoreKey("bulk", keys.get(4).owner(), "name"), "other", AuthStore.NEVER);
			store.take(keys.get(17));
			clock.advance(Duration.ofMillis(1));

			assertThat(this.guarded.getAll(keys)).isEqualTo(keys.stream().map(store::get).toList())
				.filteredOn(Optional::isPresent)
				.hasSize(19);
		}

	}

	@Nested
	class InMemory extends AuthStoreContract {

		@Override
		protected AuthStore createStore(Clock clock) {
			return new MemoryStore(clock);
		}

	}

	@Nested
	class OnEmbedded extends Connected {

		@Override
		StoreClient connect() {
			return StoreClient.embedded(directory);
		}

	}

	@Nested
	class OnPostgres extends Connected {

		@Override
		StoreClient connect() {
			return StoreBackend.POSTGRESQL.connect();
		}

	}

	/**
	 * A Latin-1 database with German sorting, on a serializable pool that does not commit
	 * by itself.
	 */
	@Nested
	class OnUnusualPostgres extends Connected {

		@Override
		StoreClient connect() {
			try (StoreClient admin = StoreBackend.POSTGRESQL.connect()) {
				admin.sql()
					.execute(
							"CREATE DATABASE german TEMPLATE template0 ENCODING 'LATIN1' LOCALE_PROVIDER icu ICU_LOCALE 'de'");
			}
			return StoreClient.jdbc(Servers.POSTGRES.get().url("german"), (pool) -> {
				pool.setAutoCommit(false);
				pool.setTransactionIsolation("TRANSACTION_SERIALIZABLE");
			});
		}

	}

	@Nested
	class OnMariaDb extends Connected {

		@Override
		StoreClient connect() {
			return StoreBackend.MARIADB.connect();
		}

	}

	/** MySQL's own driver, set to count changed rows, though the server is MariaDB. */
	@Nested
	class OnMySqlDriver extends Connected {

		@Override
		StoreClient connect() {
			return StoreClient.jdbc(Servers.MARIADB.get().url().replace("mariadb", "mysql") + "?useAffectedRows=true",
					(pool) -> pool.setAutoCommit(false));
		}

	}

	/** Debian has no MySQL server, so this runs only when it is given one's program. */
	@Nested
	@EnabledIfSystemProperty(named = "mysqld", matches = ".+")
	class OnMySql extends Connected {

		@Override
		StoreClient connect() {
			MySql server = MySql.launch(Path.of(System.getProperty("mysqld")));
			return StoreClient.jdbc(server.url(), (pool) -> pool.setUsername("root"));
		}

	}

	@Nested
	class OnRedis extends Connected {

		@Override
		StoreClient connect() {
			return StoreBackend.REDIS.connect();
		}

	}

	@Nested
	class OnSentinel extends Connected {

		@Override
		StoreClient connect() {
			return StoreClient
				.lettuce(new RedisSentinelConfiguration(Redis.MASTER_NAME, Set.of(Servers.SENTINEL.get().address())));
		}

	}

	@Nested
	class OnCluster extends Connected {

		@Override
		StoreClient connect() {
			return StoreBackend.REDIS_CLUSTER.connect();
		}

	}

	@Nested
	class OnJedis extends Connected {

		@Override
		StoreClient connect() {
			return StoreClient.jedis(new JedisConnectionFactory(StoreClient.standalone(Servers.REDIS.get())));
		}

	}

	@Nested
	class OnJedisCluster extends Connected {

		@Override
		StoreClient connect() {
			return StoreClient
				.jedis(new JedisConnectionFactory(new RedisClusterConfiguration(StoreBackend.clusterAddresses())));
		}

	}

	@Nested
	class OnDynamoDb extends Connected {

		@Override
		StoreClient connect() {
			return StoreBackend.DYNAMODB.connect();
		}

	}

}
