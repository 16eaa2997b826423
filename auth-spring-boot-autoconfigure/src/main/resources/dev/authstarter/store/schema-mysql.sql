-- The table of auth.store.type=jdbc on MySQL and MariaDB. With auth.store.prefix=shop, name it shop_entries.
-- Binary columns make keys and values compare exactly, whatever the database's character set and collation.
CREATE TABLE IF NOT EXISTS auth_entries (
	kind       VARBINARY(64) NOT NULL,
	owner      VARBINARY(64) NOT NULL,
	name       VARBINARY(64) NOT NULL,
	content    MEDIUMBLOB NOT NULL,
	expires_at BIGINT NOT NULL,
	PRIMARY KEY (kind, owner, name),
	INDEX auth_entries_expiry (expires_at)
) ENGINE = InnoDB;
