package dev.authstarter.store.internal.jdbc;

import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * MySQL and MariaDB, in SQL that both accept. It works whether the application's driver
 * reports matched or changed rows.
 */
final class MySqlStore extends JdbcStore {

	private final ServerDatabase server;

	MySqlStore(ServerDatabase server, Clock clock) {
		super(server, clock);
		this.server = server;
	}

	@Override
	public List<Optional<String>> getAll(List<StoreKey> keys) {
		String sql = "SELECT * FROM auth_entries WHERE kind = :kind AND (owner, name) IN (:keys)" + LIVE;
		List<Object[]> pairs = keys.stream().map((key) -> new Object[] { key.owner(), key.name() }).toList();
		Map<StoreKey, String> found = this.server
			.read((jdbc) -> statement(jdbc, sql, keys.get(0)).param("keys", pairs).query(JdbcStore::entry).list())
			.stream()
			.collect(Collectors.toMap(StoreEntry::key, StoreEntry::value));
		return keys.stream().map((key) -> Optional.ofNullable(found.get(key))).toList();
	}

	/** Overwrites an expired row, or else inserts. A conflict then means a live row. */
	@Override
	public boolean putIfAbsent(StoreKey key, String value, Instant expiresAt) {
		return this.server
			.write((jdbc) -> statement(jdbc, UPDATE + " AND expires_at <= :now", key, value, expiresAt).update() == 1
					|| statement(jdbc, "INSERT IGNORE" + ROW, key, value, expiresAt).update() == 1);
	}

	@Override
	public boolean replace(StoreKey key, String expected, String value, Instant expiresAt) {
		return super.replace(key, expected, value, expiresAt)
				|| (expected.equals(value) && holds(key, value, expiresAt));
	}

	private boolean holds(StoreKey key, String value, Instant expiresAt) {
		StoreEntry wanted = new StoreEntry(key, value, expiresAt.truncatedTo(ChronoUnit.MILLIS));
		return this.server.read((jdbc) -> find(jdbc, key)).filter(wanted::equals).isPresent();
	}

	/**
	 * The conditional delete succeeds for only one caller, and only for the value that
	 * was read.
	 */
	@Override
	public Optional<String> take(StoreKey key) {
		String sql = "DELETE FROM auth_entries" + KEY + LIVE + " AND content = :expected";
		return this.server.write((jdbc) -> {
			Optional<StoreEntry> seen = find(jdbc, key);
			while (seen.isPresent()
					&& statement(jdbc, sql, key).param("expected", content(seen.get().value())).update() == 0) {
				seen = find(jdbc, key);
			}
			return seen.map(StoreEntry::value);
		});
	}

	/** The upsert's row lock lasts until the commit, so the read sees this call's sum. */
	@Override
	public StoreEntry increment(StoreKey key, long delta, Instant expiresAt) {
		// Assignments run from left to right, so the expiry has to change last.
		String sql = "INSERT" + ROW + " ON DUPLICATE KEY UPDATE"
				+ " content = GREATEST(IF(expires_at <= :now, 0, CAST(content AS SIGNED)) + :delta, 0),"
				+ " expires_at = IF(expires_at <= :now, :expiresAt, expires_at)";
		return this.server.transaction((jdbc) -> {
			statement(jdbc, sql, key, Long.toString(Math.max(delta, 0)), expiresAt).param("delta", delta).update();
			return statement(jdbc, "SELECT * FROM auth_entries" + KEY, key).query(JdbcStore::entry).single();
		});
	}

	@Override
	String afterKey() {
		return "(kind > :kind OR (kind = :kind AND (owner > :owner OR (owner = :owner AND name > :name))))";
	}

	@Override
	String deleteExpired() {
		return "DELETE FROM auth_entries WHERE expires_at <= :now ORDER BY expires_at LIMIT :limit";
	}

}
