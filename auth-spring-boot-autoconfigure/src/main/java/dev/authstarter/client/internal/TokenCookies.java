package dev.authstarter.client.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

import dev.authstarter.autoconfigure.internal.settings.SessionProperties;
import dev.authstarter.client.IssuerTokens;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.session.Session;
import dev.authstarter.session.internal.SessionTooLargeException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;

/** The cookies in which a browser holds the issuer's tokens. */
final class TokenCookies {

	/**
	 * The issuer does not say how long a refresh token lasts; this is the default of ours
	 * and of OpenAuth.
	 */
	static final Duration LIFETIME = Duration.ofDays(365);

	private static final Pattern ID_TOKEN = Pattern.compile("[\\w.-]{1,2000}");

	/**
	 * For the ID and access tokens together. More could overflow the response headers.
	 */
	private static final int MAX_LENGTH_OF_BOTH = 4500;

	private final CookieSpec access;

	private final CookieSpec refresh;

	/** Holds the ID token, and is sent only to the sign-out route. */
	private final CookieSpec hint;

	private final @Nullable String hintPath;

	TokenCookies(ClientProperties settings, SessionProperties.Cookie cookie, Site site) {
		String tag = "-" + settings.cookieTag();
		this.access = cookie.spec(site, tag + "-access");
		this.refresh = cookie.spec(site, tag + "-refresh");
		// The __Host- prefix would rule out a path.
		this.hint = CookieSpec.named(site, (site.origin().secure() ? "__Secure-" : "") + "auth-hint" + tag, "Lax",
				null);
		this.hintPath = settings.singleSignOut() ? site.prefix() + site.basePath() + SingleSignOutController.PATH
				: null;
	}

	CookieSpec access() {
		return this.access;
	}

	List<String> accessTokens(HttpServletRequest request) {
		return this.access.values(request);
	}

	Optional<String> refreshToken(HttpServletRequest request) {
		return this.refresh.values(request).stream().findFirst().flatMap(Bytes::decodeText);
	}

	void checkSize(IssuerTokens tokens, Session<?> session) {
		SessionTooLargeException.checkFits(this.access, tokens.accessToken(), session.type());
	}

	void set(IssuerTokens tokens, HttpServletResponse response) {
		clearOtherDomains(response);
		this.access.set(response, tokens.accessToken(), LIFETIME);
		// OpenAuth's refresh token holds the subject, which may be any text.
		tokens.refreshToken()
			.ifPresentOrElse((token) -> this.refresh.set(response, Bytes.encodeText(token), LIFETIME),
					() -> this.refresh.clear(response));
	}

	/** With an {@code id_token_hint}, the issuer skips its sign-out confirmation. */
	Optional<String> idTokenHint(HttpServletRequest request) {
		return this.hint.values(request).stream().filter(ID_TOKEN.asMatchPredicate()).findFirst();
	}

	void setIdTokenHint(IssuerTokens tokens, HttpServletResponse response) {
		String token = DefaultIssuerClient.idToken(tokens).orElse("");
		boolean fits = ID_TOKEN.matcher(token).matches()
				&& token.length() + tokens.accessToken().length() <= MAX_LENGTH_OF_BOTH;
		writeHint(fits ? token : "", fits ? LIFETIME : Duration.ZERO, response);
	}

	private void writeHint(String value, Duration maxAge, HttpServletResponse response) {
		if (this.hintPath != null) {
			response.addHeader(HttpHeaders.SET_COOKIE, this.hint.header(value, maxAge, this.hintPath));
		}
	}

	void clear(HttpServletResponse response) {
		clearOtherDomains(response);
		writeHint("", Duration.ZERO, response);
		this.access.clear(response);
		this.refresh.clear(response);
	}

	private void clearOtherDomains(HttpServletResponse response) {
		this.access.clearOtherDomains(response);
		this.refresh.clearOtherDomains(response);
	}

}
