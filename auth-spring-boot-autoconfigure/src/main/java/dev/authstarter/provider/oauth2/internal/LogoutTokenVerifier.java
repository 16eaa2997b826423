package dev.authstarter.provider.oauth2.internal;

import dev.authstarter.signin.SignInException;

/** An OpenID Connect provider that can verify its server's logout tokens. */
public interface LogoutTokenVerifier {

	/** Throws {@link SignInException} for an invalid token. */
	LogoutToken verifyLogoutToken(String token);

}
