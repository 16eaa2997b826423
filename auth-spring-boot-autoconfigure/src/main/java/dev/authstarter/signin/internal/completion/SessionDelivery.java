package dev.authstarter.signin.internal.completion;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionLineages;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.flow.FlowRequest;

/**
 * Delivers a new session as a cookie, as {@code ?token=}, or to the OAuth client that
 * began the flow.
 */
public final class SessionDelivery {

	private final SessionIssuer issuer;

	private final SessionRevoker revoker;

	private final LocalCookieSessions cookies;

	private final RedirectTargets redirects;

	private final Supplier<ClientFlowHandler> clients;

	private final SessionRow.Delivery byDefault;

	public SessionDelivery(SessionIssuer issuer, SessionRevoker revoker, LocalCookieSessions cookies,
			RedirectTargets redirects, Supplier<ClientFlowHandler> clients, SessionRow.Delivery byDefault) {
		this.issuer = issuer;
		this.revoker = revoker;
		this.cookies = cookies;
		this.redirects = redirects;
		this.clients = clients;
		this.byDefault = byDefault;
	}

	/**
	 * Stores the session and builds the response.
	 * @param confirm called once the session is stored; it throws to stop delivery. A
	 * store that cannot confirm may not revoke either, so nobody gets a token before this
	 */
	Reply deliver(PendingSignInState pending, SessionRow.Source source, ActiveFlow flow,
			Consumer<SessionRow> beforeIssue, Consumer<SessionRow> confirm) {
		SessionRequest request = sessionRequest(pending);
		Map<String, String> client = flow.state().client();
		if (client == null) {
			return deliverToBrowser(request, source, flow, beforeIssue, confirm);
		}
		List<SessionRow> issued = new ArrayList<>(1);
		Reply reply = this.clients.get().onSuccess(client, request, source, beforeIssue.andThen(issued::add));
		for (SessionRow row : issued) {
			confirm.accept(row);
			this.clients.get().onSessionConfirmed(client, row);
		}
		return (reply instanceof Reply.Redirect redirect)
				? new Reply.Redirect(flow.state().request().withFragment(redirect.url())) : reply;
	}

	private SessionRequest sessionRequest(PendingSignInState pending) {
		Object record = this.issuer.session(pending.draft())
			.orElseThrow(() -> new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The pending sign-in's session record no longer matches its @SessionType"))
			.properties();
		PendingSignInState.SessionOptions options = pending.options();
		return new SessionRequest(record, pending.subject(), options.ttl(), options.refreshTtl(), options.target(),
				options.delivery(), false);
	}

	private Reply deliverToBrowser(SessionRequest request, SessionRow.Source source, ActiveFlow flow,
			Consumer<SessionRow> beforeIssue, Consumer<SessionRow> confirm) {
		SessionRow.Delivery delivery = Objects.requireNonNullElse(request.delivery(), this.byDefault);
		Set<String> replacedIds = replacedSessionIds(flow);
		SessionRow row = this.issuer.asSuccessor(
				this.issuer.draft(request.record(), request.subject(), request.ttl(), delivery, source), replacedIds);
		Optional<String> handlerTarget = this.redirects.resolveOrWarn(request.target());
		beforeIssue.accept(row);
		if (delivery == SessionRow.Delivery.TOKEN) {
			String token = this.issuer.token(row);
			this.issuer.save(row);
			confirm.accept(row);
			return new Reply.Redirect(Urls.withQuery(
					handlerTarget.orElseGet(() -> requestedTarget(flow, this.redirects::mayReceiveToken)), "token",
					token));
		}
		this.cookies.startIf(row, () -> {
			confirm.accept(row);
			this.revoker.revokePredecessor(row, replacedIds);
			return true;
		}, replacedIds, flow.response());
		HttpSessionBinding.of(flow.request()).signedIn(row.subject(), flow.request(), flow.response());
		return redirect(handlerTarget.orElseGet(() -> requestedTarget(flow, (url) -> true)), flow);
	}

	/** A step-up replaces only a session that is still active. */
	Reply deliverReplacement(PendingSignInState pending, ActiveFlow flow, Consumer<SessionRow> afterIssue) {
		SessionRow row = SessionLineages.asSuccessor(pending.draft(), pending.options().replaces());
		BooleanSupplier active = () -> this.revoker.revokeReplaced(row, pending.options().replaces());
		if (!this.cookies.startIf(row, active, replacedSessionIds(flow), flow.response())) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The session expired or was revoked while the sign-in that replaces it was pending");
		}
		afterIssue.accept(row);
		HttpSessionBinding.of(flow.request()).signedIn(pending.draft().subject(), flow.request(), flow.response());
		return redirect(requestedTarget(flow, (url) -> true), flow);
	}

	/** The sessions of this browser that the sign-in takes the place of. */
	Set<String> replacedSessionIds(ActiveFlow flow) {
		Set<String> ids = this.cookies.cookieSessionIds(flow.request());
		if (flow.sameBrowser() && flow.state().sessionId() != null) {
			ids.add(flow.state().sessionId());
		}
		return ids;
	}

	private String requestedTarget(ActiveFlow flow, Predicate<String> allowed) {
		FlowRequest request = flow.state().request();
		return this.redirects.resolve(request.redirectTo())
			.filter(allowed)
			.map(request::withFragment)
			.orElseGet(this.redirects::defaultUrl);
	}

	/**
	 * Browsers withhold a Strict cookie for the rest of a redirect chain that began on
	 * another site.
	 */
	private Reply redirect(String url, ActiveFlow flow) {
		boolean strict = this.cookies.cookie().sameSite().equals("Strict");
		return (strict && !flow.posted()) ? Reply.page("continue").with("target", url) : new Reply.Redirect(url);
	}

}
