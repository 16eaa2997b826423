package dev.authstarter.issuer.internal.authorize;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.internal.OAuthException;
import dev.authstarter.issuer.internal.OAuthParameters;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.sso.NativeAppGate;
import dev.authstarter.issuer.internal.sso.RememberedSignIns;
import dev.authstarter.issuer.internal.sso.SignInCookie;
import dev.authstarter.issuer.internal.sso.UiLocales;
import dev.authstarter.issuer.internal.token.IdTokenHints;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.completion.PageRequiredException;
import dev.authstarter.signin.internal.completion.Recollection;
import dev.authstarter.signin.internal.flow.ClientFlows;
import dev.authstarter.signin.internal.step.Chooser;
import dev.authstarter.signin.internal.step.RecallSteps;
import dev.authstarter.signin.internal.step.Shortcut;
import dev.authstarter.web.internal.route.Callers;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * Decides whether the browser's remembered sign-in answers a request, or a new one must.
 */
@Controller
@Callers(Callers.Scripts.NONE)
public final class SingleSignOn implements Shortcut {

	private static final String SELECT = "/select-account";

	/**
	 * In a request that waits for the person's choice: the sign-in that they were shown.
	 */
	private static final String OFFERED = "offered";

	/** With any of these, the application's own sign-in is asked for as such. */
	private static final List<String> DELIBERATE = List.of("flow", "prompt", "provider", "login_hint", "max_age");

	private final RememberedSignIns signIns;

	private final SignInCookie cookie;

	private final RecallSteps steps;

	private final Chooser chooser;

	private final UiLocales locales;

	private final IdTokenHints hints;

	private final Site site;

	private final Clock clock;

	public SingleSignOn(RememberedSignIns signIns, SignInCookie cookie, RecallSteps steps, Chooser chooser,
			UiLocales locales, IdTokenHints hints, Site site, Clock clock) {
		this.signIns = signIns;
		this.cookie = cookie;
		this.steps = steps;
		this.chooser = chooser;
		this.locales = locales;
		this.hints = hints;
		this.site = site;
		this.clock = clock;
	}

	Optional<Reply> fetchCookie(Visit visit) {
		return this.cookie.fetch(this.site.route("/authorize"), visit);
	}

	Reply authorize(Client client, Grant checked, OAuthParameters parameters, Map<String, String> given, Visit visit) {
		SignInWishes wishes = SignInWishes.of(parameters, visit.request());
		Grant grant = wishes.into(checked)
			.with(ClientFlows.SUBJECT,
					parameters.get("id_token_hint").map((token) -> subject(token, client)).orElse(null))
			.with(ClientFlows.LANGUAGE, this.locales.choose(parameters).orElse(null));
		Map<String, String> extra = wishes.forProviders(given);
		boolean nativeApp = NativeAppGate.appliesAt(this.site) && isNativeApp(client, grant);
		Optional<Reply> recalled = Optional.of(visit.request())
			.filter((request) -> client.listing() != null && !request.getMethod().equals("HEAD"))
			.flatMap(this.signIns::find)
			.filter((earlier) -> wishes.accept(earlier, this.clock.instant()))
			.flatMap((earlier) -> {
				if (nativeApp && wishes.silent()) {
					throw new OAuthException("interaction_required",
							"The person must confirm a public client whose redirect URI is on their device");
				}
				return (wishes.asksFirst() || nativeApp)
						? Optional.of(offer(earlier, client, grant, extra, visit).with("nativeApp", nativeApp))
						: recall(earlier, wishes.silent(), grant, extra, visit);
			});
		if (recalled.isEmpty() && wishes.silent()) {
			throw new OAuthException("login_required", "No remembered sign-in fits this request");
		}
		return recalled.orElseGet(() -> this.chooser.showForClient(visit, grant.values(), extra));
	}

	/** Whether any program on the person's device could have made this request. */
	public static boolean isNativeApp(Client client, Grant asked) {
		return !client.confidential() && Asking.returnsToTheDevice(asked);
	}

	private String subject(String token, Client client) {
		return this.hints.subject(token, client.id())
			.orElseThrow(() -> OAuthException.invalidRequest("id_token_hint is no ID token that this client got here"));
	}

	private Optional<Reply> recall(Recollection earlier, boolean silent, Grant grant, Map<String, String> extra,
			Visit visit) {
		try {
			return this.steps.forClient(earlier, silent, visit, grant.values(), extra);
		}
		catch (PageRequiredException ex) {
			throw new OAuthException(ex.code(), "The person must see a page first");
		}
	}

	private Reply.View offer(Recollection earlier, Client client, Grant grant, Map<String, String> extra, Visit visit) {
		String flow = this.steps.await(visit, grant.with(OFFERED, earlier.key()).values(), extra);

		return Reply.page("select-account")
			.with("flow", flow)
			.with("action", this.site.route(SELECT))
			.with("client", client.name())
			.with("account", earlier.identity().label())
			.with("otherUrl", Urls.withQuery(this.site.signInUrl(), "flow", flow));
	}

	/**
	 * Only a flow that was offered this very sign-in can take it, and only while it is
	 * recent enough.
	 */
	@RequestMapping(path = SELECT, method = { RequestMethod.GET, RequestMethod.POST })
	Reply select(Visit visit) {
		return this.steps.resume(SELECT, visit,
				(asked) -> this.signIns.find(visit.request())
					.filter((earlier) -> earlier.key().equals(asked.get(OFFERED)) && SignInWishes.isRecent(earlier,
							Optional.ofNullable(asked.get(ClientFlows.MAX_AGE)).map(Long::valueOf).orElse(null),
							this.clock.instant())));
	}

	@Override
	public Optional<Reply> take(Visit visit) {
		return Optional.of(visit.request())
			.filter((request) -> DELIBERATE.stream().allMatch((name) -> Requests.field(request, name).isEmpty()))
			.flatMap(this.signIns::find)
			.flatMap((earlier) -> this.steps.forApplication(earlier, visit));
	}

}
