package dev.authstarter.issuer.internal.grant;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.SetupException;
import dev.authstarter.issuer.ClientCredentialsProvider;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import dev.authstarter.issuer.internal.client.PresentedCredentials;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.completion.IdentitySanitizer;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Authenticates a machine: as a listed client, or by a {@link ClientCredentialsProvider}.
 */
public final class MachineAuthenticator {

	/** The provider name that the handler sees for a listed client. */
	private static final String LISTED_CLIENT_PROVIDER = "client_credentials";

	private final ClientAuthenticator authenticator;

	private final ProviderRegistry providers;

	private final IdentitySanitizer sanitizer;

	private final IpRateLimiter limits;

	public MachineAuthenticator(ClientAuthenticator authenticator, ProviderRegistry providers,
			IdentitySanitizer sanitizer, IpRateLimiter limits) {
		if (providers.isBean(LISTED_CLIENT_PROVIDER)) {
			throw new SetupException("A provider is named '%s', which the issuer uses for its listed clients."
				.formatted(LISTED_CLIENT_PROVIDER), "Rename the provider.");
		}
		this.authenticator = authenticator;
		this.providers = providers;
		this.sanitizer = sanitizer;
		this.limits = limits;
	}

	Machine authenticate(HttpServletRequest request, OAuthParameters form) {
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
		return new Machine(client, Identity.withSubject(client.id()).provider(LISTED_CLIENT_PROVIDER).build(),
				parameters);
	}

	private Machine authenticateByProvider(String name, List<PresentedCredentials> candidates,
			Map<String, String> parameters, HttpServletRequest request) {
		Provider provider = this.providers.find(name)
			.filter(ClientCredentialsProvider.class::isInstance)
			.orElseThrow(() -> OAuthException.invalidRequest("No provider of that name takes client_credentials"));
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
				return new Machine(candidate.client(), this.sanitizer.apply(identity.get(), provider, null),
						parameters);
			}
		}
		throw ClientAuthenticator.authenticationFailed();
	}

	record Machine(Client client, Identity identity, Map<String, String> parameters) {
	}

}
