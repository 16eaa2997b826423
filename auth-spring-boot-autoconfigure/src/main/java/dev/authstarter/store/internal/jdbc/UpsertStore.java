package dev.authstarter.store.internal.jdbc;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

import org.springframework.jdbc.core.SqlTypeValue;

/**
 * SQLite and PostgreSQL. With {@code ON CONFLICT} and {@code RETURNING} each operation is
 * one statement, so the database makes it atomic.
 */
final class UpsertStore extends JdbcStore {

	private static final String UPSERT = "INSERT" + ROW + " ON CONFLICT (kind, owner, name) DO UPDATE SET ";

	private final Dialect dialect;

	UpsertStore(StoreDatabase database, Dialect dialect, Clock clock) {
		super(database, clock);
		this.dialect = dialect;
	}

	/**
	 * The keys are bound as one JSON array, so the statement does not depend on their
	 * number.
	 */
	@Override
	public List<Optional<String>> getAll(List<StoreKey> keys) {
		StringJoiner names = new StringJoiner("\",\"", "[\"", "\"]");
		keys.forEach((key) -> names.add(key.owner() + "." + key.name()));
		return this.database
			.read((jdbc) -> statement(jdbc, this.dialect.selectEach, keys.get(0)).param("keys", names.toString())
				.query((row, index) -> Optional.ofNullable(row.getBytes(1))
					.map((content) -> new String(content, StandardCharsets.UTF_8)))
				.list());
	}

	@Override
	public boolean putIfAbsent(StoreKey key, String value, Instant expiresAt) {
		String sql = UPSERT + "content = :content, expires_at = :expiresAt WHERE auth_entries.expires_at <= :now";
		return this.database.write((jdbc) -> statement(jdbc, sql, key, value, expiresAt).update()) == 1;
	}

	@Override
	public Optional<String> take(StoreKey key) {
		String sql = "DELETE FROM auth_entries" + KEY + LIVE + " RETURNING *";
		return this.database.write((jdbc) -> statement(jdbc, sql, key).query(JdbcStore::entry).optional())
			.map(StoreEntry::value);
	}

	@Override
	public StoreEntry increment(StoreKey key, long delta, Instant expiresAt) {
		String sql = UPSERT + """
				content = CASE WHEN auth_entries.expires_at <= :now THEN :content ELSE %s END,
				expires_at = CASE WHEN auth_entries.expires_at <= :now THEN :expiresAt ELSE auth_entries.expires_at END
				RETURNING *""".formatted(this.dialect.sum);
		String first = Long.toString(Math.max(delta, 0));
		return this.database.write((jdbc) -> statement(jdbc, sql, key, first, expiresAt).param("delta", delta)
			.query(JdbcStore::entry)
			.single());
	}

	@Override
	String afterKey() {
		return "(kind, owner, name) > (:kind, :owner, :name)";
	}

	@Override
	String deleteExpired() {
		return "DELETE FROM auth_entries WHERE " + this.dialect.expiredBatch;
	}

	/** Never a plain string, which Spring would log at TRACE, private keys included. */
	@Override
	Object content(String value) {
		SqlTypeValue text = (statement, index, type, typeName) -> statement.setString(index, value);
		return (this.dialect == Dialect.SQLITE) ? text : super.content(value);
	}

	enum Dialect {

		SQLITE("CAST(MAX(CAST(auth_entries.content AS INTEGER) + :delta, 0) AS TEXT)",
				"(kind, owner, name) IN (SELECT kind, owner, name FROM auth_entries WHERE expires_at <= :now LIMIT :limit)",
				"""
						SELECT (SELECT content FROM auth_entries WHERE kind = :kind AND owner = substr(k.value, 1, instr(k.value, '.') - 1)
							AND name = substr(k.value, instr(k.value, '.') + 1) AND expires_at > :now)
						FROM json_each(:keys) k ORDER BY k.rowid"""),

		/** SKIP LOCKED lets several nodes sweep at the same time. */
		POSTGRESQL("convert_to(GREATEST(convert_from(auth_entries.content, 'UTF8')::bigint + :delta, 0)::text, 'UTF8')",
				"ctid = ANY (ARRAY (SELECT ctid FROM auth_entries WHERE expires_at <= :now"
						+ " ORDER BY expires_at LIMIT :limit FOR UPDATE SKIP LOCKED))",
				"""
						SELECT (SELECT content FROM auth_entries WHERE kind = :kind AND owner = split_part(k.pair, '.', 1)
							AND name = split_part(k.pair, '.', 2) AND expires_at > :now)
						FROM json_array_elements_text(CAST(:keys AS json)) WITH ORDINALITY k (pair, place) ORDER BY k.place""");

		private final String sum;

		private final String expiredBatch;

		/**
		 * Uses a subquery for each key, so that the planner cannot choose a table scan.
		 */
		private final String selectEach;

		Dialect(String sum, String expiredBatch, String selectEach) {
			this.sum = sum;
			this.expiredBatch = expiredBatch;
			this.selectEach = selectEach;
		}

	}

}
