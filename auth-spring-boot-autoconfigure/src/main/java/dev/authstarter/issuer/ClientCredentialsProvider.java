package dev.authstarter.issuer;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInHandler;

/**
 * Implement this on a {@link Provider} bean to let machines sign in through it, with
 * {@code grant_type=client_credentials} and {@code provider=<name>}. The identity goes to
 * the {@link SignInHandler}, as a person's does.
 */
@FunctionalInterface
public interface ClientCredentialsProvider {

	/**
	 * Checks a machine's credentials.
	 * @param clientId never that of a listed client; it becomes the token's audience
	 * @param parameters the other values of the form, which are user input
	 * @return empty if the credentials are wrong
	 */
	Optional<Identity> authenticate(String clientId, String clientSecret, Map<String, String> parameters);

}
