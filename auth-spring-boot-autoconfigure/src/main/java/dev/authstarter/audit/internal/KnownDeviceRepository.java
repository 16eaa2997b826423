package dev.authstarter.audit.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.stream.Stream;

import dev.authstarter.account.AccountData;
import dev.authstarter.internal.Bytes;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * The browsers that each subject has signed in with, and the counters that limit
 * new-device notices. It holds hashes only.
 */
final class KnownDeviceRepository implements AccountData {

	static final Duration LIFETIME = Duration.ofDays(400);

	private static final String KIND = "known-device";

	private static final String BROWSER = "browser-";

	private static final int MAX_BROWSERS = 50;

	private static final int MAX_WEEKLY_NOTICES_PER_CLIENT = 3;

	private static final int MAX_DAILY_NOTICES = 10;

	private final AuthStore store;

	private final Pseudonyms pseudonyms;

	private final Clock clock;

	KnownDeviceRepository(AuthStore store, Pseudonyms pseudonyms, Clock clock) {
		this.store = store;
		this.pseudonyms = pseudonyms;
		this.clock = clock;
	}

	/** Keeps a known browser known for longer. False if it is not known. */
	boolean renew(String subject, String browser) {
		return this.store.replace(key(subject, browser), "", "", this.clock.instant().plus(LIFETIME));
	}

	boolean contains(String subject, String browser) {
		return this.store.get(key(subject, browser)).isPresent();
	}

	boolean hasAny(String subject) {
		return browsersOf(subject).findAny().isPresent();
	}

	/** False if a concurrent sign-in has added the browser. */
	boolean add(String subject, String browser) {
		browsersOf(subject).sorted(Comparator.comparing(StoreEntry::expiresAt).reversed())
			.skip(MAX_BROWSERS - 1)
			.forEach((oldest) -> this.store.take(oldest.key()));
		return this.store.putIfAbsent(key(subject, browser), "", this.clock.instant().plus(LIFETIME));
	}

	void move(String from, String to) {
		for (StoreEntry browser : browsersOf(from).toList()) {
			this.store.putIfAbsent(new StoreKey(KIND, this.pseudonyms.of(to), browser.key().name()), "",
					browser.expiresAt());
			this.store.take(browser.key());
		}
	}

	void remove(String subject, String browser) {
		this.store.take(key(subject, browser));
	}

	/**
	 * Counts a notice. A browser that keeps no cookies is new every time, but reaches its
	 * own limit first, and so cannot suppress the notice about an attacker.
	 * @param client the request's IP address and user agent
	 * @return whether the notice may be sent
	 */
	boolean countNotice(String subject, String client) {
		return count(subject, "notices-" + this.pseudonyms.of(subject + " " + client),
				Duration.ofDays(7)) <= MAX_WEEKLY_NOTICES_PER_CLIENT
				&& count(subject, "notices", Duration.ofDays(1)) <= MAX_DAILY_NOTICES;
	}

	private long count(String subject, String name, Duration window) {
		return Long.parseLong(this.store
			.increment(new StoreKey(KIND, this.pseudonyms.of(subject), name), 1, this.clock.instant().plus(window))
			.value());
	}

	@Override
	public void delete(String subject) {
		this.store.list(KIND, this.pseudonyms.of(subject)).forEach((entry) -> this.store.take(entry.key()));
	}

	private Stream<StoreEntry> browsersOf(String subject) {
		return this.store.list(KIND, this.pseudonyms.of(subject))
			.stream()
			.filter((entry) -> entry.key().name().startsWith(BROWSER));
	}

	private StoreKey key(String subject, String browser) {
		return new StoreKey(KIND, this.pseudonyms.of(subject), BROWSER + Bytes.digest(browser));
	}

}
