package dev.authstarter.authorizedclient.internal;

import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.client.ClientAuthorizationRequiredException;

/** The principal has no usable tokens, or may not have any. */
final class NoTokensException extends ClientAuthorizationRequiredException {

	private final transient Authentication principal;

	NoTokensException(String provider, Authentication principal) {
		super(provider);
		this.principal = principal;
	}

	Authentication principal() {
		return this.principal;
	}

}
