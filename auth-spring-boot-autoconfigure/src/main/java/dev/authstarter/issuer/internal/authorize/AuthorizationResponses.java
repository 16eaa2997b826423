package dev.authstarter.issuer.internal.authorize;

import java.net.URI;
import java.util.Map;
import java.util.TreeMap;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationErrorResponse;
import com.nimbusds.oauth2.sdk.AuthorizationResponse;
import com.nimbusds.oauth2.sdk.AuthorizationSuccessResponse;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.signin.internal.Reply;
import org.jspecify.annotations.Nullable;

/** Builds the redirect to a client whose redirect URI has been accepted. */
final class AuthorizationResponses {

	private AuthorizationResponses() {
	}

	static Reply success(Grant grant, @Nullable AuthorizationCode code, @Nullable BearerAccessToken token, Site site) {
		return redirect(grant, new AuthorizationSuccessResponse(URI.create(grant.require(Grant.REDIRECT_URI)), code,
				token, State.parse(grant.get(Grant.STATE)), new Issuer(site.issuer()), null));
	}

	static Reply error(Grant grant, OAuthException error, Site site) {
		return redirect(grant, new AuthorizationErrorResponse(URI.create(grant.require(Grant.REDIRECT_URI)),
				error.error(), State.parse(grant.get(Grant.STATE)), new Issuer(site.issuer()), null));
	}

	/**
	 * Keeps the redirect URI exactly as it was sent, which Nimbus's {@code toURI} does
	 * not.
	 */
	private static Reply redirect(Grant grant, AuthorizationResponse response) {
		Map<String, String> parameters = new TreeMap<>();
		response.toParameters().forEach((name, values) -> parameters.put(name, values.get(0)));
		String uri = grant.require(Grant.REDIRECT_URI);
		return new Reply.Redirect(
				grant.has(Grant.FRAGMENT) ? uri + "#" + Urls.query(parameters) : Urls.withQuery(uri, parameters));
	}

}
