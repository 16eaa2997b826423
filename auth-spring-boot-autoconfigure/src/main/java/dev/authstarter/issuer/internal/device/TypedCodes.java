package dev.authstarter.issuer.internal.device;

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
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.limit.Limits;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Takes a user code as a person types it, and marks their browser. A provider that saves
 * its flow in a link can carry it into the browser of somebody who never saw the device.
 */
public final class TypedCodes {

	static final String FIELD = "user_code";

	static final String WRONG = "invalid_user_code";

	/**
	 * Shorter than a code lives, so that the code on the device may still work
	 * afterwards.
	 */
	private static final Duration MAX_BLOCK = DeviceRequests.LIFETIME.dividedBy(2);

	/** How many devices one browser can be connecting at once. */
	private static final int MAX_MARKS = 8;

	private static final Pattern MARK = Pattern.compile("[\\w-]{1,43}");

	/** The field's {@code maxlength}. */
	private static final int MAX_TYPED = 20;

	private final CookieSpec cookie;

	private final CookieSpec mistyped;

	private final DeviceRequests requests;

	private final Limits limits;

	public TypedCodes(DeviceRequests requests, Limits limits, Site site) {
		this.cookie = CookieSpec.of(site, "auth-device", "Lax", null);
		this.mistyped = CookieSpec.of(site, "auth-device-typed", "Lax", null);
		this.requests = requests;
		this.limits = limits;
	}

	/**
	 * The request that the form's code names. A wrong code counts against the caller's
	 * network.
	 */
	Optional<DeviceRequests.Waiting> accept(Predicate<String> wanted, HttpServletRequest request,
			HttpServletResponse response) {
		Limits.Charge guess = this.limits.guess("wrong-user-codes", request, MAX_BLOCK);
		Optional<DeviceRequests.Waiting> waiting = Requests.field(request, FIELD)
			.map(this.requests::keyOf)
			.filter(wanted)
			.flatMap(this.requests::waiting);
		waiting.ifPresent((found) -> {
			guess.refund();
			this.cookie.set(response,
					Stream.concat(Stream.of(Bytes.digest(found.key())), marks(request))
						.distinct()
						.limit(MAX_MARKS)
						.collect(Collectors.joining(".")),
					FlowCookies.LIFETIME);
		});
		return waiting;
	}

	boolean wasTypedHere(String key, HttpServletRequest request) {
		return marks(request).anyMatch(Bytes.digest(key)::equals);
	}

	private Stream<String> marks(HttpServletRequest request) {
		return this.cookie.values(request)
			.stream()
			.flatMap((value) -> Stream.of(value.split("\\.")))
			.filter(MARK.asMatchPredicate());
	}

	/** What the form's field holds, to be shown again. */
	static String typed(HttpServletRequest request) {
		String typed = Requests.field(request, FIELD).orElse("");
		return typed.substring(0, Math.min(typed.length(), MAX_TYPED));
	}

	/**
	 * Carries a wrong code across a redirect. It is a cookie, since a URL that filled in
	 * the field could be sent to somebody else.
	 */
	void keepMistyped(HttpServletRequest request, HttpServletResponse response) {
		this.mistyped.set(response, URLEncoder.encode(typed(request), StandardCharsets.UTF_8), Duration.ofMinutes(1));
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
