package dev.authstarter.autoconfigure.internal.settings;

import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

import com.nimbusds.jwt.SignedJWT;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.session.internal.SessionSettings;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * The settings under {@code auth.session}.
 *
 * @param ttl How long a session lasts after it was issued or last renewed.
 * @param renewEvery Age at which a session cookie is renewed by the next request.
 * @param maxLifetime Age at which a cookie session ends, however often it was renewed.
 * @param recheck Longest time for which a node trusts what it last read about a session.
 * @param delivery How a new session reaches the browser.
 * @param defaultRedirect Where a sign-in ends when nothing else says where.
 * @param tokenRedirects Exact URLs that redirect_to may name when the token is delivered
 * as a parameter.
 */
public record SessionProperties(@DefaultValue("7d") Duration ttl, @DefaultValue("1h") Duration renewEvery,
		@DefaultValue("90d") Duration maxLifetime, @DefaultValue("10s") Duration recheck,
		@DefaultValue("cookie") Delivery delivery, @DefaultValue("/") String defaultRedirect,
		@DefaultValue List<String> tokenRedirects, @DefaultValue Cookie cookie) {

	public SessionSettings settings() {
		return new SessionSettings(Settings.atLeastOneSecond(this.ttl, "auth.session.ttl"),
				Settings.atLeastOneSecond(this.renewEvery, "auth.session.renew-every"),
				Settings.atLeastOneSecond(this.maxLifetime, "auth.session.max-lifetime"), this.recheck);
	}

	public enum Delivery {

		/** An HttpOnly cookie. */
		COOKIE,

		/** The query parameter "token". */
		PARAMETER

	}

	public enum SameSite {

		LAX, STRICT, NONE

	}

	/**
	 * The session cookie.
	 *
	 * @param name Name of the session cookie. Unset, it is auth-token, followed by the
	 * path of an application that has one, as in auth-token.shop. On https with no domain
	 * it gets the __Host- prefix.
	 * @param domain Domain whose hosts all receive the session cookie.
	 * @param sameSite SameSite attribute of the session cookie.
	 */
	public record Cookie(@Nullable String name, @Nullable String domain, @DefaultValue("lax") SameSite sameSite) {

		/**
		 * The cookie that these settings describe.
		 * @param suffix distinguishes the cookies of the client role
		 */
		public CookieSpec spec(Site site, String suffix) {
			Origin origin = site.origin();
			String base = Objects.requireNonNullElse(this.name, "auth-token");
			String scope = StringUtils.hasText(this.domain)
					? StringUtils.trimLeadingCharacter(this.domain.strip(), '.').toLowerCase(Locale.ROOT) : null;
			Settings.require(base.matches("[\\w.-]+"), "auth.session.cookie.name is no cookie name.",
					"Use letters, digits, '.', '_' and '-'.");
			Settings.require(scope == null || ("." + origin.host()).endsWith("." + scope),
					"auth.session.cookie.domain is '%s', so browsers would refuse the cookie from %s.".formatted(scope,
							origin.host()),
					"Use the host of auth.base-url or a parent domain of it.");
			Settings.require(origin.secure() || this.sameSite != SameSite.NONE,
					"auth.session.cookie.same-site is 'none', which browsers accept only over https.",
					"Use lax, or an https auth.base-url.");
			Settings.require(
					!base.startsWith("__") || (origin.secure() && (scope == null || !base.startsWith("__Host-"))),
					"auth.session.cookie.name has a prefix that browsers would refuse with these settings.",
					"Leave the prefix out: it is added where it fits.");
			String policy = StringUtils.capitalize(this.sameSite.name().toLowerCase(Locale.ROOT));
			return (this.name != null || !suffix.isEmpty()) ? CookieSpec.named(site, base + suffix, policy, scope)
					: CookieSpec.of(site, base, policy, scope, (token) -> isIssuedBy(site, token));
		}

		/**
		 * The signature is not checked, since this only decides which application set the
		 * cookie.
		 */
		private static boolean isIssuedBy(Site site, String token) {
			try {
				return site.issuer().equals(SignedJWT.parse(token).getJWTClaimsSet().getIssuer());
			}
			catch (ParseException | RuntimeException ex) {
				return false;
			}
		}

	}

}
