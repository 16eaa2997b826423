package dev.authstarter.autoconfigure.internal.migration;

import java.nio.file.Path;
import java.time.Clock;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.settings.migration.ImportProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.client.Clients;
import dev.authstarter.issuer.internal.token.Tickets;
import dev.authstarter.migration.internal.KeyImport;
import dev.authstarter.migration.internal.Ledger;
import dev.authstarter.migration.internal.OpenAuthImport;
import dev.authstarter.migration.internal.PasswordImport;
import dev.authstarter.migration.internal.SessionImport;
import dev.authstarter.migration.internal.source.DynamoTable;
import dev.authstarter.migration.internal.source.OpenAuthSource;
import dev.authstarter.migration.internal.source.PersistFile;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.provider.password.internal.HashKinds;
import dev.authstarter.provider.password.internal.PasswordSessions;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.row.AdoptedRows;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.PasswordTenures;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.store.internal.dynamodb.DynamoDbConnection;
import dev.authstarter.store.internal.dynamodb.DynamoDbSdk;
import dev.authstarter.token.internal.Keys;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * Runs the import once every bean exists, and before the server takes requests. What was
 * imported keeps working without the settings, so every start asks the store whether
 * there has been one.
 */
public final class ImportStarter implements SmartInitializingSingleton {

	private static final Log logger = LogFactory.getLog(OpenAuthImport.class);

	private static final String TABLE = "auth.import.openauth.table";

	private final AuthProperties properties;

	private final BeanFactory beans;

	public ImportStarter(AuthProperties properties, BeanFactory beans) {
		this.properties = properties;
		this.beans = beans;
	}

	@Override
	public void afterSingletonsInstantiated() {
		ImportProperties.OpenAuth settings = this.properties.imports().openauth();
		Settings.require(settings.hasSource() || !settings.dryRun(),
				"auth.import.openauth.dry-run is set, but there is nothing to import from.",
				"Set auth.import.openauth.file or auth.import.openauth.table.");
		StoreMode mode = this.beans.getBeanProvider(StoreMode.class).getIfAvailable();
		if (mode == null || mode.stateless()) {
			Settings.require(!settings.hasSource(),
					"auth.import.openauth is set, but this application has no store to import into.",
					"Set it at the issuer, which has neither auth.client.issuer nor auth.store.type: none.");
			return;
		}
		AuthStore store = bean(AuthStore.class);
		Ledger ledger = new Ledger(store, settings.dryRun());
		boolean imports = settings.hasSource() && !settings.dryRun();
		if (!imports) {
			ledger.requireNoneUnfinished();
		}
		if (settings.hasSource()) {
			withSource(settings, (source) -> run(source, store, ledger));
		}
		if (imports || ledger.wasCompleted()) {
			bean(SessionRows.class).addDependents(ledger);
			bean(SessionRows.class).followAliases();
			keys(store, ledger).publishBesideConfiguredKey();
		}
	}

	private void run(OpenAuthSource source, AuthStore store, Ledger ledger) {
		Site site = bean(Site.class);
		if (!(site.prefix() + site.basePath()).isEmpty()) {
			logger.warn(
					"OpenAuth's clients expect their issuer at the root of its address. Set auth.base-path to /, and use no context path.");
		}
		PasswordImport passwords = new PasswordImport(bean(PasswordStore.class),
				new PasswordSessions(store, bean(SessionRows.class), clock()), new HashKinds(store),
				new PasswordTenures(store), ledger);
		Optional<SessionImport> sessions = Optional
			.ofNullable(this.beans.getBeanProvider(Clients.class).getIfAvailable())
			.map((clients) -> new SessionImport(clients, new AdoptedRows(store), bean(SessionCodec.class),
					bean(Tickets.class), this.properties.issuer().settings(this.properties.hasFactors()), passwords,
					ledger, clock()));
		new OpenAuthImport(passwords, sessions, keys(store, ledger), store, ledger, clock()).from(source);
	}

	private KeyImport keys(AuthStore store, Ledger ledger) {
		return new KeyImport(bean(Keys.class), this.properties.keys().withdrawn(), store, ledger, clock());
	}

	private void withSource(ImportProperties.OpenAuth settings, Consumer<OpenAuthSource> action) {
		String file = Objects.requireNonNullElse(settings.file(), "").strip();
		String table = Objects.requireNonNullElse(settings.table(), "").strip();
		Settings.require(file.isEmpty() || table.isEmpty(), "auth.import.openauth has both a file and a table.",
				"Keep the one that OpenAuth used.");
		if (table.isEmpty()) {
			action.accept(new PersistFile(Path.of(file).toAbsolutePath()));
			return;
		}
		DynamoDbSdk.require(TABLE);
		try (DynamoDbConnection connection = DynamoDbConnection.open(this.beans, TABLE)) {
			action.accept(new DynamoTable(connection, table, settings.pk(), settings.sk(), settings.ttl()));
		}
	}

	private Clock clock() {
		return bean(AuthClock.class).get();
	}

	private <T> T bean(Class<T> type) {
		return this.beans.getBean(type);
	}

}
