package dev.authstarter.issuer.internal;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Handles one {@code grant_type} at the token endpoint. Each bean is announced in the
 * discovery document. A client can use it only if its {@code grants} name it, which
 * {@link ClientAuthenticator#authenticate} checks.
 */
public interface TokenGrantHandler {

	GrantType type();

	AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form);

}
