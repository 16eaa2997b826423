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
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Takes a user code as a person types it, and marks their browser. A provider that saves
 * its flow in a link can carry it into the browser of somebody who never saw the device.
 */
public final class UserCodeVerifier {

	static final String FIELD = "user_code";

	static final String INVALID_USER_CODE = "invalid_user_code";

	/**
	 * Shorter than a code lives, so that the code on the device may still work
	 * afterwards.
	 */
	private static final Duration MAX_BLOCK = DeviceAuthorizationService.LIFETIME.dividedBy(2);

	/** How many devices one browser can be connecting at once. */
	private static final int MAX_DIGESTS = 8;

	private static final Pattern DIGEST = Pattern.compile("[\\w-]{1,43}");

	/** The field's {@code maxlength}. */
	private static final int MAX_TYPED = 20;

	private final CookieSpec cookie;

	private final CookieSpec mistyped;

	private final DeviceAuthorizationService authorizations;

	private final IpRateLimiter limits;

	public UserCodeVerifier(DeviceAuthorizationService authorizations, IpRateLimiter limits, Site site) {
		this.cookie = CookieSpec.of(site, "auth-device", "Lax", null);
		this.mistyped = CookieSpec.of(site, "auth-device-typed", "Lax", null);
		this.authorizations = authorizations;
		this.limits = limits;
	}

	/**
	 * The request that the form's code names. A wrong code counts against the caller's
	 * network.
	 */
	Optional<DeviceAuthorizationService.PendingAuthorization> verify(Predicate<String> wanted,
			HttpServletRequest request, HttpServletResponse response) {
		RateLimiter.Permit guess = this.limits.guess("wrong-user-codes", request, MAX_BLOCK);
		Optional<DeviceAuthorizationService.PendingAuthorization> pending = Requests.field(request, FIELD)
			.map(this.authorizations::keyOf)
			.filter(wanted)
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

	/** What the form's field holds, to be shown again. */
	static String submitted(HttpServletRequest request) {
		String typed = Requests.field(request, FIELD).orElse("");
		return typed.substring(0, Math.min(typed.length(), MAX_TYPED));
	}

	/**
	 * Carries a wrong code across a redirect. It is a cookie, since a URL that filled in
	 * the field could be sent to somebody else.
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
