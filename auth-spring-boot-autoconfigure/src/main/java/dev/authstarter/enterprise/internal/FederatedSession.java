package dev.authstarter.enterprise.internal;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.StoredIdentity;

/**
 * One response of an identity provider, on which sessions, single sign-on and refresh
 * tokens depend. It travels in a claim of the stored identity.
 *
 * @param userId the {@link EnterpriseUser}
 * @param startedAt epoch seconds
 * @param endsAt epoch seconds
 */
record FederatedSession(String id, String userId, long startedAt, long endsAt) {

	private static final Pattern FORMAT = Pattern.compile("([\\w-]{1,64}) ([\\w-]{1,64}) (\\d{1,15}) (\\d{1,15})");

	static Optional<FederatedSession> of(Map<String, Object> claims) {
		return Optional.of(FORMAT.matcher(String.valueOf(claims.get(StoredIdentity.STATE_CLAIM))))
			.filter(Matcher::matches)
			.map((parts) -> new FederatedSession(parts.group(1), parts.group(2), Long.parseLong(parts.group(3)),
					Long.parseLong(parts.group(4))));
	}

	/** Empty for a session from any other provider. */
	static Optional<FederatedSession> of(SessionRow.Source source) {
		return ConnectionState.idOf(source.provider())
			.map((connection) -> source.identity())
			.flatMap((json) -> of(Json.read(json, StoredIdentity.class).claims()));
	}

	String toClaim() {
		return this.id + " " + this.userId + " " + this.startedAt + " " + this.endsAt;
	}

}
