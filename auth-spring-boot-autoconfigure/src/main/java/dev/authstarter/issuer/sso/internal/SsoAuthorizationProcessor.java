package dev.authstarter.issuer.sso.internal;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.consent.internal.ConsentAttributes;
import dev.authstarter.issuer.internal.authorize.OidcPromptParameters;
import dev.authstarter.issuer.internal.authorize.UiLocalesResolver;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.issuer.internal.token.IdTokenHintReader;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.completion.PageRequiredException;
import dev.authstarter.signin.internal.completion.PreviousAuthentication;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.handler.PreviousAuthenticationHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.handler.SilentSignIn;
import dev.authstarter.web.internal.route.RouteOptions;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * Decides whether the browser's remembered sign-in answers a request, or a new one must.
 */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
public final class SsoAuthorizationProcessor implements SilentSignIn {

	private static final String SELECT = "/select-account";

	/**
	 * In a request that waits for the person's choice: the sign-in that they were shown.
	 */
	private static final String OFFERED = "offered";

	/** With any of these, the application's own sign-in is asked for as such. */
	private static final List<String> EXPLICIT_SIGN_IN_PARAMETERS = List.of("flow", "prompt", "provider", "login_hint",
			"max_age");

	private final SsoSessionRepository signIns;

	private final SsoCookie cookie;

	private final PreviousAuthenticationHandler previousAuthentications;

	private final ProviderChooser chooser;

	private final UiLocalesResolver locales;

	private final IdTokenHintReader hints;

	private final Site site;

	private final Clock clock;

	public SsoAuthorizationProcessor(SsoSessionRepository signIns, SsoCookie cookie,
			PreviousAuthenticationHandler previousAuthentications, ProviderChooser chooser, UiLocalesResolver locales,
			IdTokenHintReader hints, Site site, Clock clock) {
		this.signIns = signIns;
		this.cookie = cookie;
		this.previousAuthentications = previousAuthentications;
		this.chooser = chooser;
		this.locales = locales;
		this.hints = hints;
		this.site = site;
		this.clock = clock;
	}

	public Optional<Reply> fetchCookie(RouteRequest routeRequest) {
		return this.cookie.redirectIfWithheld(this.site.route("/authorize"), routeRequest);
	}

	public Reply authorize(Client client, Grant checked, OAuthParameters parameters, Map<String, String> given,
			RouteRequest routeRequest) {
		OidcPromptParameters prompt = OidcPromptParameters.of(parameters, routeRequest.request());
		Grant grant = prompt.applyTo(checked)
			.with(ClientFlowHandler.SUBJECT,
					parameters.get("id_token_hint").map((token) -> subject(token, client)).orElse(null))
			.with(ClientFlowHandler.LANGUAGE, this.locales.resolve(parameters).orElse(null));
		Map<String, String> extra = prompt.providerParameters(given);
		boolean nativeApp = NativeAppConfirmationStep.isEnabledFor(this.site) && isNativeApp(client, grant);
		Optional<Reply> recalled = Optional.of(routeRequest.request())
			.filter((request) -> client.listing() != null && !request.getMethod().equals("HEAD"))
			.flatMap(this.signIns::find)
			.filter((earlier) -> prompt.accepts(earlier, this.clock.instant()))
			.flatMap((earlier) -> {
				if (nativeApp && prompt.isSilent()) {
					throw new OAuthException("interaction_required",
							"The person must confirm a public client whose redirect URI is on their device");
				}
				return (prompt.requiresConfirmation() || nativeApp)
						? Optional.of(accountSelectionPage(earlier, client, grant, extra, routeRequest)
							.with("nativeApp", nativeApp))
						: recall(earlier, prompt.isSilent(), grant, extra, routeRequest);
			});
		if (recalled.isEmpty() && prompt.isSilent()) {
			throw new OAuthException("login_required", "No remembered sign-in fits this request");
		}
		return recalled.orElseGet(() -> this.chooser.showForClient(routeRequest, grant.values(), extra));
	}

	/** Whether any program on the person's device could have made this request. */
	public static boolean isNativeApp(Client client, Grant asked) {
		return !client.isConfidential() && ConsentAttributes.hasNativeRedirectUri(asked);
	}

	private String subject(String token, Client client) {
		return this.hints.subject(token, client.id())
			.orElseThrow(() -> OAuthException.invalidRequest("id_token_hint is no ID token that this client got here"));
	}

	private Optional<Reply> recall(PreviousAuthentication earlier, boolean silent, Grant grant,
			Map<String, String> extra, RouteRequest routeRequest) {
		try {
			return this.previousAuthentications.forClient(earlier, silent, routeRequest, grant.values(), extra);
		}
		catch (PageRequiredException ex) {
			throw new OAuthException(ex.code(), "The person must see a page first");
		}
	}

	private Reply.View accountSelectionPage(PreviousAuthentication earlier, Client client, Grant grant,
			Map<String, String> extra, RouteRequest routeRequest) {
		String flow = this.previousAuthentications.await(routeRequest, grant.with(OFFERED, earlier.key()).values(),
				extra);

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
	Reply select(RouteRequest routeRequest) {
		return this.previousAuthentications
			.resume(SELECT, routeRequest, (asked) -> this.signIns.find(routeRequest.request())
				.filter((earlier) -> earlier.key().equals(asked.get(OFFERED)) && OidcPromptParameters.isRecent(earlier,
						Optional.ofNullable(asked.get(ClientFlowHandler.MAX_AGE)).map(Long::valueOf).orElse(null),
						this.clock.instant())));
	}

	@Override
	public Optional<Reply> attempt(RouteRequest routeRequest) {
		return Optional.of(routeRequest.request())
			.filter((request) -> EXPLICIT_SIGN_IN_PARAMETERS.stream()
				.allMatch((name) -> Requests.field(request, name).isEmpty()))
			.flatMap(this.signIns::find)
			.flatMap((earlier) -> this.previousAuthentications.forApplication(earlier, routeRequest));
	}

}
