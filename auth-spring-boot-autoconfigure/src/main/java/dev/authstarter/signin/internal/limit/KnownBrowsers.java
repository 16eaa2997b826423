package dev.authstarter.signin.internal.limit;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Remembers in an encrypted cookie which accounts a browser has signed in to. Known
 * browsers have their own rate limits, so that brute-force attempts do not lock the owner
 * out. The cookie signs nobody in.
 */
public final class KnownBrowsers {

	private static final String PURPOSE = "known browser";

	private static final int MAX_ADDRESSES = 6;

	private static final Duration LIFETIME = Duration.ofDays(365);

	private final CookieSpec cookie;

	private final Sealer sealer;

	public KnownBrowsers(Site site, Sealer sealer) {
		this.cookie = CookieSpec.of(site, "auth-known", site.origin().secure() ? "None" : "Lax", null);
		this.sealer = sealer;
	}

	Optional<String> idFor(String name, HttpServletRequest request) {
		return read(request).filter((known) -> known.addresses().contains(Bytes.digest(name))).map(Known::id);
	}

	/**
	 * Gives this browser its own limits for the addresses and factors that it has just
	 * proven.
	 */
	public void remember(List<String> names, HttpServletRequest request, HttpServletResponse response) {
		if (names.isEmpty()) {
			return;
		}
		Known known = read(request).orElseGet(() -> new Known(Bytes.randomText(9), List.of()));
		List<String> addresses = Stream.concat(names.stream().map(Bytes::digest), known.addresses().stream())
			.distinct()
			.limit(MAX_ADDRESSES)
			.toList();
		this.cookie.set(response, this.sealer.seal(PURPOSE, new Known(known.id(), addresses)), LIFETIME);
	}

	/** Whether an earlier request from this browser proved the address or factor. */
	public boolean isKnown(String name, HttpServletRequest request) {
		return idFor(name, request).isPresent();
	}

	private Optional<Known> read(HttpServletRequest request) {
		return this.cookie.values(request)
			.stream()
			.flatMap((value) -> this.sealer.open(PURPOSE, value, Known.class).stream())
			.findFirst();
	}

	private record Known(String id, List<String> addresses) {
	}

}
