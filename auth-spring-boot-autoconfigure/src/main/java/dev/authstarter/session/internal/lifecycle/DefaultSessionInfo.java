package dev.authstarter.session.internal.lifecycle;

import java.time.Instant;
import java.util.Optional;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;

/** Exposes a row to applications, which may also return it as JSON. */
public final class DefaultSessionInfo implements SessionInfo {

	private final SessionRow row;

	private final SessionCodec codec;

	public DefaultSessionInfo(SessionRow row, SessionCodec codec) {
		this.row = row;
		this.codec = codec;
	}

	@Override
	@JsonProperty
	public String id() {
		return this.row.id();
	}

	@Override
	@JsonProperty
	public String type() {
		return this.row.type();
	}

	@Override
	@JsonProperty
	public String subject() {
		return this.row.subject();
	}

	@Override
	public <T> Optional<T> properties(Class<T> type) {
		return this.codec.decode(this.row.type(), this.row.properties()).filter(type::isInstance).map(type::cast);
	}

	@JsonProperty
	Optional<Object> properties() {
		return properties(Object.class);
	}

	@Override
	@JsonProperty
	public Instant createdAt() {
		return Instant.ofEpochSecond(this.row.createdAt());
	}

	@Override
	@JsonProperty
	public Instant renewedAt() {
		return Instant.ofEpochSecond(this.row.renewedAt());
	}

	@Override
	@JsonProperty
	public Instant expiresAt() {
		return Instant.ofEpochSecond(this.row.expiresAt());
	}

	@Override
	@JsonProperty
	public Optional<String> provider() {
		return Optional.ofNullable(this.row.source().provider());
	}

	@Override
	@JsonProperty
	public Optional<String> clientId() {
		return Optional.ofNullable(this.row.source().clientId());
	}

	@Override
	@JsonProperty
	public Optional<String> userAgent() {
		return Optional.ofNullable(this.row.source().userAgent());
	}

	@Override
	@JsonProperty
	public Optional<String> deviceId() {
		return SessionDevices.idOf(this.row);
	}

	@Override
	public String toString() {
		return "SessionInfo[id=" + id() + ", type=" + type() + "]";
	}

}
