package dev.authstarter.issuer.internal.device;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.internal.OAuthException;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.limit.Limits;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each device's request until a person has answered it. It lies under a keyed hash
 * of its user code.
 */
public final class DeviceRequests {

	public static final String PAGE = "/device";

	static final Duration LIFETIME = Duration.ofMinutes(10);

	/** For a device that was allowed at the last moment. */
	private static final Duration GRACE = Duration.ofMinutes(1);

	private static final long INTERVAL_SECONDS = 5;

	/** A poll that was sent on time may overtake a slow one. */
	private static final long JITTER_MILLIS = 1000;

	/**
	 * Go's oauth2 package repeats each refused poll with its other way to authenticate.
	 */
	private static final int POLLS_PER_INTERVAL = 2;

	private static final int PER_NETWORK = 100;

	private static final int IN_ALL = 10_000;

	/**
	 * The key, the expiry and a secret. By the expiry, a code that the store has dropped
	 * can still be told to be expired.
	 */
	private static final Pattern DEVICE_CODE = Pattern.compile("([\\w-]{43})\\.(\\d{1,12})\\.[\\w-]{43}");

	private final AuthStore store;

	private final Sealer sealer;

	private final Limits limits;

	private final Site site;

	private final Clock clock;

	public DeviceRequests(AuthStore store, Sealer sealer, Limits limits, Site site, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.limits = limits;
		this.site = site;
		this.clock = clock;
	}

	/**
	 * Gives the answer of §3.2. It has no URL with the code in it, since a link can be
	 * sent to anybody.
	 */
	public Map<String, Object> begin(Grant asked, HttpServletRequest request) {
		this.limits.openRequest("device-requests", request, PER_NETWORK, IN_ALL, LIFETIME);
		long end = this.clock.instant().plus(LIFETIME).getEpochSecond();
		String agent = new SessionRow.Source(null, null, Requests.userAgent(request)).userAgent();
		while (true) {
			String userCode = UserCodes.next();
			String key = keyOf(userCode);
			String deviceCode = key + "." + end + "." + Bytes.randomText(32);
			Entry entry = new Entry(hash(deviceCode), asked.values(), agent, end, false, null);
			if (this.store.putIfAbsent(key(key), Json.write(entry), entry.keptUntil())) {
				return Map.of("device_code", deviceCode, "user_code", userCode, "verification_uri",
						this.site.route(PAGE), "expires_in", LIFETIME.toSeconds(), "interval", INTERVAL_SECONDS);
			}
		}
	}

	String keyOf(String userCode) {
		return this.sealer.hash("user code", UserCodes.plain(userCode));
	}

	/** Empty once it has been answered, or has expired. */
	Optional<Waiting> waiting(String key) {
		return this.store.get(key(key))
			.map((text) -> new Waiting(key, text, Json.read(text, Entry.class)))
			.filter((found) -> !found.entry().answered() && !hasPassed(found.entry().expiresAt()));
	}

	/**
	 * Of any number of answers, the first counts.
	 * @param sessionId null to deny
	 */
	boolean answer(Waiting waiting, @Nullable String sessionId) {
		Entry open = waiting.entry();
		return this.store.replace(key(waiting.key()), waiting.text(),
				Json.write(new Entry(open.secret(), open.grant(), null, open.expiresAt(), true, sessionId)),
				open.keptUntil());
	}

	/**
	 * The id of the session that was allowed. Otherwise it throws one of the errors of
	 * §3.5.
	 */
	public String poll(String deviceCode, String clientId) {
		Matcher parts = DEVICE_CODE.matcher(deviceCode);
		if (!parts.matches()) {
			throw unknown();
		}
		Entry entry = this.store.get(key(parts.group(1)))
			.map((text) -> Json.read(text, Entry.class))
			.filter((found) -> Bytes.sameSecret(found.secret(), hash(deviceCode)))
			.orElse(null);
		if (entry != null && !new Grant(entry.grant()).clientId().equals(clientId)) {
			throw unknown();
		}
		if (entry != null && entry.answered()) {
			return Optional.ofNullable(entry.sessionId())
				.orElseThrow(() -> new OAuthException(ErrorCodes.ACCESS_DENIED, "The sign-in was refused"));
		}
		if (hasPassed(Long.parseLong(parts.group(2)))) {
			throw new OAuthException("expired_token", "The code has expired. Begin again");
		}
		if (entry == null) {
			throw unknown();
		}
		throw isTooSoon(parts.group(1), entry)
				? new OAuthException("slow_down", "Wait 5 seconds longer between requests")
				: new OAuthException("authorization_pending", "The person has not answered yet");
	}

	/**
	 * In an entry of its own, so that no poll can get in the way of the answer. One that
	 * is too soon writes nothing.
	 */
	private boolean isTooSoon(String key, Entry entry) {
		StoreKey polls = StoreKey.of("device-polls", key);
		if (this.store.get(polls).map(Long::parseLong).orElse(0L) >= POLLS_PER_INTERVAL) {
			return true;
		}
		Instant intervalEnd = this.clock.instant().plusSeconds(INTERVAL_SECONDS).minusMillis(JITTER_MILLIS);
		return Long.parseLong(this.store.increment(polls, 1, Collections.min(List.of(intervalEnd, entry.keptUntil())))
			.value()) > POLLS_PER_INTERVAL;
	}

	private boolean hasPassed(long epochSecond) {
		return this.clock.instant().getEpochSecond() >= epochSecond;
	}

	private String hash(String deviceCode) {
		return this.sealer.hash("device code", deviceCode);
	}

	private static StoreKey key(String key) {
		return StoreKey.of("device", key);
	}

	private static OAuthException unknown() {
		return OAuthException.invalidGrant("The device code is unknown, or another client's");
	}

	record Waiting(String key, String text, Entry entry) {
	}

	/**
	 * One request.
	 *
	 * @param agent the device's own {@code User-Agent}
	 * @param sessionId null unless it was allowed
	 */
	record Entry(String secret, Map<String, String> grant, @Nullable String agent, long expiresAt, boolean answered,
			@Nullable String sessionId) {

		Instant keptUntil() {
			return Instant.ofEpochSecond(this.expiresAt).plus(GRACE);
		}

	}

}
