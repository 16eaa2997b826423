package dev.authstarter.issuer.internal;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import jakarta.servlet.http.HttpServletRequest;

/** One {@code grant_type} of the token endpoint. */
public abstract class TokenGrant {

	TokenGrant() {
	}

	abstract GrantType type();

	abstract AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form);

}
