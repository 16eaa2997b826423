package dev.authstarter.issuer.internal;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.SetupException;
import dev.authstarter.issuer.ClientCredentialsProvider;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.FlowParameters;
import dev.authstarter.signin.internal.IdentityRules;
import dev.authstarter.signin.internal.Limits;
import dev.authstarter.signin.internal.Providers;
import jakarta.servlet.http.HttpServletRequest;

/** Proves who a machine is: by a listed client's secret, or through a provider. */
public final class MachineIdentities {

	/** What the handler sees as the provider of a listed client. */
	public static final String LISTED = "client_credentials";

	private final ClientAuthentication authentication;

	private final Clients clients;

	private final Providers providers;

	private final IdentityRules rules;

	private final Limits limits;

	public MachineIdentities(ClientAuthentication authentication, Clients clients, Providers providers,
			IdentityRules rules, Limits limits) {
		if (providers.isBean(LISTED)) {
			throw new SetupException(
					"A provider is named '%s', which the issuer uses for its listed clients.".formatted(LISTED),
					"Rename the provider.");
		}
		this.authentication = authentication;
		this.clients = clients;
		this.providers = providers;
		this.rules = rules;
		this.limits = limits;
	}

	Machine prove(HttpServletRequest request, OAuthParameters form) {
		Map<String, String> extra = FlowParameters.extra(request);
		extra.keySet().removeAll(Set.of("grant_type", "client_id", "client_secret", "scope", "audience"));
		Map<String, String> parameters = Collections.unmodifiableMap(extra);
		Optional<String> provider = form.get("provider");
		if (provider.isPresent()) {
			return throughProvider(provider.get(), Credentials.of(request, form), parameters, request);
		}
		Client client = this.authentication.requireSecret(request, form);
		return new Machine(client, Identity.withSubject(client.id()).provider(LISTED).build(), parameters);
	}

	private Machine throughProvider(String name, Credentials credentials, Map<String, String> parameters,
			HttpServletRequest request) {
		Provider provider = this.providers.find(name)
			.filter(ClientCredentialsProvider.class::isInstance)
			.orElseThrow(() -> OAuthException.invalidRequest("No provider of that name takes client_credentials"));
		// A provider cannot vouch for a listed client, whose id opens doors of its own.
		Client client = Optional.ofNullable(credentials.clientId())
			.flatMap(this.clients::find)
			.filter((found) -> found.listing() == null)
			.orElseThrow(ClientAuthentication::refused);
		String secret = Optional.ofNullable(credentials.secret()).orElseThrow(ClientAuthentication::refused);
		Limits.Charge guess = this.limits.request(request);
		Identity identity = ((ClientCredentialsProvider) provider).authenticate(client.id(), secret, parameters)
			.orElseThrow(ClientAuthentication::refused);
		guess.refund();
		return new Machine(client, this.rules.apply(identity, provider, null), parameters);
	}

	record Machine(Client client, Identity identity, Map<String, String> parameters) {
	}

}
