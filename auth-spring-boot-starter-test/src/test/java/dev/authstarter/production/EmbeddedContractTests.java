package dev.authstarter.production;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.EmbeddedDatabase;
import dev.authstarter.store.internal.JdbcStore;
import dev.authstarter.test.AuthStoreContract;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedContractTests extends AuthStoreContract {

	@TempDir
	Path directory;

	@AutoClose
	private EmbeddedDatabase database;

	@Override
	protected AuthStore createStore(Clock clock) {
		this.database = new EmbeddedDatabase(this.directory, Duration.ofSeconds(30));
		return JdbcStore.on(this.database, clock);
	}

}
