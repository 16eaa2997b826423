package dev.authstarter.signin.internal.account;

import java.time.Clock;
import java.time.Duration;
import java.util.List;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;

/**
 * Tells a sign-in that its account was deleted after it began. Deletions are numbered, so
 * the nodes' clocks do not matter. A marker names its subject by a keyed hash.
 */
public final class DeletionMarkers {

	private static final String KIND = "account-deleted";

	private static final StoreKey COUNTER = StoreKey.of(KIND, "count");

	/** Longer than any sign-in can stay pending. */
	private static final Duration LIFETIME = Duration.ofDays(1);

	private final AuthStore store;

	private final Sealer sealer;

	private final Clock clock;

	public DeletionMarkers(AuthStore store, Sealer sealer, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.clock = clock;
	}

	/** The number of the latest deletion of any account. */
	long latest() {
		return this.store.get(COUNTER).map(Long::parseLong).orElse(0L);
	}

	/**
	 * The number of the subject's latest deletion, or zero if it has had none recently.
	 */
	long latestOf(String subject) {
		return this.store.list(KIND, owner(subject))
			.stream()
			.mapToLong((marker) -> Long.parseLong(marker.key().name()))
			.max()
			.orElse(0);
	}

	void add(List<String> subjects) {
		String number = this.store.increment(COUNTER, 1, AuthStore.NEVER).value();
		subjects.forEach((subject) -> this.store.putIfAbsent(new StoreKey(KIND, owner(subject), number), "",
				this.clock.instant().plus(LIFETIME)));
	}

	private String owner(String subject) {
		return this.sealer.hash("deleted subject", subject);
	}

}
