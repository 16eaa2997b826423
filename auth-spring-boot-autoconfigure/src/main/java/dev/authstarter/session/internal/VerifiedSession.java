package dev.authstarter.session.internal;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.authstarter.session.Session;
import org.jspecify.annotations.Nullable;

/** A session whose token has passed every check. */
public record VerifiedSession<T>(String type, T properties, String subject, String id, Instant issuedAt,
		Instant expiresAt, List<String> scopes, @JsonIgnore Assurance assurance,
		@JsonIgnore @Nullable Actor impersonator) implements Session<T> {

	public VerifiedSession(String type, T properties, String subject, String id, Instant issuedAt, Instant expiresAt,
			List<String> scopes, Assurance assurance) {
		this(type, properties, subject, id, issuedAt, expiresAt, scopes, assurance, null);
	}

	public VerifiedSession(String type, T properties, String subject, String id, Instant issuedAt, Instant expiresAt,
			List<String> scopes) {
		this(type, properties, subject, id, issuedAt, expiresAt, scopes, Assurance.NONE);
	}

	@Override
	@JsonProperty
	public Optional<Instant> authTime() {
		return (this.assurance.authTime() > 0) ? Optional.of(Instant.ofEpochSecond(this.assurance.authTime()))
				: Optional.empty();
	}

	@Override
	@JsonProperty
	public List<String> amr() {
		return this.assurance.amr();
	}

	@Override
	@JsonProperty
	@JsonInclude(JsonInclude.Include.NON_ABSENT)
	public Optional<String> actor() {
		return Optional.ofNullable(this.impersonator).map(Actor::subject);
	}

	@Override
	public String toString() {
		return "Session[type=" + this.type + ", subject=" + this.subject + "]";
	}

}
