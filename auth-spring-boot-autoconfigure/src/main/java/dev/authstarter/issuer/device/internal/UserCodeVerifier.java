package dev.authstarter.issuer.device.internal;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.device.internal.DeviceAuthorizationService.PendingAuthorization;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Verifies a user code, and records in a cookie that this browser entered it. The cookie
 * is needed because an emailed sign-in link can carry the flow to the browser of someone
 * who has never seen the device (RFC 8628 §5.4).
 */
final class UserCodeVerifier {

	static final String FIELD = "user_code";

	static final String INVALID_USER_CODE = "invalid_user_code";

	/**
	 * Shorter than a code's lifetime, so that the code on the device may still be valid
	 * when the block ends.
	 */
	private static final Duration MAX_BLOCK = DeviceAuthorizationService.LIFETIME.dividedBy(2);

	/** How many devices one browser can be connecting at the same time. */
	private static final int MAX_DIGESTS = 8;

	private static final Pattern DIGEST = Pattern.compile("[\\w-]{1,43}");

	private final CookieSpec cookie;

	private final CookieSpec mistyped;

	private final DeviceAuthorizationService authorizations;

	private final IpRateLimiter limits;

	UserCodeVerifier(DeviceAuthorizationService authorizations, IpRateLimiter limits, Site site) {
		this.cookie = CookieSpec.of(site, "auth-device", "Lax", null);
		this.mistyped = CookieSpec.of(site, "auth-device-typed", "Lax", null);
		this.authorizations = authorizations;
		this.limits = limits;
	}

	/**
	 * Finds the request for the submitted code. A wrong code counts against the caller's
	 * IP rate limit (RFC 8628 §5.1).
	 */
	Optional<PendingAuthorization> verify(Predicate<String> expectedKey, HttpServletRequest request,
			HttpServletResponse response) {
		RateLimiter.Permit guess = this.limits.guess("wrong-user-codes", request, MAX_BLOCK);
		Optional<PendingAuthorization> pending = Requests.field(request, FIELD)
			.map(this.authorizations::keyOf)
			.filter(expectedKey)
			.flatMap(this.authorizations::findPending);
		pending.ifPresent((found) -> {
			guess.refund();
			this.cookie.set(response,
					Stream.concat(Stream.of(Bytes.digest(found.key())), verifiedDigests(request))
						.distinct()
						.limit(MAX_DIGESTS)
						.collect(Collectors.joining(".")),
					FlowCookies.LIFETIME);
		});
		return pending;
	}

	boolean wasEnteredInThisBrowser(String key, HttpServletRequest request) {
		return verifiedDigests(request).anyMatch(Bytes.digest(key)::equals);
	}

	private Stream<String> verifiedDigests(HttpServletRequest request) {
		return this.cookie.values(request)
			.stream()
			.flatMap((value) -> Stream.of(value.split("\\.")))
			.filter(DIGEST.asMatchPredicate());
	}

	static String submitted(HttpServletRequest request) {
		String typed = Requests.field(request, FIELD).orElse("");
		// The maxlength of the form field.
		return typed.substring(0, Math.min(typed.length(), 20));
	}

	/**
	 * Carries a wrong code across a redirect. It uses a cookie, because a URL that
	 * prefilled the field could be used for phishing.
	 */
	void saveMistyped(HttpServletRequest request, HttpServletResponse response) {
		this.mistyped.set(response, URLEncoder.encode(submitted(request), StandardCharsets.UTF_8),
				Duration.ofMinutes(1));
	}

	String mistyped(HttpServletRequest request) {
		try {
			return URLDecoder.decode(this.mistyped.values(request).stream().findFirst().orElse(""),
					StandardCharsets.UTF_8);
		}
		catch (IllegalArgumentException ex) {
			return "";
		}
	}

}
