package dev.authstarter.authorizedclient.internal;

import dev.authstarter.signin.internal.ErrorCodes;

import org.springframework.security.oauth2.client.ClientAuthorizationException;
import org.springframework.security.oauth2.core.OAuth2Error;

/** A refresh failed, but the tokens are kept and a later one may succeed. */
final class RefreshFailedException extends ClientAuthorizationException {

	RefreshFailedException(String provider, String reason) {
		super(new OAuth2Error(ErrorCodes.PROVIDER_ERROR,
				"The tokens of provider '%s' could not be refreshed: %s".formatted(provider, reason), null), provider);
	}

}
