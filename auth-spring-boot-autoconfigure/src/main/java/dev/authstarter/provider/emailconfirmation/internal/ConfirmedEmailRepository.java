package dev.authstarter.provider.emailconfirmation.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

import dev.authstarter.signin.internal.Address;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;

/**
 * Remembers which address each account at a provider has confirmed. The store holds only
 * keyed hashes, and forgets an account a year after its last sign-in.
 */
public final class ConfirmedEmailRepository {

	private static final String KIND = "confirmed-email";

	private static final Duration RETENTION = Duration.ofDays(366);

	private final AuthStore store;

	private final Sealer sealer;

	private final Clock clock;

	public ConfirmedEmailRepository(AuthStore store, Sealer sealer, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.clock = clock;
	}

	Entry entry(String provider, String subject, Address address) {
		String account = this.sealer.hash("confirmed account", provider + " " + subject);
		return new Entry(account, this.sealer.hash("confirmed email", account + " " + address.value()));
	}

	boolean contains(Entry entry) {
		return this.store.get(entry.key()).filter(entry.email()::equals).isPresent();
	}

	/** Takes the place of any address that the account confirmed before. */
	void save(Entry entry) {
		Instant expiry = this.clock.instant().plus(RETENTION);
		this.store.get(entry.key())
			.ifPresentOrElse((old) -> this.store.replace(entry.key(), old, entry.email(), expiry),
					() -> this.store.putIfAbsent(entry.key(), entry.email(), expiry));
	}

	/** The hashes of an account and of its address. */
	record Entry(String account, String email) {

		StoreKey key() {
			return StoreKey.of(KIND, this.account);
		}

	}

}
