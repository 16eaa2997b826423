package dev.authstarter.internal;

import java.util.Map;
import java.util.Optional;

import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * The mapper for everything that is stored, encrypted or signed. It is separate so that
 * an application's Jackson settings cannot change those formats.
 */
public final class Json {

	public static final int MAX_DEPTH = 32;

	public static final JsonMapper MAPPER = JsonMapper
		.builder(JsonFactory.builder()
			.streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
			.build())
		.build();

	private static final TypeReference<Map<String, Object>> OBJECT = new TypeReference<>() {
	};

	private Json() {
	}

	public static String write(Object value) {
		return MAPPER.writeValueAsString(value);
	}

	public static <T> T read(String json, Class<T> type) {
		return MAPPER.readValue(json, type);
	}

	/** Reads decimals as {@code BigDecimal}, so that no precision is lost. */
	public static JsonNode tree(String json) {
		try {
			return MAPPER.reader()
				.with(JsonNodeFeature.USE_BIG_DECIMAL_FOR_FLOATS)
				.readTree(withoutByteOrderMark(json));
		}
		catch (NumberFormatException ex) {
			throw new StreamConstraintsException("A number's exponent is out of range");
		}
	}

	public static Optional<Map<String, Object>> readObject(String json) {
		try {
			return Optional.ofNullable(MAPPER.readValue(withoutByteOrderMark(json), OBJECT));
		}
		catch (JacksonException ex) {
			return Optional.empty();
		}
	}

	/** As {@link #readObject(String)}, for UTF-8, UTF-16 or UTF-32. */
	public static Optional<Map<String, Object>> readObject(byte[] json) {
		try {
			return Optional.ofNullable(MAPPER.readValue(json, OBJECT));
		}
		catch (JacksonException ex) {
			return Optional.empty();
		}
	}

	/** Parsers may ignore a byte order mark (RFC 8259 §8.1). */
	private static String withoutByteOrderMark(String json) {
		return json.startsWith("\uFEFF") ? json.substring(1) : json;
	}

}
