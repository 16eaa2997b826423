package dev.authstarter.production;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.support.servers.Dynalite;
import dev.authstarter.support.servers.Postgres;
import dev.authstarter.support.servers.Redis;
import dev.authstarter.support.servers.Server;

import org.springframework.data.redis.connection.RedisClusterConfiguration;

/** A shared server as a store. */
enum StoreBackend {

	POSTGRESQL, MARIADB, REDIS, REDIS_CLUSTER, DYNAMODB;

	private static final AtomicInteger PREFIXES = new AtomicInteger();

	/** Gives a test an empty store. */
	static String newPrefix() {
		return "app" + PREFIXES.incrementAndGet();
	}

	String type() {
		return switch (this) {
			case POSTGRESQL, MARIADB -> "jdbc";
			case REDIS, REDIS_CLUSTER -> "redis";
			case DYNAMODB -> "dynamodb";
		};
	}

	/** The settings with which Boot connects. */
	String[] connection() {
		return switch (this) {
			case POSTGRESQL -> new String[] { "spring.datasource.url=" + Servers.POSTGRES.get().url(),
					"spring.datasource.username=" + Postgres.USER };
			case MARIADB -> new String[] { "spring.datasource.url=" + Servers.MARIADB.get().url() };
			case REDIS -> new String[] { "spring.data.redis.url=redis://" + Servers.REDIS.get().address() };
			case REDIS_CLUSTER ->
				new String[] { "spring.data.redis.cluster.nodes=" + String.join(",", clusterAddresses()) };
			case DYNAMODB -> new String[] { "auth.store.table=" + Servers.DYNAMODB_TABLE.get() };
		};
	}

	StoreClient connect() {
		return switch (this) {
			case POSTGRESQL -> StoreClient.jdbc(Servers.POSTGRES.get().url());
			case MARIADB -> StoreClient.jdbc(Servers.MARIADB.get().url());
			case REDIS -> StoreClient.lettuce(StoreClient.standalone(Servers.REDIS.get()));
			case REDIS_CLUSTER -> StoreClient.lettuce(new RedisClusterConfiguration(clusterAddresses()));
			case DYNAMODB -> StoreClient.dynamoDb(Dynalite.shared().client(), Servers.DYNAMODB_TABLE.get());
		};
	}

	Server server() {
		return switch (this) {
			case POSTGRESQL -> Servers.POSTGRES.get();
			case MARIADB -> Servers.MARIADB.get();
			case REDIS -> Servers.REDIS.get();
			case REDIS_CLUSTER -> Servers.CLUSTER.get().get(0);
			case DYNAMODB -> Dynalite.shared();
		};
	}

	static List<String> clusterAddresses() {
		return Servers.CLUSTER.get().stream().map(Redis::address).toList();
	}

}
