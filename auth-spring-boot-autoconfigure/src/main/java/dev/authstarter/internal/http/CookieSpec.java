package dev.authstarter.internal.http;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

import dev.authstarter.internal.Site;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseCookie;
import org.springframework.util.StringUtils;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * The name and attributes of a cookie. Every cookie is HttpOnly and has the root path,
 * which the {@code __Host-} prefix requires. An application under a path therefore adds
 * that path to the name, as in {@code auth-token.shop}.
 *
 * @param unscoped the cookie without the path in its name, which browsers may still hold
 */
public record CookieSpec(String name, boolean secure, String sameSite, @Nullable String domain, String host,
		@Nullable UnscopedCookie unscoped) {

	/** Marks a cleared cookie, so that the unscoped one is not read in its place. */
	private static final String CLEARED = "-";

	/** The longest that browsers keep any cookie (RFC 6265bis §5.5). */
	private static final Duration MAX_LIFETIME = Duration.ofDays(400);

	/** A cookie that no other application on this host shares. */
	public static CookieSpec of(Site site, String name, String sameSite, @Nullable String domain) {
		return of(site, name, sameSite, domain, (value) -> false);
	}

	/**
	 * As above, for a cookie whose value identifies the application that set it.
	 * @param isOwn whether this application set a value of the unscoped cookie
	 */
	public static CookieSpec of(Site site, String name, String sameSite, @Nullable String domain,
			Predicate<String> isOwn) {
		CookieSpec plain = named(site, name, sameSite, domain);
		if (site.prefix().isEmpty()) {
			return plain;
		}
		return new CookieSpec(plain.name() + pathSuffix(site.prefix()), plain.secure(), sameSite, domain, plain.host(),
				new UnscopedCookie(plain, isOwn));
	}

	/**
	 * A cookie whose name is already unique on the host. On https, the {@code __Host-}
	 * prefix prevents cookie tossing from a sibling domain.
	 */
	public static CookieSpec named(Site site, String name, String sameSite, @Nullable String domain) {
		boolean secure = site.origin().secure();
		boolean prefix = secure && domain == null && !name.startsWith("__");
		return new CookieSpec(prefix ? "__Host-" + name : name, secure, sameSite, domain, site.origin().host(), null);
	}

	/** Encodes a path unambiguously, in characters that a cookie name may contain. */
	private static String pathSuffix(String path) {
		return URLEncoder.encode(path, StandardCharsets.UTF_8).replace(".", "%2E").replace("%2F", ".");
	}

	/** Browsers send several cookies of one name if their domains or paths differ. */
	public List<String> values(HttpServletRequest request) {
		Cookie[] cookies = request.getCookies();
		List<String> values = new ArrayList<>(1);
		for (int i = 0; cookies != null && i < cookies.length && values.size() < 3; i++) {
			if (cookies[i].getName().equals(this.name) && StringUtils.hasLength(cookies[i].getValue())) {
				values.add(cookies[i].getValue());
			}
		}
		if (this.unscoped != null && values.isEmpty()) {
			return this.unscoped.cookie().values(request);
		}
		values.remove(CLEARED);
		return values;
	}

	public void set(HttpServletResponse response, String value, Duration maxAge) {
		write(response, value, maxAge);
		if (this.unscoped != null && this.unscoped.hasOnlyOwnValues()) {
			this.unscoped.cookie().clear(response);
		}
	}

	private void write(HttpServletResponse response, String value, Duration maxAge) {
		response.addHeader(HttpHeaders.SET_COOKIE, header(value, maxAge, "/"));
		// A shared cache would hand the cookie to the next visitor.
		response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
	}

	public String header(String value, Duration maxAge, String path) {
		return ResponseCookie.from(this.name, value)
			.path(path)
			.domain(this.domain)
			.maxAge(maxAge)
			.secure(this.secure)
			.httpOnly(true)
			.sameSite(this.sameSite)
			.build()
			.toString();
	}

	/**
	 * Clears cookies of this name that were set with a previously configured domain,
	 * because browsers would send them first.
	 */
	public void clearOtherDomains(HttpServletResponse response) {
		if (this.name.startsWith("__Host-")) {
			return;
		}
		List<@Nullable String> domains = new ArrayList<>();
		domains.add(null);
		for (String parent = this.host; parent
			.matches(".+\\.[a-z][^.]*"); parent = parent.substring(parent.indexOf('.') + 1)) {
			domains.add(parent);
		}
		domains.remove((this.domain != null)
				? StringUtils.trimLeadingCharacter(this.domain, '.').toLowerCase(Locale.ROOT) : null);
		for (String other : domains) {
			new CookieSpec(this.name, this.secure, this.sameSite, other, this.host, null).clear(response);
		}
	}

	public void clear(HttpServletResponse response) {
		if (this.unscoped != null && this.unscoped.mayHaveForeignValues()) {
			write(response, CLEARED, MAX_LIFETIME);
		}
		else {
			set(response, "", Duration.ZERO);
		}
	}

	/**
	 * A cookie without the path in its name, as 0.1.0 set it and an application at the
	 * root still does. It is read until this application sets or clears its own cookie,
	 * and is removed only if this application set it.
	 */
	public record UnscopedCookie(CookieSpec cookie, Predicate<String> isOwn) {

		boolean hasOnlyOwnValues() {
			return currentValues().filter((values) -> !values.isEmpty() && values.stream().allMatch(this.isOwn))
				.isPresent();
		}

		boolean mayHaveForeignValues() {
			return currentValues().map((values) -> !values.stream().allMatch(this.isOwn)).orElse(true);
		}

		/** Empty if no request is bound to this thread. */
		private Optional<List<String>> currentValues() {
			return (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current)
					? Optional.of(this.cookie.values(current.getRequest())) : Optional.empty();
		}

	}

}
