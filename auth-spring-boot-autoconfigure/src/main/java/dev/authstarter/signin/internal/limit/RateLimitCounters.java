package dev.authstarter.signin.internal.limit;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;

/**
 * Fixed-window counters in the store. An attempt is counted before it is made and
 * refunded afterwards, so parallel requests cannot exceed a limit.
 */
public final class RateLimitCounters {

	/**
	 * The networks of one IPv6 /48 share this many times one network's limit, and so do
	 * the known browsers of one account.
	 */
	private static final int GROUP_FACTOR = 10;

	private static final String KIND = "limit";

	private final AuthStore store;

	private final Sealer sealer;

	private final Clock clock;

	public RateLimitCounters(AuthStore store, Sealer sealer, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.clock = clock;
	}

	/**
	 * A holder's limit, preceded by that of its group if it has one. The group's comes
	 * first, so that a flood of new holders adds no entries.
	 */
	List<Limit> limits(String name, String holder, Optional<String> group, long max, Duration window) {
		Limit own = new Limit(name, key(name, holder), max, window);
		return group.map((members) -> List.of(new Limit(name, key(name, members), GROUP_FACTOR * max, window), own))
			.orElseGet(() -> List.of(own));
	}

	/**
	 * As {@link #limits}, for a small group whose members {@link #resetGroup} can find.
	 */
	List<Limit> memberLimits(String name, String group, String member, long max, Duration window) {
		return List.of(new Limit(name, key(name, group), GROUP_FACTOR * max, window),
				new Limit(name, memberKey(name, group, member), max, window));
	}

	/**
	 * Throws if a limit is reached, without a write. {@link #acquire} makes the atomic
	 * check.
	 */
	void requireCapacity(List<Limit> limits) {
		for (Limit limit : limits) {
			if (this.store.get(limit.key()).map(Long::parseLong).orElse(0L) < limit.max()) {
				continue;
			}
			// Only a listing tells when the window ends.
			for (StoreEntry counter : this.store.list(limit.key().kind(), limit.key().owner())) {
				if (counter.key().equals(limit.key()) && Long.parseLong(counter.value()) >= limit.max()) {
					throw exceeded(limit, counter);
				}
			}
		}
	}

	/** Counts against all the limits, or against none if one is exceeded. */
	RateLimiter.Permit acquire(List<Limit> limits) {
		List<RateLimiter.Permit> acquired = new ArrayList<>();
		RateLimiter.Permit all = () -> acquired.forEach(RateLimiter.Permit::refund);
		try {
			limits.forEach((limit) -> acquired.add(acquire(limit)));
			return all;
		}
		catch (RateLimitException ex) {
			all.refund();
			throw ex;
		}
	}

	private RateLimiter.Permit acquire(Limit limit) {
		StoreEntry counter = this.store.increment(limit.key(), 1, this.clock.instant().plus(limit.window()));
		RateLimiter.Permit permit = () -> {
			// A late refund would come out of the next window.
			if (this.clock.instant().isBefore(counter.expiresAt())) {
				this.store.increment(limit.key(), -1, counter.expiresAt());
			}
		};
		if (Long.parseLong(counter.value()) > limit.max()) {
			permit.refund();
			throw exceeded(limit, counter);
		}
		return permit;
	}

	long count(String name, String holder) {
		return this.store.get(key(name, holder)).map(Long::parseLong).orElse(0L);
	}

	long increment(String name, String holder, Duration window) {
		return Long.parseLong(this.store.increment(key(name, holder), 1, this.clock.instant().plus(window)).value());
	}

	void reset(String name, String holder) {
		this.store.take(key(name, holder));
	}

	void resetMember(String name, String group, String member) {
		this.store.take(memberKey(name, group, member));
	}

	void resetGroup(String name, String group) {
		this.store.list(KIND, key(name, group).owner()).forEach((counter) -> this.store.take(counter.key()));
	}

	private StoreKey memberKey(String name, String group, String member) {
		return new StoreKey(KIND, key(name, group).owner(), this.sealer.hash(name, group + " " + member));
	}

	private StoreKey key(String name, String holder) {
		return StoreKey.of(KIND, this.sealer.hash(name, holder));
	}

	private RateLimitException exceeded(Limit limit, StoreEntry counter) {
		return new RateLimitException(ErrorCodes.TOO_MANY_REQUESTS, limit.name(),
				Duration.between(this.clock.instant(), counter.expiresAt()));
	}

	record Limit(String name, StoreKey key, long max, Duration window) {
	}

}
