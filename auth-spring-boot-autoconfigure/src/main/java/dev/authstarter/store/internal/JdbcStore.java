package dev.authstarter.store.internal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * Keeps entries in one table. Each operation is one statement, so the database makes it
 * atomic.
 */
public final class JdbcStore implements AuthStore, Sweepable {

	private static final int PAGE = 1000;

	private static final String KEY = " kind = :kind AND owner = :owner AND name = :name";

	private static final String LIVE = " AND expires_at > :now";

	private static final String INSERT = "INSERT INTO auth_entries (kind, owner, name, content, expires_at)"
			+ " VALUES (:kind, :owner, :name, :content, :expiresAt) ON CONFLICT (kind, owner, name) DO UPDATE SET ";

	private final Database database;

	private final Clock clock;

	public JdbcStore(Database database, Clock clock) {
		this.database = database;
		this.clock = clock;
	}

	@Override
	public Optional<String> get(StoreKey key) {
		return this.database.read((jdbc) -> statement(jdbc, "SELECT content FROM auth_entries WHERE" + KEY + LIVE, key)
			.query(String.class)
			.optional());
	}

	@Override
	public boolean putIfAbsent(StoreKey key, String value, Instant expiresAt) {
		String sql = INSERT + "content = :content, expires_at = :expiresAt WHERE auth_entries.expires_at <= :now";
		return this.database.write((jdbc) -> statement(jdbc, sql, key, value, expiresAt).update()) == 1;
	}

	@Override
	public boolean replace(StoreKey key, String expected, String value, Instant expiresAt) {
		String sql = "UPDATE auth_entries SET content = :content, expires_at = :expiresAt WHERE" + KEY + LIVE
				+ " AND content = :expected";
		return this.database
			.write((jdbc) -> statement(jdbc, sql, key, value, expiresAt).param("expected", expected).update()) == 1;
	}

	@Override
	public Optional<String> take(StoreKey key) {
		String sql = "DELETE FROM auth_entries WHERE" + KEY + LIVE + " RETURNING content";
		return this.database.write((jdbc) -> statement(jdbc, sql, key).query(String.class).optional());
	}

	@Override
	public StoreEntry increment(StoreKey key, long delta, Instant expiresAt) {
		String sql = INSERT + """
				content = CASE WHEN auth_entries.expires_at <= :now THEN :content
					WHEN CAST(auth_entries.content AS BIGINT) + :delta < 0 THEN '0'
					ELSE CAST(CAST(auth_entries.content AS BIGINT) + :delta AS TEXT) END,
				expires_at = CASE WHEN auth_entries.expires_at <= :now THEN :expiresAt ELSE auth_entries.expires_at END
				RETURNING *""";
		return this.database.write(
				(jdbc) -> statement(jdbc, sql, key, Long.toString(Math.max(delta, 0)), expiresAt).param("delta", delta)
					.query(JdbcStore::entry)
					.single());
	}

	@Override
	public List<StoreEntry> list(String kind, String owner) {
		String sql = "SELECT * FROM auth_entries WHERE kind = :kind AND owner = :owner" + LIVE;
		return this.database
			.read((jdbc) -> statement(jdbc, sql, StoreKey.of(kind, owner)).query(JdbcStore::entry).list());
	}

	@Override
	public void forEach(Consumer<StoreEntry> action) {
		List<StoreEntry> page = pageAfter(StoreKey.of("-", "-"), ">=");
		while (!page.isEmpty()) {
			page.forEach(action);
			page = pageAfter(page.get(page.size() - 1).key(), ">");
		}
	}

	private List<StoreEntry> pageAfter(StoreKey key, String comparison) {
		String sql = "SELECT * FROM auth_entries WHERE (kind, owner, name) " + comparison + " (:kind, :owner, :name)"
				+ LIVE + " ORDER BY kind, owner, name LIMIT " + PAGE;
		return this.database.read((jdbc) -> statement(jdbc, sql, key).query(JdbcStore::entry).list());
	}

	@Override
	public int sweep(int limit) {
		String sql = """
				DELETE FROM auth_entries WHERE expires_at <= :now AND (kind, owner, name) IN
					(SELECT kind, owner, name FROM auth_entries WHERE expires_at <= :now LIMIT :limit)""";
		return this.database
			.write((jdbc) -> jdbc.sql(sql).param("now", this.clock.millis()).param("limit", limit).update());
	}

	private JdbcClient.StatementSpec statement(JdbcClient jdbc, String sql, StoreKey key, String value,
			Instant expiresAt) {
		return statement(jdbc, sql, key).param("content", value).param("expiresAt", expiresAt.toEpochMilli());
	}

	private JdbcClient.StatementSpec statement(JdbcClient jdbc, String sql, StoreKey key) {
		return jdbc.sql(sql)
			.param("kind", key.kind())
			.param("owner", key.owner())
			.param("name", key.name())
			.param("now", this.clock.millis());
	}

	private static StoreEntry entry(ResultSet row, int index) throws SQLException {
		return new StoreEntry(new StoreKey(row.getString("kind"), row.getString("owner"), row.getString("name")),
				row.getString("content"), Instant.ofEpochMilli(row.getLong("expires_at")));
	}

}
