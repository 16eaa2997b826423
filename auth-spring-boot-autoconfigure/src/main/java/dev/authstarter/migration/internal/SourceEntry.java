package dev.authstarter.migration.internal;

import java.time.Instant;
import java.util.List;

import dev.authstarter.store.AuthStore;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * One OpenAuth storage entry. Both key and value may contain secrets.
 *
 * @param position its place in the source, counted from 1
 * @param value a missing node if the value is not JSON
 */
public record SourceEntry(long position, List<String> key, JsonNode value, @Nullable Instant expiry) {

	static final String SEPARATOR = "\u001f";

	/**
	 * Allows deeper nesting than our own mapper, so that an oversized record is skipped
	 * instead of failing the import.
	 */
	static final JsonMapper MAPPER = JsonMapper
		.builder(JsonFactory.builder()
			.streamReadConstraints(StreamReadConstraints.builder().maxStringLength(1_000_000).build())
			.build())
		.enable(JsonNodeFeature.USE_BIG_DECIMAL_FOR_FLOATS)
		.disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
		.build();

	static SourceEntry of(long position, String joinedKey, JsonNode value, @Nullable Double expiryMillis) {
		return new SourceEntry(position, List.of(joinedKey.split(SEPARATOR, -1)), value, (expiryMillis != null)
				? Instant.ofEpochMilli(Math.min(expiryMillis.longValue(), AuthStore.NEVER.toEpochMilli())) : null);
	}

	/** A string member of the value, or empty if it is missing or of another type. */
	String text(String name) {
		return this.value.path(name).isString() ? this.value.path(name).stringValue() : "";
	}

	/** Zero unless the member at a JSON pointer is a number. */
	long number(String pointer) {
		return this.value.at(pointer).isNumber() ? (long) this.value.at(pointer).numberValue().doubleValue() : 0;
	}

	@Override
	public String toString() {
		return "SourceEntry[" + this.position + "]";
	}

}
