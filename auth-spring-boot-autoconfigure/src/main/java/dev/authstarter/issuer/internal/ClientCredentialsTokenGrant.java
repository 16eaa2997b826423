package dev.authstarter.issuer.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.ClientCredentialsProvider;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.Rejection;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.completion.ApplicationHandlers;
import dev.authstarter.signin.internal.completion.IdentitySanitizer;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.core.annotation.Order;

/**
 * The {@code client_credentials} grant (RFC 6749 §4.4). The handler chooses the record,
 * and there is no refresh token.
 */
@Order(3)
final class ClientCredentialsTokenGrant implements TokenGrantHandler {

	private final ClientAuthenticator authenticator;

	private final ProviderRegistry providers;

	private final IpRateLimiter limits;

	private final ApplicationHandlers handlers;

	private final ClientTokenService tokens;

	private final ScopeResolver scopes;

	private final AuthEvents events;

	ClientCredentialsTokenGrant(ClientAuthenticator authenticator, ProviderRegistry providers, IpRateLimiter limits,
			ApplicationHandlers handlers, ClientTokenService tokens, ScopeResolver scopes, AuthEvents events) {
		if (providers.isBean(ProviderRegistry.CLIENT_CREDENTIALS)) {
			throw new SetupException(
					"The provider name '%s' is reserved for the authorization server's registered clients."
						.formatted(ProviderRegistry.CLIENT_CREDENTIALS),
					"Rename the provider.");
		}
		this.authenticator = authenticator;
		this.providers = providers;
		this.limits = limits;
		this.handlers = handlers;
		this.tokens = tokens;
		this.scopes = scopes;
		this.events = events;
	}

	@Override
	public GrantType type() {
		return GrantType.CLIENT_CREDENTIALS;
	}

	@Override
	public AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form) {
		Machine machine = authenticate(request, form);
		Client client = machine.client().requireGrant(type());
		Grant grant = this.scopes.resolve(Grant.forClient(client), form, client);
		SignInResult result = this.handlers.handleMachine(machine.identity(), machine.parameters(), client.id(),
				request);
		if (!(result instanceof SessionRequest sessionRequest)) {
			throw new OAuthException("unauthorized_client", (result instanceof Rejection rejection) ? rejection.reason()
					: "The application did not create a session for this client");
		}
		SessionRow row = this.tokens.draft(sessionRequest,
				new SessionRow.Source(machine.identity().provider(), client.id(), Requests.userAgent(request)), grant);
		BearerAccessToken access = this.tokens.accessToken(row, grant, 0);
		this.tokens.save(row);
		this.handlers.publishSignedIn(row);
		this.events.success(AuthEvent.SIGNED_IN)
			.subject(row.subject())
			.provider(machine.identity().provider())
			.clientId(client.id())
			.sessionId(row.id())
			.detail("machine")
			.publish();
		return new AccessTokenResponse(new Tokens(access, null));
	}

	private Machine authenticate(HttpServletRequest request, OAuthParameters form) {
		Map<String, String> extra = FlowParameters.extra(request);
		extra.keySet().removeAll(Set.of("grant_type", "client_id", "client_secret", "scope", "audience"));
		Map<String, String> parameters = Collections.unmodifiableMap(extra);
		Optional<String> provider = form.get("provider");
		if (provider.isPresent()) {
			return authenticateByProvider(provider.get(), PresentedCredentials.candidates(request, form), parameters,
					request);
		}
		Client client = this.authenticator.requireConfidential(request, form);
		extra.keySet().removeAll(Set.of("client_assertion", "client_assertion_type"));
		return new Machine(client,
				Identity.withSubject(client.id()).provider(ProviderRegistry.CLIENT_CREDENTIALS).build(), parameters);
	}

	private Machine authenticateByProvider(String name, List<PresentedCredentials> candidates,
			Map<String, String> parameters, HttpServletRequest request) {
		Provider provider = this.providers.find(name)
			.filter(ClientCredentialsProvider.class::isInstance)
			.orElseThrow(() -> OAuthException
				.invalidRequest("The provider is unknown or does not support client_credentials"));
		// A provider must not authenticate a listed client, whose id carries scopes and
		// audiences.
		List<ClientAuthenticator.ClaimedClient> claimed = this.authenticator.claimedClients(candidates, request)
			.stream()
			.filter((candidate) -> candidate.client().listing() == null && candidate.secret() != null)
			.toList();
		if (claimed.isEmpty()) {
			throw ClientAuthenticator.authenticationFailed();
		}
		RateLimiter.Permit permit = this.limits.request(request);
		for (ClientAuthenticator.ClaimedClient candidate : claimed) {
			Optional<Identity> identity = ((ClientCredentialsProvider) provider).authenticate(candidate.client().id(),
					Objects.requireNonNull(candidate.secret()), parameters);
			if (identity.isPresent()) {
				permit.refund();
				return new Machine(candidate.client(),
						new IdentitySanitizer(this.providers).apply(identity.get(), provider, null), parameters);
			}
		}
		throw ClientAuthenticator.authenticationFailed();
	}

	private record Machine(Client client, Identity identity, Map<String, String> parameters) {
	}

}
