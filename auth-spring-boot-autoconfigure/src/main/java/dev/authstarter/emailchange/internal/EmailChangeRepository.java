package dev.authstarter.emailchange.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

/**
 * Stores each subject's unfinished {@link EmailChange}, and a reservation of both of its
 * addresses. A reservation decides a race between two accounts, and lets a sign-in with
 * either address find the change.
 * <p>
 * Reservations are permanent only while the change is stored: they are extended after it
 * is added, and removed before it is. So no failure reserves an address for good.
 */
final class EmailChangeRepository {

	private static final String KIND = "email-change";

	private static final String RESERVATION = "email-change-address";

	/** How long the check that an address is free stays valid. */
	private static final Duration RESERVATION_LIFETIME = Duration.ofMinutes(5);

	private final AuthStore store;

	private final Clock clock;

	EmailChangeRepository(AuthStore store, AuthClock clock) {
		this.store = store;
		this.clock = clock.get();
	}

	Optional<EmailChange> findBySubject(String subject) {
		return find(Bytes.digest(subject));
	}

	/** The change from or to this address. */
	Optional<EmailChange> findByAddress(String address) {
		return this.store.get(reservationKey(address))
			.flatMap(this::find)
			.filter((change) -> change.addresses().contains(address));
	}

	private Optional<EmailChange> find(String owner) {
		return this.store.get(StoreKey.of(KIND, owner)).map((json) -> Json.read(json, EmailChange.class));
	}

	/** False if another subject has reserved either address. */
	boolean reserve(EmailChange change) {
		Instant expiry = this.clock.instant().plus(RESERVATION_LIFETIME);
		return change.addresses()
			.stream()
			.map(EmailChangeRepository::reservationKey)
			.allMatch((key) -> this.store.putIfAbsent(key, owner(change), expiry)
					|| this.store.get(key).filter(owner(change)::equals).isPresent());
	}

	/** False if the subject has another unfinished change. */
	boolean add(EmailChange change) {
		return this.store.putIfAbsent(key(change), Json.write(change), AuthStore.NEVER);
	}

	/** Makes both reservations permanent. False if one has expired or was released. */
	boolean extendReservations(EmailChange change) {
		return change.addresses()
			.stream()
			.allMatch((address) -> this.store.replace(reservationKey(address), owner(change), owner(change),
					AuthStore.NEVER));
	}

	void markAccepted(EmailChange change) {
		this.store.replace(key(change), Json.write(change), Json.write(change.asAccepted()), AuthStore.NEVER);
	}

	void release(EmailChange change) {
		change.addresses()
			.stream()
			.map(EmailChangeRepository::reservationKey)
			.filter((key) -> this.store.get(key).filter(owner(change)::equals).isPresent())
			.forEach(this.store::take);
	}

	/** True for the one caller that removed the change. */
	boolean remove(EmailChange change) {
		release(change);
		return this.store.take(key(change)).isPresent();
	}

	private static String owner(EmailChange change) {
		return Bytes.digest(change.subject());
	}

	private static StoreKey key(EmailChange change) {
		return StoreKey.of(KIND, owner(change));
	}

	private static StoreKey reservationKey(String address) {
		return StoreKey.of(RESERVATION, Bytes.digest(address));
	}

}
