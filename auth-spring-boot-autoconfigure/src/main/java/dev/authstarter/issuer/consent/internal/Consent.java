package dev.authstarter.issuer.consent.internal;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.issuer.internal.Client;
import dev.authstarter.issuer.internal.DynamicClient;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.session.internal.SessionRow;
import org.jspecify.annotations.Nullable;

/**
 * A user's consent to one client at one resource. Times are epoch seconds.
 *
 * @param publisher the host of the client's metadata document
 * @param destinations the redirect hosts that the user was shown. A new one needs new
 * consent, or a client could show a trusted host once and use its own from then on
 * @param latestSession the id of the last session issued under this consent
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Consent(String subject, String clientId, String name, @Nullable String publisher, @Nullable String resource,
		List<String> scopes, List<String> destinations, long givenAt, long until, @Nullable String latestSession) {

	private static final int MAX_DESTINATIONS = 20;

	static Consent of(String subject, Grant requested, long now, long until) {
		return new Consent(subject, requested.clientId(), requested.require(ConsentAttributes.CLIENT_NAME),
				requested.get(ConsentAttributes.PUBLISHER), requested.get(Grant.RESOURCE), scopesOf(requested),
				ConsentAttributes.destination(requested).stream().toList(), now, until, null);
	}

	/** The requested scopes that need consent. */
	static List<String> scopesOf(Grant requested) {
		return requested.scopes().stream().filter((scope) -> !Client.CONSENT_FREE_SCOPES.contains(scope)).toList();
	}

	/** A client that registered without a name has only its random id. */
	static boolean isUnnamed(String name, String clientId) {
		return name.equals(clientId) && DynamicClient.isRegisteredId(clientId);
	}

	boolean authorizes(SessionRow row) {
		return row.subject().equals(this.subject) && Grant.of(row)
			.filter((grant) -> grant.isThirdParty() && grant.clientId().equals(this.clientId)
					&& Objects.equals(grant.get(Grant.RESOURCE), this.resource))
			.isPresent();
	}

	boolean covers(Grant requested) {
		return this.scopes.containsAll(scopesOf(requested))
				&& ConsentAttributes.destination(requested).map(this.destinations::contains).orElse(true);
	}

	Map<String, Object> export() {
		return Map.of("clientId", this.clientId, "name", this.name, "resource", Objects.toString(this.resource, ""),
				"scopes", this.scopes, "hosts", this.destinations, "allowedAt",
				Instant.ofEpochSecond(this.givenAt).toString());
	}

	Consent mergedWith(Consent earlier) {
		return new Consent(this.subject, this.clientId, this.name, this.publisher, this.resource,
				Stream.concat(earlier.scopes.stream(), this.scopes.stream()).distinct().toList(),
				Stream.concat(this.destinations.stream(), earlier.destinations.stream())
					.distinct()
					.limit(MAX_DESTINATIONS)
					.toList(),
				this.givenAt, Math.max(this.until, earlier.until), earlier.latestSession);
	}

	Consent extendedTo(long end) {
		return new Consent(this.subject, this.clientId, this.name, this.publisher, this.resource, this.scopes,
				this.destinations, this.givenAt, end, this.latestSession);
	}

	Consent withLatestSession(String id) {
		return new Consent(this.subject, this.clientId, this.name, this.publisher, this.resource, this.scopes,
				this.destinations, this.givenAt, this.until, id);
	}

}
