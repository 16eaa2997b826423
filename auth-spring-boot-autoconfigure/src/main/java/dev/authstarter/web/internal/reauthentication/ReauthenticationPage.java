package dev.authstarter.web.internal.reauthentication;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.FlowRequest;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.Reauthentication;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;

/**
 * The page on which a signed-in user re-authenticates. It replaces the chooser, and its
 * flow accepts only a sign-in to the same account.
 */
public final class ReauthenticationPage {

	private static final Pattern REASON = Pattern.compile("[a-z-]{1,32}");

	/** The cancel URL and the redirect target must fit in the flow's cookie together. */
	private static final int MAX_CANCEL_LENGTH = 300;

	private final FlowCookies cookies;

	private final SessionAccountResolver accounts;

	private final ReauthenticationMethods methods;

	private final ProviderChooser chooser;

	private final RedirectTargets redirects;

	private final Site site;

	public ReauthenticationPage(FlowCookies cookies, SessionAccountResolver accounts, ReauthenticationMethods methods,
			ProviderChooser chooser, RedirectTargets redirects, Site site) {
		this.cookies = cookies;
		this.accounts = accounts;
		this.methods = methods;
		this.chooser = chooser;
		this.redirects = redirects;
		this.site = site;
	}

	/** Returns empty if the request is for a plain sign-in. */
	public Optional<Reply> serve(RouteRequest routeRequest, RequestSession found) {
		HttpServletRequest request = routeRequest.request();
		FlowCookies.Jar jar = this.cookies.open(request, routeRequest.response());
		Optional<String> named = Requests.field(request, "flow");
		if (named.isPresent()) {
			return jar.named(named.get())
				.filter((flow) -> flow.stepUrl(this.site).isEmpty())
				.flatMap((flow) -> (flow.client() != null) ? forClient(flow, found, jar, request)
						: Optional.ofNullable(flow.reauthentication())
							.map((expected) -> resume(flow, expected, found, jar, request)));
		}
		return Requests.field(request, Reauthentication.REASON_PARAMETER)
			.filter(REASON.asMatchPredicate())
			.flatMap((reason) -> this.accounts.of(found).map((account) -> begin(account, reason, jar, request)));
	}

	private Reply begin(SessionAccount account, String reason, FlowCookies.Jar jar, HttpServletRequest request) {
		Map<String, String> parameters = FlowParameters.extra(request);
		parameters.put("prompt", "login");
		Optional<String> target = this.redirects.requested(request);
		FlowState fresh = FlowState.create(null);
		// Reuse the flow on a reload, because new flows would evict the pending action
		// from the cookies.
		FlowState flow = jar
			.newest((earlier) -> earlier.reauthentication() != null && earlier.client() == null
					&& earlier.stepUrl(this.site).isEmpty()
					&& Objects.equals(earlier.request().redirectTo(), target.orElse(null)))
			.orElse(fresh);
		FlowRequest flowRequest = fresh.request()
			.withTarget(target, request)
			.with(FlowParameters.merged(fresh, parameters));
		return show(flow.with(flowRequest), account, reason, cancelTarget(request).orElse(null), jar, request);
	}

	/**
	 * Defaults to the referrer, which browsers keep across redirects, unless that is a
	 * sign-in page and would lead back here.
	 */
	private Optional<String> cancelTarget(HttpServletRequest request) {
		return Requests.field(request, Reauthentication.CANCEL_PARAMETER)
			.or(() -> Optional.ofNullable(request.getHeader(HttpHeaders.REFERER))
				.filter((page) -> !page.startsWith(this.site.signInUrl() + "?") && !page.contains("flow=")
						&& !page.startsWith(this.site.route(StepUpService.RETURN_ROUTE))))
			.filter((page) -> page.length() <= MAX_CANCEL_LENGTH)
			.flatMap(this.redirects::resolve);
	}

	private Reply resume(FlowState flow, Reauthentication expected, RequestSession found, FlowCookies.Jar jar,
			HttpServletRequest request) {
		Optional<SessionAccount> account = this.accounts.of(found)
			.filter((current) -> current.subject().equals(expected.subject()));
		if (isAction(Reauthentication.SWITCH, request)) {
			jar.remove(flow);
			return new Reply.Redirect(Urls.withQuery(this.site.signInUrl(), "prompt", "select_account"));
		}
		if (account.isEmpty() || isAction(Reauthentication.CANCEL, request)) {
			jar.remove(flow);
			return new Reply.Redirect(
					this.redirects.resolveOrDefault(account.isPresent() ? expected.cancelTo() : null));
		}
		return show(flow, account.get(), expected.reason(), expected.cancelTo(), jar, request);
	}

	/**
	 * An OAuth client's authorization request survives an account switch, and gets an
	 * error response if the user cancels.
	 */
	private Optional<Reply> forClient(FlowState flow, RequestSession found, FlowCookies.Jar jar,
			HttpServletRequest request) {
		Optional<String> reason = flow.clientReauthenticationReason();
		if ((reason.isEmpty() && flow.reauthentication() == null) || jar.isExpired(flow)) {
			return Optional.empty();
		}
		if (isAction(Reauthentication.CANCEL, request)) {
			return Optional.of(this.chooser.cancel(flow, jar, request));
		}
		if (reason.isPresent() && !isAction(Reauthentication.SWITCH, request)) {
			Optional<SessionAccount> account = this.accounts.of(flow, found);
			if (account.isPresent()) {
				return Optional.of(show(flow, account.get(), reason.get(), null, jar, request));
			}
		}
		if (flow.reauthentication() == null) {
			return Optional.empty();
		}
		Map<String, String> parameters = new LinkedHashMap<>(flow.request().parameters());
		parameters.remove("login_hint");
		parameters.put("prompt", "select_account");
		jar.save(flow.choosing(null).with(flow.request().with(parameters).with((Reauthentication) null)));
		return Optional.of(new Reply.Redirect(Reauthentication.url(this.site, flow, null)));
	}

	private static boolean isAction(String action, HttpServletRequest request) {
		return action.equals(request.getParameter("action"));
	}

	private Reply show(FlowState started, SessionAccount account, String reason, @Nullable String cancelTo,
			FlowCookies.Jar jar, HttpServletRequest request) {
		List<Provider> offered = this.methods.of(account);
		Map<String, String> parameters = new LinkedHashMap<>(started.request().parameters());
		account.address().ifPresent((address) -> parameters.putIfAbsent("login_hint", address));
		StoredIdentity identity = account.identity();
		String digest = (identity != null && (started.client() != null || !this.accounts.hasStableSubject(account)))
				? Reauthentication.digestOf(identity.provider(), identity.subject()) : null;
		FlowState flow = started.choosing(null)
			.with(started.request()
				.with(parameters)
				.with(new Reauthentication(account.subject(), digest, reason,
						offered.stream().map(Provider::name).toList(), cancelTo)));
		flow.chooseLanguage(request);
		jar.save(flow);
		Reply.View page = ProviderChooser.page("reauthenticate", flow, offered, this.site, request);
		if (offered.isEmpty() || this.methods.lacksOwnMethod(account)) {
			page = page.with("signOutUrl", this.site.route("/logout"));
		}
		return Reauthentication.withCancelAndSwitchLinks(page, this.site, flow)
			.with("purpose", flow.purpose())
			.with("accountName", account.name())
			.with("switched", account.switched())
			.with("why", reason);
	}

}
