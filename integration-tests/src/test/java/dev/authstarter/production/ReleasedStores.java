package dev.authstarter.production;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;

import dev.authstarter.store.AuthStore;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.servers.Postgres;
import dev.authstarter.support.servers.Redis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What a release wrote to each store, taken from the server past the product's code. Its
 * keys and password were made for it and guard nothing.
 */
class ReleasedStores {

	static final Set<String> ADDED_BY_MIGRATION = Set.of("identity-subject", "subject-identity", "migration");

	private static final String PREFIX = "released";

	/** Puts the release's data into a store, and gives an application on it. */
	static TestApp.Builder restore(String release, String store, Path directory) throws IOException {
		switch (store) {
			case "embedded" -> {
				try (InputStream file = resource(release, "auth.db").getInputStream()) {
					Files.copy(file, directory.resolve("auth.db"));
				}
			}
			case "postgresql" -> {
				try (StoreClient client = StoreBackend.POSTGRESQL.connect()) {
					client.sql().execute("DROP TABLE IF EXISTS " + PREFIX + "_entries");
					client.sql()
						.execute(resource(release, "postgresql.sql").getContentAsString(StandardCharsets.UTF_8));
				}
			}
			default -> {
				Redis redis = Servers.REDIS.get();
				redisKeys().forEach((key) -> redis.ask("del", key));
				resource(release, "redis.jsonl").getContentAsString(StandardCharsets.UTF_8)
					.lines()
					.forEach((command) -> redis.ask(JsonMapper.shared().readValue(command, String[].class)));
			}
		}
		return hasEnrolled(release) ? app(store, directory).properties(FeatureDataSet.SETTINGS) : app(store, directory);
	}

	static boolean hasEnrolled(String release) {
		return !release.equals("0.1.0");
	}

	static Properties handedOut(String release, String store) throws IOException {
		return PropertiesLoaderUtils.loadProperties(resource(release, store + ".properties"));
	}

	static String countEntries(TestApp app) {
		return Long.toString(kinds(app).stream().filter((kind) -> !ADDED_BY_MIGRATION.contains(kind)).count());
	}

	/** The kind of each entry. */
	static List<String> kinds(TestApp app) {
		List<String> kinds = new ArrayList<>();
		app.bean(AuthStore.class).forEach((entry) -> kinds.add(entry.key().kind()));
		return kinds;
	}

	private static ClassPathResource resource(String release, String file) {
		return new ClassPathResource("released/" + release + "/" + file);
	}

	private static TestApp.Builder app(String store, Path directory) {
		return switch (store) {
			case "embedded" -> ClusterApp.embedded(directory).properties("auth.keys.algorithm=RS256");
			case "postgresql" -> ClusterApp.on(StoreBackend.POSTGRESQL, PREFIX);
			default -> ClusterApp.on(StoreBackend.REDIS, PREFIX);
		};
	}

	@Test
	@EnabledIfEnvironmentVariable(named = "RELEASE", matches = ".+")
	void write(@TempDir Path directory) throws Exception {
		Path target = Path.of("src/test/resources/released", System.getenv("RELEASE"));
		assertThat(target).doesNotExist();
		Files.createDirectories(target);
		for (String store : List.of("embedded", "postgresql", "redis")) {
			Properties values = new Properties();
			TestClock clock = new TestClock();
			try (TestApp app = app(store, directory).clock(clock)
				.properties(FeatureDataSet.SETTINGS)
				.properties(ImportedDataSet.write(directory, clock, values))
				.start(); Writer file = Files.newBufferedWriter(target.resolve(store + ".properties"))) {
				values.putAll(CoreDataSet.by(app).values());
				values.putAll(FeatureDataSet.at(app).values());
				values.put("entries", countEntries(app));
				values.store(file, "What was handed out for this store's entries. Made for tests; it guards nothing.");
			}
		}
		Files.copy(directory.resolve("auth.db"), target.resolve("auth.db"));
		Files.write(target.resolve("postgresql.sql"), dumpPostgres());
		Files.write(target.resolve("redis.jsonl"), dumpRedis());
	}

	/** Without the comments, and the settings that are meant for psql. */
	private static List<String> dumpPostgres() throws IOException {
		Process dump = new ProcessBuilder("pg_dump", "--host=127.0.0.1", "--port=" + Servers.POSTGRES.get().port(),
				"--username=" + Postgres.USER, "--table=" + PREFIX + "_entries", "--inserts", "--no-owner", "postgres")
			.start();
		List<String> lines = new String(dump.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines()
			.filter((line) -> !line.matches("|(--|\\\\|SET |SELECT pg_catalog).*"))
			.toList();
		assertThat(dump.onExit().join().exitValue()).isZero();
		return lines;
	}

	/** As commands, since a snapshot's keys would expire by the server's own clock. */
	private static List<String> dumpRedis() {
		Redis redis = Servers.REDIS.get();
		List<List<String>> commands = new ArrayList<>();
		for (String key : redisKeys()) {
			if (redis.ask("type", key).equals("zset")) {
				redis.ask("zrange", key, "0", "-1")
					.lines()
					.forEach((name) -> commands.add(List.of("zadd", key, redis.ask("zscore", key, name), name)));
			}
			else {
				commands.add(List.of("set", key, redis.ask("get", key)));
			}
		}
		return commands.stream().map(JsonMapper.shared()::writeValueAsString).toList();
	}

	private static List<String> redisKeys() {
		return Servers.REDIS.get().ask("keys", PREFIX + ":*").lines().sorted().toList();
	}

}
