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
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.row.SessionIssuer;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Admission;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ActiveFlow;

/**
 * Hands a new session to the browser that signed in, as a cookie or as {@code ?token=}.
 */
public final class SessionDelivery {

	private final SessionIssuer issuer;

	private final SessionRows rows;

	private final OwnCookieSessions cookies;

	private final RedirectTargets redirects;

	private final SessionRow.Delivery byDefault;

	public SessionDelivery(SessionIssuer issuer, SessionRows rows, OwnCookieSessions cookies, RedirectTargets redirects,
			SessionRow.Delivery byDefault) {
		this.issuer = issuer;
		this.rows = rows;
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
		Optional<SessionRow> row = this.rows.find(id).map(SessionRows.Stored::row);
		// An API key or a client's token in the cookie must not buy a lasting way in.
		if (row.filter((found) -> !found.belongsToBrowser()).isPresent()) {
			return Optional.empty();
		}
		Optional<VerifiedSession<?>> current = RequestSession.of(flow.request()).flatMap(RequestSession::decided);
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
					.flatMap(this.rows::find)
					.map((stored) -> stored.row().belongsToBrowser())
					.orElse(true);
	}

	/** Whether the browser's session began with the same identity as this sign-in. */
	boolean isIdentityOfCurrentSession(SessionRow draft, ActiveFlow flow) {
		KeptIdentity proven = KeptIdentity.of(draft).orElseThrow();
		return replaced(flow).stream()
			.flatMap((id) -> this.rows.find(id).stream())
			.map(SessionRows.Stored::row)
			.filter((row) -> !row.actsForAnotherSubject())
			.flatMap((row) -> KeptIdentity.of(row).stream())
			.anyMatch((held) -> held.provider().equals(proven.provider()) && held.subject().equals(proven.subject()));
	}

	/**
	 * @param confirm sees the session once it is stored, and throws if it must not be
	 * handed out
	 */
	Reply deliver(Admission admission, SessionRow.Source source, ActiveFlow flow, Consumer<SessionRow> beforeIssue,
			Consumer<SessionRow> confirm) {
		SessionRow.Delivery delivery = (admission.delivery() != null) ? admission.delivery() : this.byDefault;
		SessionRow row = this.issuer.draft(admission.record(), admission.subject(), admission.ttl(), delivery, source);
		Optional<String> chosen = this.redirects.resolveHandlers(admission.target());
		Optional<String> asked = this.redirects.resolve(flow.state().errand().redirectTo());
		beforeIssue.accept(row);
		if (delivery == SessionRow.Delivery.TOKEN) {
			String token = this.issuer.token(row);
			this.issuer.save(row);
			confirm.accept(row);
			String url = chosen
				.or(() -> asked.filter(this.redirects::takesToken)
					.map((target) -> flow.state().errand().withFragment(target)))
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
	Reply deliverHeir(Candidate heir, ActiveFlow flow) {
		String old = heir.terms().replaces();
		String lender = Optional.ofNullable(heir.draft().ancestry()).map(SessionRow.Ancestry::borrowedId).orElse(null);
		BooleanSupplier stands = () -> (lender == null || this.rows.find(lender).isPresent())
				&& (old == null || this.rows.revoke(old, SessionRevokedEvent.Reason.REPLACED));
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
		Optional<String> asked = this.redirects.resolve(flow.state().errand().redirectTo());
		String url = chosen.or(() -> asked.map((target) -> flow.state().errand().withFragment(target)))
			.orElseGet(this.redirects::defaultUrl);
		// A Strict cookie is withheld for the rest of a redirect chain that began on
		// another site.
		boolean strict = this.cookies.cookie().sameSite().equals("Strict");
		return (strict && !flow.posted()) ? Reply.page("continue").with("target", url) : new Reply.Redirect(url);
	}

}
