package dev.authstarter.event.internal;

import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.authstarter.event.AuthEvent;

/**
 * An immutable {@link AuthEvent}, which Jackson writes as a flat object.
 */
public record DefaultAuthEvent(String type, Instant time, AuthEvent.Outcome outcome,
		Map<Field, String> fields) implements AuthEvent {

	public DefaultAuthEvent {
		fields = Map.copyOf(fields);
	}

	@Override
	public Optional<String> subject() {
		return field(Field.SUBJECT);
	}

	@Override
	public Optional<String> actor() {
		return field(Field.ACTOR);
	}

	@Override
	public Optional<String> address() {
		return field(Field.ADDRESS);
	}

	@Override
	public Optional<String> provider() {
		return field(Field.PROVIDER);
	}

	@Override
	public Optional<String> clientId() {
		return field(Field.CLIENT_ID);
	}

	@Override
	public Optional<String> tenant() {
		return field(Field.TENANT);
	}

	@Override
	public Optional<String> sessionId() {
		return field(Field.SESSION_ID);
	}

	@Override
	public Optional<String> ip() {
		return field(Field.IP);
	}

	@Override
	public Optional<String> userAgent() {
		return field(Field.USER_AGENT);
	}

	@Override
	public Optional<String> detail() {
		return field(Field.DETAIL);
	}

	@Override
	public Optional<String> reason() {
		return field(Field.REASON);
	}

	private Optional<String> field(Field field) {
		return Optional.ofNullable(this.fields.get(field));
	}

	public DefaultAuthEvent without(Field... removed) {
		Map<Field, String> kept = new HashMap<>(this.fields);
		Stream.of(removed).forEach(kept::remove);
		return new DefaultAuthEvent(this.type, this.time, this.outcome, kept);
	}

	/** This event with one field changed, if it has that field. */
	public DefaultAuthEvent map(Field field, UnaryOperator<String> change) {
		Map<Field, String> changed = new HashMap<>(this.fields);
		changed.computeIfPresent(field, (key, value) -> change.apply(value));
		return new DefaultAuthEvent(this.type, this.time, this.outcome, changed);
	}

	/**
	 * A new map of the fields that are present, as logs, JSON and the store name them.
	 */
	@JsonValue
	public Map<String, String> toMap() {
		Map<String, String> map = new LinkedHashMap<>();
		map.put("type", this.type);
		map.put("time", this.time.toString());
		map.put("outcome", this.outcome.name().toLowerCase(Locale.ROOT));
		for (Field field : Field.values()) {
			field(field).ifPresent((value) -> map.put(field.key, value));
		}
		return map;
	}

	/** The reverse of {@link #toMap}. */
	public static Optional<DefaultAuthEvent> fromMap(Map<String, ?> map) {
		if (!(map.get("type") instanceof String type && map.get("time") instanceof String time)) {
			return Optional.empty();
		}
		Map<Field, String> fields = new EnumMap<>(Field.class);
		for (Field field : Field.values()) {
			if (map.get(field.key) instanceof String value) {
				fields.put(field, value);
			}
		}
		return Optional.of(new DefaultAuthEvent(type, Instant.parse(time),
				"success".equals(map.get("outcome")) ? AuthEvent.Outcome.SUCCESS : AuthEvent.Outcome.FAILURE, fields));
	}

	@Override
	public String toString() {
		return "AuthEvent[" + this.type + "]";
	}

	/** The fields that an event may lack. */
	public enum Field {

		SUBJECT("subject"), ACTOR("actor"), ADDRESS("address"), PROVIDER("provider"), CLIENT_ID("clientId"),
		TENANT("tenant"), SESSION_ID("sessionId"), IP("ip"), USER_AGENT("userAgent"), DETAIL("detail"),
		REASON("reason");

		private final String key;

		Field(String key) {
			this.key = key;
		}

	}

}
