package dev.authstarter.provider.oauth2;

import java.util.Collection;

import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.SignInException;
import org.jspecify.annotations.Nullable;

/**
 * Inject this bean to make a provider for an OpenID Connect server that is known only at
 * run time, as in a {@link ProviderResolver}:
 *
 * <pre>
 * oidc.named("sso-acme").issuer(issuer).clientId(id).clientSecret(secret).emailDomains(domains).build()
 * </pre>
 *
 * Building is cheap and makes no call: equal settings give the same provider, with the
 * metadata and keys that it has fetched. The server is not trusted, so it is reached only
 * by https at a public address. Only the starter implements this interface.
 */
public interface OidcProviders {

	/**
	 * Starts building a provider. The name is part of each identity, so never reuse it
	 * for another tenant.
	 */
	Builder named(String name);

	/**
	 * One server's settings. The issuer and the client id are required. Only the starter
	 * implements it.
	 */
	interface Builder {

		/** Sets the issuer URL, from which the endpoints are discovered. */
		Builder issuer(String issuer);

		/** Sets the id that the server gave this application. */
		Builder clientId(String clientId);

		/**
		 * Sets the secret. With none, the browser posts an ID token and no code is
		 * exchanged.
		 */
		Builder clientSecret(@Nullable String clientSecret);

		/**
		 * Sends the secret in the form, as {@code client_secret_post}. Otherwise it goes
		 * in a Basic header, unless the server's metadata lists only the form.
		 */
		default Builder clientSecretPost() {
			throw new UnsupportedOperationException("This builder cannot choose client_secret_post");
		}

		/**
		 * Asks for these scopes, and {@code openid}, instead of {@code email profile}.
		 */
		Builder scopes(Collection<String> scopes);

		/**
		 * Lets the server prove addresses in these domains. Check first that the tenant
		 * owns them.
		 */
		Builder emailDomains(Collection<String> domains);

		/**
		 * Counts an address in those domains as proven when {@code email_verified} is
		 * missing.
		 */
		Builder trustEmail();

		/**
		 * Allows plain http, and loopback and private addresses. Whoever controls the
		 * issuer can then make this application send requests into its own network.
		 */
		Builder allowPrivateNetwork();

		/**
		 * The provider.
		 * @throws SignInException with the code {@code provider_error} if a setting is
		 * missing or unusable, so that one tenant's mistake ends on an error page
		 */
		Provider build();

	}

}
