package dev.authstarter.provider.emailconfirmation.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

import dev.authstarter.account.AccountData;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;

/**
 * Remembers which address each account at a provider has confirmed. The store holds only
 * hashes, which expire a year after the account's last sign-in.
 */
final class ConfirmedEmailRepository implements AccountData, SessionHook {

	private static final String KIND = "confirmed-email";

	/** Indexes the confirmations by the subject that the handler chose. */
	private static final String BY_SUBJECT = "subject-confirmed-email";

	private static final Duration RETENTION = Duration.ofDays(366);

	private final AuthStore store;

	private final Sealer sealer;

	private final Clock clock;

	ConfirmedEmailRepository(AuthStore store, Sealer sealer, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.clock = clock;
	}

	Entry entry(String provider, String subject, Address address) {
		String account = this.sealer.hash("confirmed account", provider + " " + subject);
		return new Entry(account, this.sealer.hash("confirmed email", account + " " + address.value()));
	}

	boolean contains(Entry entry) {
		return this.store.get(StoreKey.of(KIND, entry.account())).filter(entry.email()::equals).isPresent();
	}

	/** Replaces any address that the account confirmed before. */
	void save(Entry entry) {
		put(StoreKey.of(KIND, entry.account()), entry.email());
	}

	void index(String subject, String account) {
		put(new StoreKey(BY_SUBJECT, Bytes.digest(subject), account), "");
	}

	/** When onboarding replaces the session, indexes the new subject too. */
	@Override
	public void beforeSave(SessionRow row) {
		row.ownPreviousSubject()
			.ifPresent((previous) -> indexOf(previous).forEach((entry) -> index(row.subject(), entry.key().name())));
	}

	@Override
	public void delete(String subject) {
		for (StoreEntry entry : indexOf(subject)) {
			this.store.take(StoreKey.of(KIND, entry.key().name()));
			this.store.take(entry.key());
		}
	}

	/** Only their number is known, since the addresses are hashed. */
	@Override
	public Map<String, ?> export(String subject) {
		long count = indexOf(subject).stream()
			.filter((entry) -> this.store.get(StoreKey.of(KIND, entry.key().name())).isPresent())
			.count();
		return (count > 0) ? Map.of("confirmedEmails", count) : Map.of();
	}

	private List<StoreEntry> indexOf(String subject) {
		return this.store.list(BY_SUBJECT, Bytes.digest(subject));
	}

	private void put(StoreKey key, String value) {
		Instant expiry = this.clock.instant().plus(RETENTION);
		this.store.get(key)
			.ifPresentOrElse((old) -> this.store.replace(key, old, value, expiry),
					() -> this.store.putIfAbsent(key, value, expiry));
	}

	/** The keyed hashes of an account and of its address. */
	record Entry(String account, String email) {
	}

}
