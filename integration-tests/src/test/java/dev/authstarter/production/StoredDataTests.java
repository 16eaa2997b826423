package dev.authstarter.production;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Stored data outlives the release that wrote it, and the store that held it. */
class StoredDataTests {

	@TempDir
	Path directory;

	@Test
	void formatOneIsReadByThisRelease() {
		CoreDataSet coreDataSet = Format1Fixture.copyTo(this.directory);
		try (TestApp app = ClusterApp.embedded(this.directory)
			.properties("auth.keys.algorithm=RS256")
			.clock(coreDataSet.clock())
			.start()) {
			coreDataSet.assertAllWorkOn(app);
		}
	}

	@ParameterizedTest
	@CsvSource({ "0.1.0,embedded", "0.1.0,postgresql", "0.1.0,redis", "0.2.0,embedded", "0.2.0,postgresql",
			"0.2.0,redis" })
	void whatAReleaseWroteIsOpenedWhole(String release, String store) throws IOException {
		CoreDataSet coreDataSet = new CoreDataSet(ReleasedStores.handedOut(release, store));
		try (TestApp app = ReleasedStores.restore(release, store, this.directory).clock(coreDataSet.clock()).start()) {
			assertThat(ReleasedStores.countEntries(app)).isEqualTo(coreDataSet.values().getProperty("entries"));
			if (ReleasedStores.hasEnrolled(release)) {
				assertThat(ReleasedStores.kinds(app)).containsAll(ReleasedStores.ADDED_BY_MIGRATION);
				new FeatureDataSet(coreDataSet.values()).assertAllWorkOn(app);
				new ImportedDataSet(coreDataSet.values()).assertAllWorkOn(app);
			}
			coreDataSet.assertAllWorkOn(app);
		}
	}

	@Test
	void copyFromEmbeddedThroughPostgresIntoAClusterLosesNothing() {
		CoreDataSet coreDataSet;
		Set<StoreEntry> original;
		try (TestApp app = ClusterApp.embedded(this.directory).start()) {
			coreDataSet = CoreDataSet.by(app);
			original = entries(app);
		}
		assertThat(original.stream().map((entry) -> entry.key().kind())).contains("keys", "session", "password",
				"password-subject", "link", "code", "limit");
		String prefix = StoreBackend.newPrefix();
		try (TestApp app = ClusterApp.on(StoreBackend.POSTGRESQL, prefix)
			.properties("auth.store.copy-from=embedded", "auth.store.path=" + this.directory)
			.clock(coreDataSet.clock())
			.start()) {
			assertThat(entries(app)).isEqualTo(original);
		}
		try (TestApp app = ClusterApp.on(StoreBackend.REDIS_CLUSTER, prefix)
			.properties(StoreBackend.POSTGRESQL.connection())
			.properties("auth.store.copy-from=jdbc", ClusterApp.using("jdbc", "redis"))
			.clock(coreDataSet.clock())
			.start()) {
			assertThat(entries(app)).isEqualTo(original);
			coreDataSet.assertAllWorkOn(app);
		}
	}

	@Test
	void redisKeysAndValuesKeepTheirLayout() {
		String prefix = StoreBackend.newPrefix();
		try (StoreClient client = StoreBackend.REDIS.connect()) {
			client.open(prefix, new TestClock())
				.putIfAbsent(new StoreKey("session", "owner", "name"), "{}", AuthStore.NEVER);
		}
		assertThat(Servers.REDIS.get().ask("get", prefix + ":{session:owner}:name")).isEqualTo("253402214400000:{}");
		assertThat(Servers.REDIS.get().ask("zscore", prefix + ":{session:owner}", "name")).isEqualTo("253402214400000");
	}

	/** All entries except the copy's progress marker. */
	private static Set<StoreEntry> entries(TestApp app) {
		Set<StoreEntry> entries = new HashSet<>();
		app.bean(AuthStore.class).forEach(entries::add);
		entries.removeIf((entry) -> entry.key().equals(StoreKey.of("meta", "copy")));
		return entries;
	}

}
