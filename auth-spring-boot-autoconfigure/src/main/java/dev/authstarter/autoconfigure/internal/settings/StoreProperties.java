package dev.authstarter.autoconfigure.internal.settings;

import java.time.Duration;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code auth.store}.
 *
 * @param type Where keys, sessions, links and counters are kept. Unset, it is embedded; a
 * deployed application must set it.
 * @param path Directory of the embedded store.
 * @param table Name or ARN of the dynamodb store's table, which must exist.
 * @param prefix Start of the SQL table's name, or of the keys in Redis or DynamoDB, so
 * that applications can share a server.
 * @param createSchema Whether the jdbc store creates its table when that is missing.
 * @param timeout How long a call to the store may take before the request gets 503.
 * @param copyFrom Type of the store used before. At start-up, everything in it is copied
 * once into the new, empty store.
 */
public record StoreProperties(@Nullable Type type, @DefaultValue(".auth") String path, @Nullable String table,
		@DefaultValue("auth") String prefix, @DefaultValue("true") boolean createSchema,
		@DefaultValue("3s") Duration timeout, @Nullable Type copyFrom) {

	public Type typeOrDefault() {
		return (this.type != null) ? this.type : Type.EMBEDDED;
	}

	/**
	 * Validated, because it becomes part of SQL statements and of a Redis key pattern.
	 */
	public String checkedPrefix() {
		Settings.require(this.prefix.matches("[a-z][a-z0-9_]{0,39}"),
				"auth.store.prefix is '%s', which cannot start a table's name.".formatted(this.prefix),
				"Use at most 40 small letters, digits and underscores, starting with a letter, such as shop.");
		return this.prefix;
	}

	public String checkedTable() {
		String name = Objects.requireNonNullElse(this.table, "");
		String fix = "Set it to the name or the ARN of a table that was made for the store.";
		Settings.require(!name.isEmpty(), "The dynamodb store needs auth.store.table, which is not set.", fix);
		Settings.require(name.matches("(arn:\\S+:table/)?[\\w.-]{3,255}"),
				"auth.store.table is '%s', which no DynamoDB table can be called.".formatted(name), fix);
		return name;
	}

	public Duration checkedTimeout() {
		Settings
			.require(this.timeout.toMillis() >= 100 && this.timeout.toSeconds() <= 600,
					"auth.store.timeout is %d ms, which is not between 100 ms and 10 minutes."
						.formatted(this.timeout.toMillis()),
					"Give it with a unit, as in 3s. A bare number counts milliseconds.");
		return this.timeout;
	}

	public enum Type {

		/** A SQLite file, for one machine. */
		EMBEDDED,

		/** The application's DataSource: PostgreSQL, MySQL or MariaDB. */
		JDBC,

		/** The application's RedisConnectionFactory. */
		REDIS,

		/** A DynamoDB table, through the application's DynamoDbClient if it has one. */
		DYNAMODB,

		/** The heap, for tests. */
		MEMORY,

		/** Nothing is kept, so nothing can be revoked. */
		NONE

	}

}
