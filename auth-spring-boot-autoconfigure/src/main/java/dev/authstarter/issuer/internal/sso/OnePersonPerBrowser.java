package dev.authstarter.issuer.internal.sso;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.session.internal.row.SessionSourceCustomizer;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.SignInMemory;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.Reauthentication;
import dev.authstarter.web.internal.signout.PendingSignInCanceller;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Remembers sign-ins so that a browser is one person in every application: a sign-in by
 * somebody else first ends the sessions that came from that browser.
 */
public final class OnePersonPerBrowser implements SignInMemory {

	private final RememberedSignIns signIns;

	private final SessionRows rows;

	private final OwnCookieSessions cookies;

	private final SessionCodec codec;

	private final Supplier<PendingSignInCanceller> pending;

	public OnePersonPerBrowser(RememberedSignIns signIns, SessionRows rows, OwnCookieSessions cookies,
			SessionCodec codec, Supplier<PendingSignInCanceller> pending) {
		this.signIns = signIns;
		this.rows = rows;
		this.cookies = cookies;
		this.codec = codec;
		this.pending = pending;
	}

	/** Notes in each session who signed in, which outlasts the remembered sign-in. */
	public static SessionSourceCustomizer notingThePerson() {
		return (source, request,
				response) -> source.withPerson(Optional.ofNullable(source.identity())
					.map((json) -> RememberedSignIn.person(Json.read(json, KeptIdentity.class)))
					.orElse(null));
	}

	@Override
	public String browserOf(HttpServletRequest request) {
		return this.signIns.browserOf(request);
	}

	@Override
	public boolean stands(Candidate candidate, String browser) {
		return this.signIns.stands(candidate, browser);
	}

	@Override
	public Runnable keep(Candidate candidate, String browser, ActiveFlow flow) {
		if (RememberedSignIns.isNew(candidate)) {
			this.signIns.refuseIfSignedOutSince(candidate.draft().createdAt(), browser);
			if (isLinkedByClient(browser, flow)) {
				return () -> {
				};
			}
			signOutOthersThan(personOf(candidate.draft(), flow), browser, flow);
		}
		return this.signIns.keep(candidate, browser, flow);
	}

	/**
	 * A client that adds a sign-in method to its session in this browser gets another
	 * identity of the same person, who stays the one that is remembered.
	 */
	private boolean isLinkedByClient(String browser, ActiveFlow flow) {
		return Optional.ofNullable(flow.parameters().get(Reauthentication.LINK_PARAMETER))
			.flatMap(this.rows::find)
			.map((stored) -> stored.row().source())
			.filter((source) -> browser.equals(source.browser()) && flow.clientId().isPresent()
					&& flow.clientId().get().equals(source.clientId()))
			.isPresent();
	}

	/**
	 * A subject that is a hash of the record may be the same for everybody, as for a
	 * guest. It counts only where a session has asked to add this sign-in method.
	 */
	private PersonMatcher personOf(SessionRow draft, ActiveFlow flow) {
		boolean namesAccount = this.codec.hasLastingSubject(draft) || flow.state().linking();
		return new PersonMatcher(KeptIdentity.of(draft).orElseThrow(), namesAccount ? draft.subject() : null);
	}

	private void signOutOthersThan(PersonMatcher person, String browser, ActiveFlow flow) {
		this.pending.get().cancel((waiting) -> !person.holds(waiting.draft()), flow.request(), flow.response());
		Set<String> browsers = new LinkedHashSet<>(Set.of(browser));
		// The session in the cookie may be older than single sign-on, or than its cookie.
		for (SessionRow own : cookieSessions(flow.request())) {
			if (own.source().browser() != null) {
				browsers.add(own.source().browser());
			}
			else if (namesSomebody(own) && !person.holds(own)) {
				this.rows.revokeAlone(own.id(), SessionRevokedEvent.Reason.REPLACED);
			}
		}
		browsers.forEach((id) -> signOutUnlessHeldBy(person, id));
	}

	/**
	 * Every sign-in passes here, so a browser's sessions are all one person's, and one
	 * match speaks for the rest. The remembered sign-in goes first, so that no new
	 * session can follow those that are found.
	 */
	private void signOutUnlessHeldBy(PersonMatcher person, String browser) {
		Optional<KeptIdentity> remembered = this.signIns.identityAt(browser);
		if (remembered.filter(person::is).isPresent()) {
			return;
		}
		List<SessionRow> sessions = this.rows.rowsFrom(browser).toList();
		if ((remembered.isPresent() || !sessions.isEmpty()) && sessions.stream().noneMatch(person::holds)) {
			this.signIns.forget(browser);
			this.rows.revokeAllFrom(browser, SessionRevokedEvent.Reason.REPLACED);
		}
	}

	private List<SessionRow> cookieSessions(HttpServletRequest request) {
		return this.cookies.cookieSessionIds(request)
			.stream()
			.flatMap((id) -> this.rows.find(id).stream())
			.map(SessionRows.Stored::row)
			.filter(SessionRow::belongsToBrowser)
			.toList();
	}

	/** False for what the application gives a visitor who has not signed in. */
	private boolean namesSomebody(SessionRow session) {
		return session.source().provider() != null || this.codec.hasLastingSubject(session);
	}

}
