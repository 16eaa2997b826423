package dev.authstarter.provider.oauth2.internal;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Urls;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.handler.ProviderRequestHandler;

/**
 * Adds {@code appsecret_proof}, which apps with "Require App Secret" must send to the
 * Graph API.
 */
final class FacebookDialect implements OAuth2Dialect {

	@Override
	public String profileUrl(String url, String accessToken, OAuth2Registration registration) {
		byte[] secret = registration.secret.get().getBytes(StandardCharsets.UTF_8);
		return (secret.length == 0) ? url
				: Urls.withQuery(url, "appsecret_proof", HexFormat.of().formatHex(Bytes.hmac(secret, accessToken)));
	}

	/**
	 * Facebook appends "#_=_" to the callback, which must not reach a front end's router.
	 */
	@Override
	public Identity postProcess(Identity identity, CallbackContext context) {
		context.flow().put(ProviderRequestHandler.STRAY_FRAGMENT, "1");
		return identity;
	}

}
