package dev.authstarter.web.internal.reauthentication;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.flow.Errand;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.Reauthentication;
import dev.authstarter.signin.internal.step.Chooser;
import dev.authstarter.web.internal.security.StepUps;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;

/**
 * Asks the holder of a session to confirm who they are. It stands in for the chooser, and
 * its flow takes a sign-in to that account alone.
 */
public final class ReauthenticationPage {

	private static final Pattern REASON = Pattern.compile("[a-z-]{1,32}");

	private final FlowCookies cookies;

	private final OfferedMethods methods;

	private final SessionRows rows;

	private final SessionCodec codec;

	private final RedirectTargets redirects;

	private final Site site;

	public ReauthenticationPage(FlowCookies cookies, OfferedMethods methods, SessionRows rows, SessionCodec codec,
			RedirectTargets redirects, Site site) {
		this.cookies = cookies;
		this.methods = methods;
		this.rows = rows;
		this.codec = codec;
		this.redirects = redirects;
		this.site = site;
	}

	/** Empty if this request to the sign-in route is for a plain sign-in. */
	public Optional<Reply> serve(Visit visit, RequestSession found) {
		HttpServletRequest request = visit.request();
		FlowCookies.Jar jar = this.cookies.open(request, visit.response());
		Optional<String> named = Requests.field(request, "flow");
		if (named.isPresent()) {
			return jar.named(named.get())
				.filter((flow) -> flow.reauthentication() != null && flow.gateUrl(this.site).isEmpty())
				.map((flow) -> goOn(flow, accountOf(found), jar, request));
		}
		return Requests.field(request, Reauthentication.REASON_PARAMETER)
			.filter(REASON.asMatchPredicate())
			.flatMap((reason) -> accountOf(found).map((account) -> begin(account, reason, jar, request)));
	}

	private Optional<SessionAccount> accountOf(RequestSession found) {
		return (found.bearer() ? Optional.<VerifiedSession<?>>empty() : found.decided())
			.map((session) -> SessionAccount.of(session, this.rows.find(session.id()).map(SessionRows.Stored::row),
					this.codec));
	}

	private Reply begin(SessionAccount account, String reason, FlowCookies.Jar jar, HttpServletRequest request) {
		KeptIdentity identity = account.identity();
		String digest = (identity != null && this.codec.isHash(account.subject()))
				? Reauthentication.digestOf(identity.provider(), identity.subject()) : null;
		List<Provider> offered = this.methods.of(account);
		Map<String, String> parameters = FlowParameters.extra(request);
		parameters.put("prompt", "login");
		account.address().ifPresent((address) -> parameters.put("login_hint", address));
		FlowState flow = FlowState.create(null);
		Errand errand = flow.errand()
			.endingAt(this.redirects.askedFor(request), request)
			.with(FlowParameters.merged(flow, parameters))
			.with(new Reauthentication(account.subject(), digest, reason, offered.stream().map(Provider::name).toList(),
					cancelTarget(request).orElse(null)));
		return show(flow.with(errand), account, offered, jar, request);
	}

	/**
	 * Otherwise the page that led here, which a browser names across redirects. One of the
	 * sign-in pages would lead here again.
	 */
	private Optional<String> cancelTarget(HttpServletRequest request) {
		return Requests.field(request, Reauthentication.CANCEL_PARAMETER)
			.or(() -> Optional.ofNullable(request.getHeader(HttpHeaders.REFERER))
				.filter((page) -> !page.startsWith(this.site.signInUrl() + "?") && !page.contains("flow=")
						&& !page.startsWith(this.site.route(StepUps.RETURN_ROUTE))))
			// It shares the flow's cookie with the target.
			.filter((page) -> page.length() <= RedirectTargets.MAX_LENGTH / 5)
			.flatMap(this.redirects::resolve);
	}

	private Reply goOn(FlowState flow, Optional<SessionAccount> current, FlowCookies.Jar jar,
			HttpServletRequest request) {
		Reauthentication expected = Objects.requireNonNull(flow.reauthentication());
		String action = Requests.field(request, "action").orElse("");
		Optional<SessionAccount> account = current.filter((found) -> found.subject().equals(expected.subject()));
		if (account.isPresent() && !action.equals(Reauthentication.CANCEL) && !action.equals(Reauthentication.SWITCH)) {
			return show(flow.choosing(null), account.get(), this.methods.of(account.get()), jar, request);
		}
		jar.remove(flow);
		if (action.equals(Reauthentication.SWITCH)) {
			return new Reply.Redirect(Urls.withQuery(this.site.signInUrl(), "prompt", "select_account"));
		}
		return new Reply.Redirect(this.redirects.resolveOrDefault(account.isPresent() ? expected.cancelTo() : null));
	}

	private Reply show(FlowState flow, SessionAccount account, List<Provider> offered, FlowCookies.Jar jar,
			HttpServletRequest request) {
		flow.chooseLanguage(request);
		jar.save(flow);
		return Chooser.page("reauthenticate", flow, offered, this.site, request)
			.with("purpose", flow.purpose())
			.with("accountName", account.name())
			.with("switched", account.switched())
			.with("why", Objects.requireNonNull(flow.reauthentication()).reason())
			.with("switchUrl", Reauthentication.url(this.site, flow, Reauthentication.SWITCH))
			.with("cancelUrl", Reauthentication.url(this.site, flow, Reauthentication.CANCEL));
	}

}
