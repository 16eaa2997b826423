package dev.authstarter.client.internal;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

import dev.authstarter.client.IssuerTokens;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseCookie;

/**
 * Stores the ID token for use as {@code id_token_hint}, which lets the issuer skip its
 * sign-out confirmation. Its path limits the cookie to the sign-out route.
 */
final class IdTokenHintCookie {

	private static final Pattern TOKEN = Pattern.compile("[\\w.-]{1,2000}");

	/**
	 * For the ID and access tokens together. More could overflow the response headers.
	 */
	private static final int MAX_LENGTH_OF_BOTH = 4500;

	private final CookieSpec cookie;

	private final String path;

	private final boolean enabled;

	IdTokenHintCookie(Site site, ClientSettings settings) {
		// The __Host- prefix would rule out a path.
		String name = (site.origin().secure() ? "__Secure-" : "") + "auth-hint-" + settings.cookieTag();
		this.cookie = CookieSpec.named(site, name, "Lax", null);
		this.path = site.prefix() + site.basePath() + SingleSignOutController.PATH;
		this.enabled = settings.singleSignOut();
	}

	Optional<String> read(HttpServletRequest request) {
		return this.cookie.values(request).stream().filter(TOKEN.asMatchPredicate()).findFirst();
	}

	void set(IssuerTokens tokens, HttpServletResponse response) {
		DefaultIssuerClient.idToken(tokens)
			.filter(TOKEN.asMatchPredicate())
			.filter((token) -> token.length() + tokens.accessToken().length() <= MAX_LENGTH_OF_BOTH)
			.ifPresentOrElse((token) -> write(token, TokenCookies.LIFETIME, response), () -> clear(response));
	}

	void clear(HttpServletResponse response) {
		write("", Duration.ZERO, response);
	}

	private void write(String value, Duration maxAge, HttpServletResponse response) {
		if (this.enabled) {
			response.addHeader(HttpHeaders.SET_COOKIE,
					ResponseCookie.from(this.cookie.name(), value)
						.path(this.path)
						.maxAge(maxAge)
						.secure(this.cookie.secure())
						.httpOnly(true)
						.sameSite(this.cookie.sameSite())
						.build()
						.toString());
		}
	}

}
