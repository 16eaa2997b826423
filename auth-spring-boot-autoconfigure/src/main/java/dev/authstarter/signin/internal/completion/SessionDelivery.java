package dev.authstarter.signin.internal.completion;

import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;

/**
 * Hands a new session to the browser that signed in, as a cookie or as {@code ?token=}.
 */
public final class SessionDelivery {

	private final SessionIssuer issuer;

	private final SessionRepository sessions;

	private final LocalCookieSessions cookies;

	private final RedirectTargets redirects;

	private final SessionRow.Delivery byDefault;

	public SessionDelivery(SessionIssuer issuer, SessionRepository sessions, LocalCookieSessions cookies,
			RedirectTargets redirects, SessionRow.Delivery byDefault) {
		this.issuer = issuer;
		this.sessions = sessions;
		this.cookies = cookies;
		this.redirects = redirects;
		this.byDefault = byDefault;
	}

	/**
	 * The row speaks for a session whose cookie a callback from another site did not
	 * bring.
	 */
	Optional<Session<?>> startedBy(ActiveFlow flow) {
		String id = flow.state().sessionId();
		if (id == null || !flow.state().linking() || !flow.sameBrowser()) {
			return Optional.empty();
		}
		Optional<SessionRow> row = this.sessions.findSnapshot(id).map(SessionRepository.Snapshot::row);
		// An API key or a client's token in the cookie must not buy a lasting way in.
		if (row.filter((found) -> !found.belongsToBrowser()).isPresent()) {
			return Optional.empty();
		}
		Optional<VerifiedSession<?>> current = RequestSession.of(flow.request())
			.flatMap(RequestSession::sessionOrThrow);
		return (current.isPresent() ? current.filter((session) -> session.id().equals(id))
				: row.flatMap(this.issuer::session))
			.map(Function.identity());
	}

	/**
	 * Whether the flow was to add a sign-in method to a session that has since ended, or
	 * that the browser has swapped for another. Going on would make a second account.
	 */
	boolean hasLostItsSession(ActiveFlow flow) {
		return flow.state().linking() && flow.sameBrowser()
				&& Optional.ofNullable(flow.state().sessionId())
					.flatMap(this.sessions::findSnapshot)
					.map((snapshot) -> snapshot.row().belongsToBrowser())
					.orElse(true);
	}

	/** Whether the browser's session began with the same identity as this sign-in. */
	boolean isIdentityOfCurrentSession(SessionRow draft, ActiveFlow flow) {
		StoredIdentity proven = StoredIdentity.of(draft).orElseThrow();
		return replaced(flow).stream()
			.flatMap((id) -> this.sessions.findSnapshot(id).stream())
			.map(SessionRepository.Snapshot::row)
			.filter((row) -> !row.actsForAnotherSubject())
			.flatMap((row) -> StoredIdentity.of(row).stream())
			.anyMatch((held) -> held.provider().equals(proven.provider()) && held.subject().equals(proven.subject()));
	}

	/**
	 * @param confirm sees the session once it is stored, and throws if it must not be
	 * handed out
	 */
	Reply deliver(SessionRequest sessionRequest, SessionRow.Source source, ActiveFlow flow,
			Consumer<SessionRow> beforeIssue, Consumer<SessionRow> confirm) {
		SessionRow.Delivery delivery = (sessionRequest.delivery() != null) ? sessionRequest.delivery() : this.byDefault;
		SessionRow row = this.issuer.draft(sessionRequest.record(), sessionRequest.subject(), sessionRequest.ttl(),
				delivery, source);
		Optional<String> chosen = this.redirects.resolveOrWarn(sessionRequest.target());
		Optional<String> asked = this.redirects.resolve(flow.state().request().redirectTo());
		beforeIssue.accept(row);
		if (delivery == SessionRow.Delivery.TOKEN) {
			String token = this.issuer.token(row);
			this.issuer.save(row);
			confirm.accept(row);
			String url = chosen
				.or(() -> asked.filter(this.redirects::mayReceiveToken)
					.map((target) -> flow.state().request().withFragment(target)))
				.orElseGet(this.redirects::defaultUrl);
			return new Reply.Redirect(Urls.withQuery(url, "token", token));
		}
		this.cookies.startIf(row, () -> {
			confirm.accept(row);
			return true;
		}, replaced(flow), flow.response());
		return onward(chosen, flow);
	}

	/** A step-up's session takes over only from one that still stands. */
	Reply deliverHeir(PendingSignInState heir, ActiveFlow flow) {
		String old = heir.options().replaces();
		String lender = Optional.ofNullable(heir.draft().ancestry()).map(SessionRow.Ancestry::borrowedId).orElse(null);
		BooleanSupplier stands = () -> (lender == null || this.sessions.findSnapshot(lender).isPresent())
				&& (old == null || this.sessions.revoke(old, SessionRevokedEvent.Reason.REPLACED));
		if (!this.cookies.startIf(heir.draft(), stands, replaced(flow), flow.response())) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The session ended while its successor waited at a gate");
		}
		return onward(Optional.empty(), flow);
	}

	private Set<String> replaced(ActiveFlow flow) {
		Set<String> replaced = this.cookies.cookieSessionIds(flow.request());
		if (flow.sameBrowser() && flow.state().sessionId() != null) {
			replaced.add(flow.state().sessionId());
		}
		return replaced;
	}

	private Reply onward(Optional<String> chosen, ActiveFlow flow) {
		Optional<String> asked = this.redirects.resolve(flow.state().request().redirectTo());
		String url = chosen.or(() -> asked.map((target) -> flow.state().request().withFragment(target)))
			.orElseGet(this.redirects::defaultUrl);
		// A Strict cookie is withheld for the rest of a redirect chain that began on
		// another site.
		boolean strict = this.cookies.cookie().sameSite().equals("Strict");
		return (strict && !flow.posted()) ? Reply.page("continue").with("target", url) : new Reply.Redirect(url);
	}

}
