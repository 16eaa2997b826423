package dev.authstarter.issuer.internal.authorize;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

import com.nimbusds.oauth2.sdk.AuthorizationRequest;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.ResponseMode;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.consent.internal.ThirdPartyAuthorizationProcessor;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.protocol.IssuerSettings;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.issuer.internal.protocol.RedirectUris;
import dev.authstarter.issuer.sso.internal.SsoAuthorizationProcessor;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.web.internal.route.ConditionalController;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * Checks a client's request and begins a flow for it. Without single sign-on, it looks at
 * who is signed in only for a third party.
 */
@Controller
@RouteOptions(RouteOptions.Cors.NONE) // RFC 9700 §2.6
public final class AuthorizationController implements ConditionalController {

	private static final Log logger = LogFactory.getLog(AuthorizationController.class);

	/**
	 * The protocol's parameters. Any others, and {@code prompt}, reach the provider and
	 * the handler.
	 */
	private static final Set<String> PROTOCOL = Set.of("client_id", "redirect_uri", "response_type", "response_mode",
			"scope", "audience", "nonce", "max_age", "code_challenge", "code_challenge_method");

	private static final Pattern S256_CHALLENGE = Pattern.compile("[\\w-]{43}");

	private static final Pattern CLIENT_PARAMETER = Pattern
		.compile("(^|&)(client_id|redirect_uri|response_type)(=|&|$)".replace("_", "(_|%5[Ff])"));

	private final boolean atRoot;

	private final ClientRegistry clients;

	private final ProviderChooser chooser;

	private final FlowPreconditions preconditions;

	private final AuthorizationResponses responses;

	private final IssuerSettings settings;

	private final ResourceRules resources;

	private final @Nullable ThirdPartyAuthorizationProcessor thirdParties;

	private final @Nullable SsoAuthorizationProcessor ssoAuthorizationProcessor;

	public AuthorizationController(Site site, ClientRegistry clients, ProviderChooser chooser,
			FlowPreconditions preconditions, AuthorizationResponses responses, IssuerSettings settings,
			ResourceRules resources, @Nullable ThirdPartyAuthorizationProcessor thirdParties,
			@Nullable SsoAuthorizationProcessor ssoAuthorizationProcessor) {
		this.resources = resources;
		this.thirdParties = thirdParties;
		this.atRoot = site.basePath().isEmpty();
		this.clients = clients;
		this.chooser = chooser;
		this.preconditions = preconditions;
		this.responses = responses;
		this.settings = settings;
		this.ssoAuthorizationProcessor = ssoAuthorizationProcessor;
	}

	/**
	 * At the root, {@code /authorize} is also the chooser of the application's own
	 * sign-in, which takes no form.
	 */
	@Override
	public Optional<?> select(Map<String, String> path, HttpServletRequest request) {
		return Optional.of(true)
			.filter((any) -> !this.atRoot || Requests.isPost(request)
					|| CLIENT_PARAMETER.matcher(Objects.toString(request.getQueryString(), "")).find());
	}

	@RequestMapping(path = "/authorize", method = { RequestMethod.GET, RequestMethod.POST })
	Reply serve(RouteRequest routeRequest) {
		OAuthParameters parameters = new OAuthParameters(routeRequest.request());
		// A silent request comes from a hidden frame, and is answered without a flow.
		Optional<Reply> instead = parameters.spaceDelimited("prompt").contains("none") ? Optional.empty()
				: this.preconditions.checkNavigation(routeRequest);
		return instead
			.or(() -> Optional.ofNullable(this.ssoAuthorizationProcessor).flatMap((on) -> on.fetchCookie(routeRequest)))
			.orElseGet(() -> authorize(parameters, routeRequest));
	}

	private Reply authorize(OAuthParameters parameters, RouteRequest routeRequest) {
		// RFC 6749 §4.1.2.1: until these two are accepted, an error must not redirect.
		Client client;
		try {
			client = client(parameters, routeRequest.request());
		}
		catch (OAuthException ex) {
			logger.info("A client could not make itself known: " + LogText.of(ex.getMessage()));
			return localError("invalid_client", ex);
		}
		URI redirectUri = redirectUri(client, parameters, routeRequest.request());
		boolean implicit = parameters.all("response_type").contains("token");
		Grant answerable = Grant.forClient(client)
			.with(Grant.REDIRECT_URI, redirectUri.toString())
			.with(Grant.STATE, parameters.all("state").stream().findFirst().orElse(null))
			.flag(Grant.IMPLICIT, implicit)
			.flag(Grant.FRAGMENT, implicit || parameters.all("response_mode").contains("fragment"));
		try {
			Map<String, String> extra = FlowParameters.extra(routeRequest.request());
			extra.keySet().removeAll(PROTOCOL);
			Grant grant = checked(answerable, client, parameters);
			if (client.isThirdParty()) {
				return Objects.requireNonNull(this.thirdParties)
					.authorize(client, grant, parameters, extra, routeRequest);
			}
			if (this.ssoAuthorizationProcessor != null) {
				return this.ssoAuthorizationProcessor.authorize(client, grant, parameters, extra, routeRequest);
			}
			OidcPromptParameters prompt = OidcPromptParameters.of(parameters, routeRequest.request());
			if (prompt.isSilent()) {
				throw new OAuthException("login_required", "Every sign-in here runs a provider");
			}
			return this.chooser.showForClient(routeRequest, prompt.applyTo(grant).values(),
					prompt.providerParameters(extra));
		}
		catch (OAuthException ex) {
			logger.info("The request of client '%s' was refused (%s): %s".formatted(LogText.of(client.id()), ex.code(),
					LogText.of(ex.getMessage())));
			return mayBeToldOf(ex, client) ? this.responses.refuse(answerable, ex) : localError(ex.code(), ex);
		}
	}

	/**
	 * Anybody can register any address, so an error that went there would make this an
	 * open redirector (RFC 9700 §4.11.2).
	 */
	private static boolean mayBeToldOf(OAuthException refusal, Client client) {
		return !client.isThirdParty() || (client.dynamic() == null && refusal.code().endsWith("_required"));
	}

	private static Reply localError(String code, OAuthException cause) {
		return Reply.error(code).with("detail", cause.error().getDescription());
	}

	private Client client(OAuthParameters parameters, HttpServletRequest request) {
		String id = single(parameters, "client_id", "invalid_client");
		return this.clients.find(id, request)
			.orElseThrow(() -> new SignInException("invalid_client",
					"'%s' is not under auth.issuer.clients, and an unlisted client's id may be neither a URL nor an audience"
						.formatted(id)));
	}

	private URI redirectUri(Client client, OAuthParameters parameters, HttpServletRequest request) {
		String asked = single(parameters, "redirect_uri", "invalid_redirect_uri");
		return RedirectUris.parse(asked)
			.filter((uri) -> this.clients.allows(client, uri, parameters.spaceDelimited("audience"), request))
			.orElseThrow(() -> notAllowed(client, asked));
	}

	private SignInException notAllowed(Client client, String redirectUri) {
		if (this.clients.isRefusedByDefault(client)) {
			return new SignInException("invalid_client",
					"'%s' is not under auth.issuer.clients. List it, or allow it by a ClientPolicy or auth.issuer.allow-unregistered-clients"
						.formatted(client.id()));
		}
		return new SignInException("invalid_redirect_uri",
				"auth.issuer.clients.%s.redirect-uris, or the ClientPolicy, does not allow %s; neither can allow plain http from https"
					.formatted(client.id(), redirectUri));
	}

	private static String single(OAuthParameters parameters, String name, String error) {
		if (parameters.all(name).size() != 1) {
			throw new SignInException(error, "The request must have exactly one " + name);
		}
		return parameters.require(name);
	}

	private Grant checked(Grant answerable, Client client, OAuthParameters parameters) {
		for (String name : List.of("request", "request_uri")) {
			if (parameters.get(name).isPresent()) {
				throw new OAuthException(name + "_not_supported", "Send the parameters in the request itself");
			}
		}
		AuthorizationRequest request = parameters.parse(AuthorizationRequest::parse, "client_id", "response_type",
				"response_mode", "state", "prompt", "code_challenge", "code_challenge_method");
		checkResponse(request, client, answerable.has(Grant.IMPLICIT));
		client.requireGrant(answerable.has(Grant.IMPLICIT) ? GrantType.IMPLICIT : GrantType.AUTHORIZATION_CODE);
		boolean acr = !parameters.all("acr_values").isEmpty();
		Grant asked = this.resources.resolve(answerable, parameters, client);

		return asked.with(Grant.CODE_CHALLENGE, answerable.has(Grant.IMPLICIT) ? null : challenge(request, client))
			.with(Grant.NONCE, parameters.get("nonce").orElse(null))
			.flag(Grant.ACR_REQUESTED, acr);
	}

	private void checkResponse(AuthorizationRequest request, Client client, boolean implicit) {
		if (implicit ? !this.settings.implicit() : !ResponseType.CODE.equals(request.getResponseType())) {
			throw new OAuthException("unsupported_response_type",
					"Use response_type=code; token needs auth.issuer.implicit");
		}
		if (implicit && client.isConfidential()) {
			throw new OAuthException("unauthorized_client", "A client with a secret must use response_type=code");
		}
		ResponseMode mode = request.getResponseMode();
		if (mode != null && !mode.equals(ResponseMode.FRAGMENT) && (implicit || !mode.equals(ResponseMode.QUERY))) {
			throw OAuthException.invalidRequest("response_mode must be fragment or, for a code, query");
		}
		// RFC 9700 §4.1.2: it may return to any path, and a fragment follows that page's
		// redirects.
		if (!implicit && ResponseMode.FRAGMENT.equals(mode) && (client.listing() == null || client.dynamic() != null)) {
			throw OAuthException.invalidRequest("Only a listed client may have its code in the fragment");
		}
	}

	/** RFC 7636 §4.4.1. */
	private @Nullable String challenge(AuthorizationRequest request, Client client) {
		CodeChallenge challenge = request.getCodeChallenge();
		if (challenge == null) {
			if (client.dynamic() != null || (client.isThirdParty() && !client.isConfidential())) {
				throw OAuthException.invalidRequest("A third party must send a code_challenge (PKCE)");
			}
			if (this.settings.requirePkce() && !client.isConfidential()) {
				throw OAuthException.invalidRequest(
						"A client with no secret must send a code_challenge (PKCE); see auth.issuer.require-pkce");
			}
			return null;
		}
		if (!CodeChallengeMethod.S256.equals(request.getCodeChallengeMethod())
				|| !S256_CHALLENGE.matcher(challenge.getValue()).matches()) {
			throw OAuthException
				.invalidRequest("code_challenge_method must be S256, with a code_challenge of 43 characters");
		}
		return challenge.getValue();
	}

}
