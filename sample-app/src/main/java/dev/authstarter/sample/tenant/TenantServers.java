package dev.authstarter.sample.tenant;

import java.util.List;
import java.util.Optional;

import dev.authstarter.provider.oauth2.OidcProviders;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;

/** Makes a provider named {@code sso-<tenant>} from a row of the tenant table. */
@Component
@Profile("!client")
class TenantServers implements ProviderResolver {

	static final String PREFIX = "sso-";

	private final Tenants tenants;

	private final OidcProviders oidc;

	private final boolean allowPrivateNetwork;

	TenantServers(Tenants tenants, OidcProviders oidc,
			@Value("${sample.tenants-on-private-network:false}") boolean allowPrivateNetwork) {
		this.tenants = tenants;
		this.oidc = oidc;
		this.allowPrivateNetwork = allowPrivateNetwork;
	}

	@Override
	public Optional<Provider> resolve(String name) {
		return name.startsWith(PREFIX) ? this.tenants.byId(name.substring(PREFIX.length())).map(this::providerOf)
				: Optional.empty();
	}

	private Provider providerOf(Tenant tenant) {
		OidcProviders.Builder server = this.oidc.named(PREFIX + tenant.id())
			.issuer(tenant.issuer())
			.clientId(tenant.clientId())
			.clientSecret(tenant.clientSecret())
			.emailDomains(List.of(tenant.domain()));
		return (this.allowPrivateNetwork ? server.allowPrivateNetwork() : server).build();
	}

}
