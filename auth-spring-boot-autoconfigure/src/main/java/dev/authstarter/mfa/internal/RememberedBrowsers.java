package dev.authstarter.mfa.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;

/**
 * The cookie that lets a user skip MFA in a browser where they chose to. It is invalid
 * once {@link FactorSet#epoch()} changes.
 */
final class RememberedBrowsers {

	private static final String PURPOSE = "remembered browser";

	private static final int MAX_ACCOUNTS = 4;

	private final CookieSpec cookie;

	private final Duration lifetime;

	private final Sealer sealer;

	private final Clock clock;

	RememberedBrowsers(Site site, Duration lifetime, Sealer sealer, Clock clock) {
		this.cookie = CookieSpec.of(site, "auth-remember", site.origin().secure() ? "None" : "Lax", null);
		this.lifetime = Settings.atLeastOneSecond(lifetime, "auth.second-factor.remember-browser");
		this.sealer = sealer;
		this.clock = clock;
	}

	long days() {
		return Math.max(1, this.lifetime.toDays());
	}

	boolean isRemembered(FactorSet set, HttpServletRequest request) {
		return read(request).anyMatch((entry) -> entry.mark().equals(fingerprint(set)));
	}

	void remember(FactorSet set, ActiveFlow flow) {
		Stream<Entry> others = read(flow.request()).filter((entry) -> !entry.mark().equals(fingerprint(set)));
		List<Entry> entries = Stream.concat(Stream.of(new Entry(fingerprint(set), this.clock.millis())), others)
			.limit(MAX_ACCOUNTS)
			.toList();
		this.cookie.set(flow.response(), this.sealer.seal(PURPOSE, new CookieValue(entries)), this.lifetime);
	}

	private Stream<Entry> read(HttpServletRequest request) {
		return this.cookie.values(request)
			.stream()
			.flatMap((value) -> this.sealer.open(PURPOSE, value, CookieValue.class).stream())
			.flatMap((cookieValue) -> cookieValue.entries().stream())
			.filter((entry) -> this.clock.millis() - entry.since() < this.lifetime.toMillis());
	}

	private static String fingerprint(FactorSet set) {
		return Bytes.digest(set.userHandle() + " " + set.epoch());
	}

	private record CookieValue(List<Entry> entries) {
	}

	private record Entry(String mark, long since) {
	}

}
