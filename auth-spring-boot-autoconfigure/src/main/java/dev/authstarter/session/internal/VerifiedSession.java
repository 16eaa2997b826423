package dev.authstarter.session.internal;

import java.time.Instant;
import java.util.List;

import dev.authstarter.session.Session;

/** A session that passed every check, with what else its token said. */
public record VerifiedSession<T>(String type, T properties, String subject, String id, Instant issuedAt,
		Instant expiresAt, List<String> scopes) implements Session<T> {

	@Override
	public String toString() {
		return "Session[type=" + this.type + ", subject=" + this.subject + "]";
	}

}
