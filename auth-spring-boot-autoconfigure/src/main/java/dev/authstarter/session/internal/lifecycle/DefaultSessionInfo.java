package dev.authstarter.session.internal.lifecycle;

import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.internal.Actor;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;

/**
 * What applications see of a row, and may return as JSON.
 *
 * @param decoder decodes the record on demand
 */
public record DefaultSessionInfo(String id, String type, String subject, Instant createdAt, Instant renewedAt,
		Instant expiresAt, Optional<String> provider, Optional<String> clientId, Optional<String> userAgent,
		Optional<String> deviceId, @JsonInclude(JsonInclude.Include.NON_ABSENT) Optional<String> actor,
		@JsonIgnore Supplier<Optional<Object>> decoder) implements SessionInfo {

	public DefaultSessionInfo(SessionRow row, SessionCodec codec) {
		this(row.id(), row.type(), row.subject(), Instant.ofEpochSecond(row.createdAt()),
				Instant.ofEpochSecond(row.renewedAt()), Instant.ofEpochSecond(row.expiresAt()),
				Optional.ofNullable(row.source().provider()), Optional.ofNullable(row.source().clientId()),
				Optional.ofNullable(row.source().userAgent()), SessionDevices.idOf(row),
				Optional.ofNullable(row.actor()).map(Actor::subject), () -> codec.decode(row.type(), row.properties()));
	}

	@Override
	public <T> Optional<T> properties(Class<T> type) {
		return properties().filter(type::isInstance).map(type::cast);
	}

	@JsonProperty
	Optional<Object> properties() {
		return this.decoder.get();
	}

	@Override
	public String toString() {
		return "SessionInfo[id=" + this.id + ", type=" + this.type + "]";
	}

}
