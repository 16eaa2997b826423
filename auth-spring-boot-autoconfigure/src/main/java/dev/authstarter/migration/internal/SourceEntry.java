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
 * One of OpenAuth's entries. Key and value may both hold secrets.
 *
 * @param position counted from 1, in the order in which the source gave it
 * @param value missing if it is no JSON
 */
public record SourceEntry(long position, List<String> key, JsonNode value, @Nullable Instant expiry) {

	static final String SEPARATOR = "\u001f";

	/**
	 * Deeper than our own mapper, so that one odd record is skipped and stops nothing.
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

	/** A member of the value; empty if it is missing or no string. */
	public String text(String name) {
		return this.value.path(name).isString() ? this.value.path(name).stringValue() : "";
	}

	/** Zero unless the member at a JSON pointer is a number. */
	public long number(String pointer) {
		return this.value.at(pointer).isNumber() ? (long) this.value.at(pointer).numberValue().doubleValue() : 0;
	}

	@Override
	public String toString() {
		return "SourceEntry[" + this.position + "]";
	}

}
