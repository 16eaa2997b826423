package dev.authstarter.signin.internal.address;

import java.time.Clock;
import java.time.Duration;
import java.util.function.Supplier;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;
import org.jspecify.annotations.Nullable;

/** Stores the keyed hashes of one-time codes, grouped by challenge. */
public final class OneTimeCodeRepository {

	private static final String KIND = "code";

	/** The stored value of a code that is bound to no state. */
	private static final String UNBOUND = "sent";

	private final AuthStore store;

	private final Sealer sealer;

	private final Clock clock;

	public OneTimeCodeRepository(AuthStore store, Sealer sealer, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.clock = clock;
	}

	StoreKey save(String challenge, String code, @Nullable String state, Duration ttl) {
		StoreKey key = key(challenge, code);
		this.store.putIfAbsent(key, value(challenge, state), this.clock.instant().plus(ttl));
		return key;
	}

	/** Whether the code is live and, if it was saved with a state, that is unchanged. */
	boolean isValid(String challenge, String code, Supplier<@Nullable String> state) {
		return this.store.get(key(challenge, code))
			.filter((stored) -> stored.equals(UNBOUND) || stored.equals(value(challenge, state.get())))
			.isPresent();
	}

	/**
	 * Removes all codes of the challenge. The given one goes last, so that it still works
	 * if the store fails meanwhile.
	 * @return true for the one caller that removed the given code
	 */
	boolean consume(String challenge, String code) {
		StoreKey key = key(challenge, code);
		for (StoreEntry entry : this.store.list(KIND, key.owner())) {
			if (!entry.key().equals(key)) {
				this.store.take(entry.key());
			}
		}
		return remove(challenge, code);
	}

	boolean remove(String challenge, String code) {
		return this.store.take(key(challenge, code)).isPresent();
	}

	private String value(String challenge, @Nullable String state) {
		return (state != null) ? this.sealer.hash("code state", challenge + " " + state) : UNBOUND;
	}

	private StoreKey key(String challenge, String code) {
		return new StoreKey(KIND, this.sealer.hash("challenge", challenge),
				this.sealer.hash("code", challenge + " " + code));
	}

}
