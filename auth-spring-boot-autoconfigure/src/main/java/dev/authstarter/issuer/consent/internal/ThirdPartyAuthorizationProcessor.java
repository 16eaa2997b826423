package dev.authstarter.issuer.consent.internal;

import java.time.Clock;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.issuer.internal.authorize.AuthorizationResponses;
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
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.web.internal.route.FlowPreconditions;

/** Begins a third party's flow, once its request has been checked. */
public final class ThirdPartyAuthorizationProcessor {

	private final ExistingSignInResolver earlier;

	private final ProviderChooser chooser;

	private final Optional<UiLocalesResolver> locales;

	private final IdTokenHintReader hints;

	private final IpRateLimiter limits;

	private final Clock clock;

	public ThirdPartyAuthorizationProcessor(ExistingSignInResolver earlier, ProviderChooser chooser,
			Optional<UiLocalesResolver> locales, IdTokenHintReader hints, IpRateLimiter limits, Clock clock) {
		this.hints = hints;
		this.limits = limits;
		this.earlier = earlier;
		this.chooser = chooser;
		this.locales = locales;
		this.clock = clock;
	}

	public Reply authorize(Client client, Grant checked, OAuthParameters parameters, Map<String, String> given,
			RouteRequest routeRequest) {
		if (routeRequest.request().getMethod().equals("HEAD")) {
			return FlowPreconditions.headResponse();
		}
		// With no proof to give, each request would otherwise be a free write to the
		// store.
		this.limits.request(routeRequest.request());
		OidcPromptParameters prompt = OidcPromptParameters.of(parameters, routeRequest.request());
		Grant grant = prompt.applyTo(ConsentAttributes.addTo(client, checked))
			// One that has registered anew may send the hint of its earlier id.
			.with(AuthorizationResponses.PAIRWISE_SUBJECT,
					parameters.get("id_token_hint")
						.flatMap((token) -> this.hints.subject(token, client.id()))
						.orElse(null))
			.with(ClientFlowHandler.LANGUAGE, this.locales.flatMap((all) -> all.resolve(parameters)).orElse(null))
			.flag(ConsentAttributes.FORCE_PROMPT, prompt.requiresConfirmation()
					|| (!client.isConfidential() && ConsentAttributes.hasNativeRedirectUri(checked)));
		Map<String, String> extra = prompt.providerParameters(given);
		try {
			Optional<Reply> recalled = this.earlier
				.authorize(grant,
						(signIn) -> prompt.accepts(signIn, this.clock.instant())
								&& !prompt.prompts().contains("select_account"),
						prompt.isSilent(), extra, routeRequest);
			if (recalled.isEmpty() && prompt.isSilent()) {
				throw new OAuthException("login_required", "Nobody is signed in who fits this request");
			}
			return recalled.orElseGet(() -> this.chooser.showForClient(routeRequest, grant.values(), extra));
		}
		catch (PageRequiredException ex) {
			throw new OAuthException(ex.code(), "The person must see a page first");
		}
	}

}
