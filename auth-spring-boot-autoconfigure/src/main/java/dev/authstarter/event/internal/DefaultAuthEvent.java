package dev.authstarter.event.internal;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.signin.Outcome;

/**
 * An immutable {@link AuthEvent}.
 */
public record DefaultAuthEvent(String type, Instant time, Outcome outcome,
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

	@Override
	public String toString() {
		return "AuthEvent[" + this.type + "]";
	}

	/** The fields that an event may lack. */
	public enum Field {

		SUBJECT, ACTOR, ADDRESS, PROVIDER, CLIENT_ID, TENANT, SESSION_ID, IP, USER_AGENT, DETAIL, REASON

	}

}
