package dev.authstarter.emailchange.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.SessionRevokedEvent.Reason;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionLineages;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevalidator;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.limit.KnownBrowsers;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Ends a subject's other sessions, and gives the one that stays the new address. */
record EmailChangeSessions(SessionRepository sessions, SessionRevoker revoker, SessionRevalidator revalidator,
		LocalCookieSessions cookies, KnownBrowsers knownBrowsers, AddressProviders providers) {

	private static final int MAX_ATTEMPTS = 5;

	private static final Log logger = LogFactory.getLog(EmailChangeSessions.class);

	/** This browser's SSO session ends too, since it has the old identity. */
	void revokeOthers(String subject, String lineage) {
		Reason reason = Reason.REVOKED;
		find(subject, lineage).map((kept) -> kept.with(kept.source().withBrowser(null)))
			.ifPresentOrElse((kept) -> this.revoker.revokeAllExcept(subject, kept, reason),
					() -> this.revoker.revokeByOriginalSubject(subject, reason));
	}

	/** Updates the stored identity in place, so that the browser needs no new cookie. */
	void changeEmail(EmailChange change, String lineage) {
		find(change.subject(), lineage).ifPresent((row) -> changeEmail(row.id(), change));
	}

	private void changeEmail(String sessionId, EmailChange change) {
		for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
			SessionRepository.Snapshot before = this.sessions.findSnapshot(sessionId).orElse(null);
			if (before == null || this.sessions.update(before, withNewAddress(before.row(), change))) {
				return;
			}
		}
		throw new StoreUnavailableException("The session could not be updated because of repeated concurrent changes",
				null);
	}

	private SessionRow withNewAddress(SessionRow row, EmailChange change) {
		return StoredIdentity.of(row)
			.filter((identity) -> change.from().equals(identity.email()))
			.map((identity) -> identity.withEmail(change.to(), this.providers.contains(identity.provider())))
			.map((identity) -> row.with(row.source().withIdentity(Json.write(identity)).withEmail(change.to())))
			.orElse(row);
	}

	private Optional<SessionRow> find(String subject, String lineage) {
		return this.sessions.findBySubject(subject)
			.filter((row) -> SessionLineages.of(row.id()).equals(lineage))
			.findFirst();
	}

	/**
	 * Gives the caller's session its current record and a new id, so that a stolen copy
	 * of its token ends too. The change is complete, so a failure here does not fail it.
	 */
	AccountAction.Result rotate(AccountRequest request, String newAddress) {
		this.knownBrowsers.remember(List.of(newAddress), request.http(), request.route().response());
		boolean bearer = Requests.bearerToken(request.http()).isPresent();
		try {
			return this.sessions.findById(request.session().id())
				.flatMap(this::refresh)
				.flatMap((row) -> this.cookies.rotate(row, bearer, request.route().response()))
				.map((next) -> new AccountAction.Result(next.row(),
						bearer ? Map.of("email", newAddress, "token", next.token()) : Map.of()))
				.orElseGet(request::done);
		}
		catch (RuntimeException ex) {
			logger.warn("An email address was changed, but the session keeps its record until its next renewal", ex);
			return request.done();
		}
	}

	private Optional<SessionRow> refresh(SessionRow row) {
		return this.revalidator.revalidateOrRevoke(row)
			.map((record) -> row.renewed(record, row.renewedAt(), row.expiresAt()));
	}

}
