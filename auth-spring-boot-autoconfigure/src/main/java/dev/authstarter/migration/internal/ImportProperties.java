package dev.authstarter.migration.internal;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * Settings of the import from OpenAuth.
 *
 * @param file Path of the file that OpenAuth's MemoryStorage persisted, to import at
 * start-up.
 * @param table Name of the DynamoDB table of OpenAuth's DynamoStorage, to import at
 * start-up.
 * @param pk Name of that table's partition key.
 * @param sk Name of that table's sort key.
 * @param ttl Name of that table's attribute for the expiry.
 * @param dryRun Whether the import only logs what it would do.
 */
@ConfigurationProperties("auth.import.openauth")
public record ImportProperties(@Nullable String file, @Nullable String table, @DefaultValue("pk") String pk,
		@DefaultValue("sk") String sk, @DefaultValue("expiry") String ttl, @DefaultValue("false") boolean dryRun) {

	boolean hasSource() {
		return StringUtils.hasText(this.file) || StringUtils.hasText(this.table);
	}

}
