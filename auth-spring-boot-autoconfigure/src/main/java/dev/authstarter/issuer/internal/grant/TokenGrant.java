package dev.authstarter.issuer.internal.grant;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import jakarta.servlet.http.HttpServletRequest;

/** One {@code grant_type} of the token endpoint. */
public abstract class TokenGrant {

	public TokenGrant() {
	}

	public abstract GrantType type();

	public abstract AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form);

}
