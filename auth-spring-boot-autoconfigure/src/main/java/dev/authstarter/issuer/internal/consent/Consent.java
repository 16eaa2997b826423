package dev.authstarter.issuer.internal.consent;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.issuer.internal.authorize.Asking;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.stranger.Registrations;
import dev.authstarter.session.internal.SessionRow;
import org.jspecify.annotations.Nullable;

/**
 * What a person has allowed one client at one resource. Times are epoch seconds.
 *
 * @param publisher the host of the client's metadata document
 * @param destinations those that the person was shown. Another is asked about, or a
 * client could show a trusted host once and use its own ever after
 * @param latestSession the id of the last session that was issued under it
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Consent(String subject, String clientId, String name, @Nullable String publisher, @Nullable String resource,
		List<String> scopes, List<String> destinations, long givenAt, long until, @Nullable String latestSession) {

	private static final int MAX_DESTINATIONS = 20;

	static Consent of(String subject, Grant asked, long now, long until) {
		return new Consent(subject, asked.clientId(), asked.require(Asking.NAME), asked.get(Asking.PUBLISHER),
				asked.get(Grant.RESOURCE), scopesOf(asked), Asking.destination(asked).stream().toList(), now, until,
				null);
	}

	/** Those that open something. */
	static List<String> scopesOf(Grant asked) {
		return asked.scopes().stream().filter((scope) -> !ResourceRules.HARMLESS_SCOPES.contains(scope)).toList();
	}

	/** A dynamic client that registered without a name has only its random id. */
	static boolean isUnnamed(String name, String clientId) {
		return name.equals(clientId) && Registrations.isRegisteredId(clientId);
	}

	/** Whether the session was issued under this consent. */
	boolean isBasisOf(SessionRow row) {
		return row.subject().equals(this.subject) && Grant.of(row)
			.filter((grant) -> grant.isThirdParty() && grant.clientId().equals(this.clientId)
					&& Objects.equals(grant.get(Grant.RESOURCE), this.resource))
			.isPresent();
	}

	boolean covers(Grant asked) {
		return this.scopes.containsAll(scopesOf(asked))
				&& Asking.destination(asked).map(this.destinations::contains).orElse(true);
	}

	Consent after(Consent earlier) {
		return new Consent(this.subject, this.clientId, this.name, this.publisher, this.resource,
				Stream.concat(earlier.scopes.stream(), this.scopes.stream()).distinct().toList(),
				Stream.concat(this.destinations.stream(), earlier.destinations.stream())
					.distinct()
					.limit(MAX_DESTINATIONS)
					.toList(),
				this.givenAt, Math.max(this.until, earlier.until), earlier.latestSession);
	}

	Consent lastingUntil(long end) {
		return new Consent(this.subject, this.clientId, this.name, this.publisher, this.resource, this.scopes,
				this.destinations, this.givenAt, end, this.latestSession);
	}

	Consent withLatestSession(String id) {
		return new Consent(this.subject, this.clientId, this.name, this.publisher, this.resource, this.scopes,
				this.destinations, this.givenAt, this.until, id);
	}

}
