package dev.authstarter.store.internal.jdbc;

import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.BulkReadStore;
import dev.authstarter.store.internal.Sweepable;

import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * Keeps entries in one table. This class has the portable SQL; each subclass adds its
 * database's atomic writes.
 */
public abstract sealed class JdbcStore implements AuthStore, BulkReadStore, Sweepable permits UpsertStore, MySqlStore {

	static final String KEY = " WHERE kind = :kind AND owner = :owner AND name = :name";

	static final String LIVE = " AND expires_at > :now";

	static final String ROW = " INTO auth_entries (kind, owner, name, content, expires_at)"
			+ " VALUES (:kind, :owner, :name, :content, :expiresAt)";

	static final String UPDATE = "UPDATE auth_entries SET content = :content, expires_at = :expiresAt" + KEY;

	private static final int PAGE = 1000;

	/** Sorts before every other key. */
	private static final StoreKey FIRST = StoreKey.of("-", "-");

	final StoreDatabase database;

	private final Clock clock;

	JdbcStore(StoreDatabase database, Clock clock) {
		this.database = database;
		this.clock = clock;
	}

	public static JdbcStore on(StoreDatabase database, Clock clock) {
		return new UpsertStore(database, UpsertStore.Dialect.SQLITE, clock);
	}

	public static JdbcStore on(ServerDatabase database, Clock clock) {
		return (database.product() == ServerSchema.Product.MYSQL) ? new MySqlStore(database, clock)
				: new UpsertStore(database, UpsertStore.Dialect.POSTGRESQL, clock);
	}

	@Override
	public Optional<String> get(StoreKey key) {
		return this.database.read((jdbc) -> find(jdbc, key)).map(StoreEntry::value);
	}

	public final Optional<StoreDatabase.Peeked> peek(StoreKey key) {
		return this.database.peek(key, this.clock.millis());
	}

	public final boolean hasWriteTimeout() {
		return this.database.hasWriteTimeout();
	}

	@Override
	public final boolean supportsBulkReads() {
		return true;
	}

	@Override
	public boolean replace(StoreKey key, String expected, String value, Instant expiresAt) {
		String sql = UPDATE + LIVE + " AND content = :expected";
		return this.database
			.write((jdbc) -> statement(jdbc, sql, key, value, expiresAt).param("expected", content(expected))
				.update()) == 1;
	}

	@Override
	public List<StoreEntry> list(String kind, String owner) {
		return select("SELECT * FROM auth_entries WHERE kind = :kind AND owner = :owner" + LIVE,
				StoreKey.of(kind, owner));
	}

	@Override
	public void forEach(Consumer<StoreEntry> action) {
		this.database.read((jdbc) -> find(jdbc, FIRST)).ifPresent(action);
		String sql = "SELECT * FROM auth_entries WHERE " + afterKey() + LIVE + " ORDER BY kind, owner, name LIMIT "
				+ PAGE;
		List<StoreEntry> page = select(sql, FIRST);
		while (!page.isEmpty()) {
			page.forEach(action);
			page = select(sql, page.get(page.size() - 1).key());
		}
	}

	@Override
	public int sweep(int limit) {
		return this.database.write((jdbc) -> statement(jdbc, deleteExpired(), FIRST).param("limit", limit).update());
	}

	/** The condition for rows that sort after a key, in a form that uses the index. */
	abstract String afterKey();

	abstract String deleteExpired();

	Object content(String value) {
		return value.getBytes(StandardCharsets.UTF_8);
	}

	final Optional<StoreEntry> find(JdbcClient jdbc, StoreKey key) {
		return statement(jdbc, "SELECT * FROM auth_entries" + KEY + LIVE, key).query(JdbcStore::entry).optional();
	}

	private List<StoreEntry> select(String sql, StoreKey key) {
		return this.database.read((jdbc) -> statement(jdbc, sql, key).query(JdbcStore::entry).list());
	}

	final JdbcClient.StatementSpec statement(JdbcClient jdbc, String sql, StoreKey key, String value,
			Instant expiresAt) {
		return statement(jdbc, sql, key).param("content", content(value)).param("expiresAt", expiresAt.toEpochMilli());
	}

	final JdbcClient.StatementSpec statement(JdbcClient jdbc, String sql, StoreKey key) {
		return jdbc.sql(sql.replace(StoreDatabase.DEFAULT_TABLE, this.database.table()))
			.param("kind", key.kind())
			.param("owner", key.owner())
			.param("name", key.name())
			.param("now", this.clock.millis());
	}

	static StoreEntry entry(ResultSet row, int index) throws SQLException {
		byte[] content = Objects.requireNonNullElse(row.getBytes("content"), new byte[0]);
		return new StoreEntry(new StoreKey(row.getString("kind"), row.getString("owner"), row.getString("name")),
				new String(content, StandardCharsets.UTF_8), Instant.ofEpochMilli(row.getLong("expires_at")));
	}

}
