package dev.authstarter.client.internal;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.client.ClientSignIn;
import dev.authstarter.client.ClientSignInHandler;
import dev.authstarter.client.ClientSignInResult;
import dev.authstarter.client.IssuerRefusedException;
import dev.authstarter.client.IssuerTokens;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.Session;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.step.FlowFailures;
import jakarta.servlet.http.HttpServletRequest;

/** Takes a browser back from the issuer. */
public final class ClientCallback {

	/** For an application that has no handler, and so links nothing. */
	public static final ClientSignInHandler ACCEPT = (signIn) -> ClientSignInResult.accept();

	/** Marks a callback that our own page has requested again. */
	private static final String BOUNCED = "auth_bounced";

	private final ClientSettings settings;

	private final Site site;

	private final PendingSignIns pending;

	private final RemoteIssuer issuer;

	private final TokenCookies cookies;

	private final ClientCookieSessions sessions;

	private final RedirectTargets redirects;

	private final ClientSignInHandler handler;

	private final SharedCallbacks shared;

	public ClientCallback(ClientSettings settings, Site site, PendingSignIns pending, RemoteIssuer issuer,
			TokenCookies cookies, ClientCookieSessions sessions, RedirectTargets redirects,
			ClientSignInHandler handler) {
		this.settings = settings;
		this.site = site;
		this.pending = pending;
		this.issuer = issuer;
		this.cookies = cookies;
		this.sessions = sessions;
		this.redirects = redirects;
		this.handler = handler;
		this.shared = new SharedCallbacks(pending.clock());
	}

	boolean canLink() {
		return !ACCEPT.equals(this.handler);
	}

	String url() {
		return this.site.route("/callback");
	}

	Reply serve(Visit visit) {
		Map<String, String> fields = Requests.fields(visit.request());
		// Strict cookies are withheld for the rest of a redirect chain that began on
		// another site.
		if (this.cookies.strict() && fields.put(BOUNCED, "true") == null) {
			return Reply.page("continue").with("target", Urls.withQuery(url(), fields));
		}
		Optional<PendingSignIns.Pending> found = this.pending.answered(visit.request());
		if (found.isEmpty()) {
			return withoutSignIn(visit);
		}
		PendingSignIns.Pending begun = found.get();
		Reply reply = decide(begun, visit);
		if (begun.hasStarter() && reply instanceof Reply.View page && page.status() == 503) {
			// Its cookie stays, since a plain new start would link nothing.
			return page.with("retry", Urls.withQuery(this.site.signInUrl(), "flow", begun.id()));
		}
		begun.cookie().slot().clear(visit.response());
		return (reply instanceof Reply.View page)
				? page.with("retry", Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER, begun.target()))
				: reply;
	}

	/**
	 * Back leads here once the sign-in is over, which is no error for somebody who is
	 * signed in.
	 */
	private Reply withoutSignIn(Visit visit) {
		HttpServletRequest request = visit.request();
		CookieSessions.Reading current = this.sessions.read(request, true);
		Optional.ofNullable(current.update()).ifPresent((update) -> update.accept(visit.response()));
		if (current.session() != null && Requests.isNavigation(request) && !this.pending.hasLinking(request)) {
			return this.shared.redirectOf(visit).orElseGet(() -> new Reply.Redirect(this.redirects.defaultUrl()));
		}
		return FlowFailures.page(this.pending.noMatch(request), null).with("retry", this.site.signInUrl());
	}

	private Reply decide(PendingSignIns.Pending begun, Visit visit) {
		try {
			this.pending.refuseExpired(begun);
			return issuersError(visit.request())
				.orElseGet(() -> this.shared.once(begun, visit, () -> finish(begun, visit)));
		}
		catch (IssuerRefusedException ex) {
			return FlowFailures.page(new SignInException(ErrorCodes.PROVIDER_ERROR, String.valueOf(ex.getMessage())),
					null);
		}
		catch (RuntimeException ex) {
			return FlowFailures.page(ex, null);
		}
	}

	/** RFC 9207 §2.4. OpenAuth neither sends nor advertises the parameter. */
	private void checkIss(HttpServletRequest request) {
		Optional<String> named = Requests.field(request, "iss");
		if (named.isEmpty() && this.issuer.metadata().sendsIss()) {
			throw new SignInException(ErrorCodes.PROVIDER_ERROR,
					"The answer has no iss, although the issuer always sends one");
		}
		if (named.isPresent() && !named.get().equals(this.settings.issuer())) {
			throw new SignInException(ErrorCodes.PROVIDER_ERROR,
					"The answer is from " + named.get() + ", which is not auth.client.issuer");
		}
	}

	private Optional<Reply> issuersError(HttpServletRequest request) {
		checkIss(request);
		return Requests.field(request, "error").map((error) -> {
			String description = Requests.field(request, "error_description").orElse("");
			String code = (error.equals(ErrorCodes.ACCESS_DENIED) || error.equals(ErrorCodes.UNAVAILABLE)) ? error
					: ErrorCodes.PROVIDER_ERROR;
			Reply.View page = FlowFailures
				.page(new SignInException(code, "The issuer answered " + error + ": " + description), null);
			// A sentence, or a message key, is the reason that the issuer's handler gave.
			return (code.equals(ErrorCodes.ACCESS_DENIED) && !description.matches("[a-z_]*"))
					? page.with("reason", description) : page;
		});
	}

	private Reply finish(PendingSignIns.Pending begun, Visit visit) {
		HttpServletRequest request = visit.request();
		String code = Requests.field(request, "code")
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_REQUEST, "The callback has no code"));
		IssuerTokens tokens = exchange(code, begun);
		CookieSessions.Reading current = CookieSessions.Reading.NONE;
		boolean accepted = false;
		try {
			Session<?> session = this.issuer.verify(tokens.accessToken());
			this.cookies.checkSize(tokens, session);
			current = begun.hasStarter() ? this.sessions.readAtIssuer(request) : this.sessions.read(request, true);
			Optional<Session<?>> held = Optional.ofNullable(current.session());
			ClientSignInResult result = Objects.requireNonNull(
					this.handler.handle(new Returned(session, held, held.filter(begun::wasStartedBy), request)),
					"The ClientSignInHandler returned null");
			accepted = result instanceof Decision.Proceeding proceeding && proceeding.accepts();
			return answer((Decision) result, begun, accepted || held.isPresent());
		}
		finally {
			if (accepted) {
				this.sessions.start(tokens, request, visit.response());
			}
			else {
				this.sessions.revoke(tokens.refreshToken().orElse(tokens.accessToken()));
				Optional.ofNullable(current.update()).ifPresent((update) -> update.accept(visit.response()));
			}
		}
	}

	private IssuerTokens exchange(String code, PendingSignIns.Pending begun) {
		try {
			return this.issuer.exchange(code, url(), begun.verifier());
		}
		catch (IssuerRefusedException ex) {
			throw new SignInException("invalid_grant", "The code was refused: " + ex.getMessage());
		}
	}

	private Reply answer(Decision decision, PendingSignIns.Pending begun, boolean signedIn) {
		if (!(decision instanceof Decision.Proceeding proceeding)) {
			return Reply.error(ErrorCodes.REJECTED).with("reason", ((Decision.Rejected) decision).reason());
		}
		Optional<String> chosen = this.redirects.resolveHandlers(proceeding.target());
		// Without a session, the page that was asked for would only start the next
		// sign-in.
		return chosen
			.or(() -> signedIn ? Optional.of(this.redirects.resolveOrDefault(begun.target())) : Optional.empty())
			.<Reply>map(Reply.Redirect::new)
			.orElseGet(() -> Reply.error(ErrorCodes.REJECTED));
	}

	private record Returned(Session<?> session, Optional<Session<?>> current, Optional<Session<?>> startedBy,
			HttpServletRequest request) implements ClientSignIn {
	}

}
