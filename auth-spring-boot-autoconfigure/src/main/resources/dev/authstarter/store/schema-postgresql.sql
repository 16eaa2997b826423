-- The table of auth.store.type=jdbc on PostgreSQL. With auth.store.prefix=shop, name it shop_entries.
-- The "C" collation and BYTEA make keys and values compare exactly, whatever the database's locale and encoding.
CREATE TABLE IF NOT EXISTS auth_entries (
	kind       VARCHAR(64) COLLATE "C" NOT NULL,
	owner      VARCHAR(64) COLLATE "C" NOT NULL,
	name       VARCHAR(64) COLLATE "C" NOT NULL,
	content    BYTEA NOT NULL,
	expires_at BIGINT NOT NULL,
	PRIMARY KEY (kind, owner, name)
);

CREATE INDEX IF NOT EXISTS auth_entries_expiry ON auth_entries (expires_at);
