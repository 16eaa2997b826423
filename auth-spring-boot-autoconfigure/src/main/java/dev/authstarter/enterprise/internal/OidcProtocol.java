package dev.authstarter.enterprise.internal;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.provider.oauth2.OidcProviders;
import dev.authstarter.provider.oauth2.internal.CachedOidcProviders;
import dev.authstarter.provider.oauth2.internal.LogoutToken;
import dev.authstarter.provider.oauth2.internal.LogoutTokenVerifier;
import dev.authstarter.signin.Provider;

import org.springframework.util.Assert;

/** Connections by OpenID Connect. */
final class OidcProtocol implements ConnectionProtocol {

	private final CachedOidcProviders providers;

	OidcProtocol(OutboundClientFactory clients) {
		this.providers = new CachedOidcProviders(clients);
	}

	static String logoutName(String claim, String value) {
		return claim + " " + value;
	}

	@Override
	public boolean supports(Connection connection) {
		return connection.oidc().isPresent();
	}

	@Override
	public Connection validate(ConnectionState state) {
		Connection connection = state.connection();
		Assert.isTrue(
				connection.allowPrivateNetwork()
						|| Origin.of(connection.oidc().orElseThrow().issuer()).filter(Origin::secure).isPresent(),
				"The OpenID Connect issuer must be an https URL");
		return connection;
	}

	@Override
	public IdentityProviderClient clientFor(ConnectionState state) {
		return new OidcClient(state.connection(), providerOf(state.connection()));
	}

	LogoutToken verifyLogoutToken(Connection connection, String token) {
		return ((LogoutTokenVerifier) providerOf(connection)).verifyLogoutToken(token);
	}

	/** Entra ID sends no {@code email_verified}. */
	private Provider providerOf(Connection connection) {
		Connection.Oidc oidc = connection.oidc().orElseThrow();
		OidcProviders.Builder provider = this.providers.named(connection.providerName())
			.issuer(oidc.issuer())
			.clientId(oidc.clientId())
			.clientSecret(oidc.clientSecret())
			.scopes(oidc.scopes())
			.trustEmail();
		return (connection.allowPrivateNetwork() ? provider.allowPrivateNetwork() : provider).build();
	}

}
