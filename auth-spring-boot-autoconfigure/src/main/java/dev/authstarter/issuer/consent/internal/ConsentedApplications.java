package dev.authstarter.issuer.consent.internal;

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
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.ConnectedApps;

/**
 * Lists and removes the clients that have a live session under a user's consent, for the
 * account page.
 */
record ConsentedApplications(ConsentService consents, SessionRepository sessionRepository,
		SessionRevoker revoker) implements ConnectedApps {

	@Override
	public List<Map<String, Object>> of(String subject) {
		List<Consent> userConsents = this.consents.findAll(subject);
		List<SessionRow> sessions = sessionsOf(userConsents);
		return userConsents.stream()
			.filter((consent) -> sessions.stream().anyMatch(consent::authorizes))
			.sorted(Comparator.comparingLong(Consent::givenAt).reversed())
			.collect(Collectors.groupingBy(Consent::clientId, LinkedHashMap::new, Collectors.toList()))
			.values()
			.stream()
			.map((ofClient) -> describe(ofClient, sessions))
			.toList();
	}

	private List<SessionRow> sessionsOf(List<Consent> userConsents) {
		return userConsents.stream()
			.map(Consent::subject)
			.distinct()
			.flatMap(this.sessionRepository::findBySubject)
			.filter((row) -> isAuthorizedByAny(row, userConsents))
			.sorted(Comparator.comparingLong(SessionRow::createdAt).reversed())
			.toList();
	}

	private static boolean isAuthorizedByAny(SessionRow row, List<Consent> userConsents) {
		return userConsents.stream().anyMatch((consent) -> consent.authorizes(row));
	}

	private static Map<String, Object> describe(List<Consent> userConsents, List<SessionRow> sessions) {
		Consent newest = userConsents.get(0);
		List<String> hosts = userConsents.stream()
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
				userConsents.stream().flatMap((consent) -> Stream.ofNullable(consent.resource())).distinct().toList());
		app.put("scopes", userConsents.stream().flatMap((consent) -> consent.scopes().stream()).distinct().toList());
		app.put("allowedAt", Instant.ofEpochSecond(newest.givenAt()).toString());
		app.put("installations",
				sessions.stream()
					.filter((row) -> isAuthorizedByAny(row, userConsents))
					.map(ConsentedApplications::installation)
					.toList());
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
		List<Consent> userConsents = this.consents.findAll(subject);
		List<Consent> ofClient = userConsents.stream().filter((consent) -> consent.clientId().equals(id)).toList();
		ofClient.forEach(this.consents::revoke);
		return !ofClient.isEmpty() || removeInstallation(userConsents, id);
	}

	/** Revokes one session. The app's other sessions and the consent remain. */
	private boolean removeInstallation(List<Consent> userConsents, String sessionId) {
		return this.sessionRepository.findById(sessionId).filter((row) -> isAuthorizedByAny(row, userConsents)).isPresent()
				&& this.revoker.revokeSessionOnly(sessionId, SessionRevokedEvent.Reason.REVOKED);
	}

	@Override
	public boolean includes(SessionRow row) {
		return Grant.of(row).filter(Grant::isThirdParty).isPresent();
	}

}
