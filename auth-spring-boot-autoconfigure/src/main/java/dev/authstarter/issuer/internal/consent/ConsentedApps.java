package dev.authstarter.issuer.internal.consent;

import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.ConnectedApps;

/** The clients that have a live session under a person's consent, one entry for each. */
public final class ConsentedApps implements ConnectedApps {

	private final Consents consents;

	private final SessionRows rows;

	public ConsentedApps(Consents consents, SessionRows rows) {
		this.consents = consents;
		this.rows = rows;
	}

	@Override
	public List<Map<String, Object>> of(String subject) {
		List<Consent> given = this.consents.of(subject);
		List<SessionRow> sessions = sessionsOf(given);
		return given.stream()
			.filter((consent) -> sessions.stream().anyMatch(consent::isBasisOf))
			.sorted(Comparator.comparingLong(Consent::givenAt).reversed())
			.collect(Collectors.groupingBy(Consent::clientId, LinkedHashMap::new, Collectors.toList()))
			.values()
			.stream()
			.map((ofClient) -> describe(ofClient, sessions))
			.toList();
	}

	private List<SessionRow> sessionsOf(List<Consent> given) {
		return given.stream()
			.map(Consent::subject)
			.distinct()
			.flatMap(this.rows::rowsOf)
			.filter((row) -> isBasedOnAny(row, given))
			.sorted(Comparator.comparingLong(SessionRow::createdAt).reversed())
			.toList();
	}

	private static boolean isBasedOnAny(SessionRow row, List<Consent> given) {
		return given.stream().anyMatch((consent) -> consent.isBasisOf(row));
	}

	private static Map<String, Object> describe(List<Consent> given, List<SessionRow> sessions) {
		Consent newest = given.get(0);
		List<String> hosts = given.stream()
			.flatMap(
					(consent) -> Stream.concat(Stream.ofNullable(consent.publisher()), consent.destinations().stream()))
			.distinct()
			.toList();
		boolean unnamed = Consent.isUnnamed(newest.name(), newest.clientId());
		Map<String, Object> app = new LinkedHashMap<>();
		app.put("id", newest.clientId());
		app.put("name", unnamed ? String.join(", ", hosts) : newest.name());
		app.put("unnamed", unnamed);
		app.put("hosts", hosts);
		app.put("resources",
				given.stream().flatMap((consent) -> Stream.ofNullable(consent.resource())).distinct().toList());
		app.put("scopes", given.stream().flatMap((consent) -> consent.scopes().stream()).distinct().toList());
		app.put("allowedAt", Instant.ofEpochSecond(newest.givenAt()).toString());
		app.put("installations",
				sessions.stream().filter((row) -> isBasedOnAny(row, given)).map(ConsentedApps::installation).toList());
		return app;
	}

	private static Map<String, Object> installation(SessionRow row) {
		Map<String, Object> installation = new LinkedHashMap<>();
		installation.put("id", row.id());
		installation.put("createdAt", Instant.ofEpochSecond(row.createdAt()).toString());
		installation.put("renewedAt", Instant.ofEpochSecond(row.renewedAt()).toString());
		Optional.ofNullable(row.source().userAgent()).ifPresent((agent) -> installation.put("userAgent", agent));
		return installation;
	}

	@Override
	public boolean remove(String subject, String id) {
		List<Consent> given = this.consents.of(subject);
		List<Consent> ofClient = given.stream().filter((consent) -> consent.clientId().equals(id)).toList();
		ofClient.forEach(this.consents::withdraw);
		return !ofClient.isEmpty() || removeInstallation(given, id);
	}

	/** Ends one session. The app's others, and so its consent, go on. */
	private boolean removeInstallation(List<Consent> given, String sessionId) {
		return this.rows.find(sessionId).filter((stored) -> isBasedOnAny(stored.row(), given)).isPresent()
				&& this.rows.revokeAlone(sessionId, SessionRevokedEvent.Reason.REVOKED);
	}

	@Override
	public boolean includes(SessionRow row) {
		return Grant.of(row).filter(Grant::isThirdParty).isPresent();
	}

}
