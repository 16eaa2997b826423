package dev.authstarter.issuer.sso.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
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
 * The cookie that names a browser's remembered sign-in. The browser's id outlasts each
 * sign-in, so that one sign-out reaches the sessions of all. Only the secret signs in,
 * and it changes whenever something new is proven.
 */
public final class SsoCookie {

	private static final String PURPOSE = "remembered sign-in";

	/**
	 * The most that browsers allow. The clients' sessions outlast the remembered sign-in,
	 * and a sign-out finds them by this cookie.
	 */
	private static final Duration LIFETIME = Duration.ofDays(400);

	private final CookieSpec cookie;

	private final Sealer sealer;

	public SsoCookie(Site site, Sealer sealer) {
		// None lets a client post its request, but browsers take it only with Secure.
		this.cookie = CookieSpec.of(site, "auth-sso", site.origin().secure() ? "None" : "Lax", null);
		this.sealer = sealer;
	}

	Optional<Value> read(HttpServletRequest request) {
		return this.cookie.values(request)
			.stream()
			.flatMap((text) -> this.sealer.open(PURPOSE, text, Value.class).stream())
			.findFirst();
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
	 * A form from another site comes without a Lax cookie. The same request as a GET
	 * brings it.
	 */
	public Optional<Reply> redirectIfWithheld(String url, RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		if (this.cookie.secure() || !routeRequest.foreign() || !Requests.isPost(request)
				|| !this.cookie.values(request).isEmpty()) {
			return Optional.empty();
		}
		String target = url;
		for (Map.Entry<String, String[]> parameter : request.getParameterMap().entrySet()) {
			for (String value : parameter.getValue()) {
				target = Urls.withQuery(target, parameter.getKey(), value);
			}
		}
		return Optional.of(new Reply.Redirect(target));
	}

	record Value(String browser, String secret) {

		static Value create(String browser) {
			return new Value(browser, Bytes.randomText(24));
		}

		@Override
		public String toString() {
			return "Value[hidden]";
		}

	}

}
