package dev.authstarter.issuer.sso.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * The cookie that identifies a browser's SSO session. The browser id stays the same
 * across sign-ins, so that one logout reaches the sessions of all of them. Only the
 * secret authenticates, and it is rotated at each sign-in and when MFA is passed.
 */
final class SsoCookie {

	private static final String PURPOSE = "remembered sign-in";

	/**
	 * The longest lifetime that browsers allow. Client sessions outlive the SSO session,
	 * and logout finds them by this cookie.
	 */
	private static final Duration LIFETIME = Duration.ofDays(400);

	private final CookieSpec cookie;

	private final Sealer sealer;

	private final Site site;

	SsoCookie(Site site, Sealer sealer) {
		// SameSite=None lets a client POST its request, but browsers accept it only with
		// Secure.
		this.cookie = CookieSpec.of(site, "auth-sso", site.origin().secure() ? "None" : "Lax", null);
		this.sealer = sealer;
		this.site = site;
	}

	Optional<Value> read(HttpServletRequest request) {
		return this.cookie.values(request)
			.stream()
			.flatMap((text) -> this.sealer.open(PURPOSE, text, Value.class).stream())
			.findFirst();
	}

	Optional<String> browserId(HttpServletRequest request) {
		return read(request).map(Value::browser);
	}

	String secretHash(Value value) {
		return this.sealer.hash(PURPOSE, value.secret());
	}

	void set(Value value, HttpServletResponse response) {
		this.cookie.set(response, this.sealer.seal(PURPOSE, value), LIFETIME);
	}

	void clear(HttpServletResponse response) {
		this.cookie.clear(response);
	}

	/**
	 * On plain http the cookie is SameSite=Lax, so a cross-site POST arrives without it.
	 * This repeats such a request as a GET, which carries the cookie.
	 */
	Optional<Reply> redirectIfWithheld(String route, RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		if (this.cookie.secure() || !routeRequest.foreign() || !Requests.isPost(request)
				|| !this.cookie.values(request).isEmpty()) {
			return Optional.empty();
		}
		String target = this.site.route(route);
		for (Map.Entry<String, String[]> parameter : request.getParameterMap().entrySet()) {
			for (String value : parameter.getValue()) {
				target = Urls.withQuery(target, parameter.getKey(), value);
			}
		}
		return Optional.of(new Reply.Redirect(target));
	}

	record Value(String browser, String secret) {

		@Override
		public String toString() {
			return "Value[hidden]";
		}

	}

}
