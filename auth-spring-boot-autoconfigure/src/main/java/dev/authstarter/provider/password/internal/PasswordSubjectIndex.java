package dev.authstarter.provider.password.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import tools.jackson.core.JacksonException;

import org.springframework.util.StringUtils;

/**
 * Indexes the subjects that have signed in with each address's password. A reset revokes
 * their sessions, and deleting one of them deletes the password.
 * <p>
 * An application with its own {@link PasswordStore} may delete passwords unseen. There
 * the index holds no addresses, and revoking all of a subject's sessions removes its
 * entries, so that they do not outlive the account.
 */
public final class PasswordSubjectIndex implements SessionHook {

	private static final String BY_ADDRESS = "password-subject";

	/** The reverse index. Its value is the address, or empty if that is not known. */
	private static final String BY_SUBJECT = "subject-password";

	/** Protects the entry of a session that is still being issued. */
	private static final Duration GRACE_PERIOD = Duration.ofMinutes(10);

	private static final long PERMANENT = AuthStore.NEVER.toEpochMilli();

	private static final Log logger = LogFactory.getLog(PasswordSubjectIndex.class);

	private final AuthStore store;

	private final PasswordStore passwords;

	private final SessionRepository sessions;

	private final SessionRevoker revoker;

	private final Clock clock;

	PasswordSubjectIndex(AuthStore store, PasswordStore passwords, SessionRepository sessions, SessionRevoker revoker,
			Clock clock) {
		this.store = store;
		this.passwords = passwords;

		this.sessions = sessions;
		this.revoker = revoker;
		this.clock = clock;
	}

	void add(Address address, String subject) {
		if (add(address, subject, this.clock.millis())) {
			removeUnused(address);
		}
	}

	/** For an import, which may bring the subject's sessions at any later time. */
	public boolean addPermanently(Address address, String subject) {
		return add(address, subject, PERMANENT);
	}

	private boolean add(Address address, String subject, long at) {
		StoreKey key = key(address, subject);
		String value = hasBuiltInStore() ? address.value() : "";
		if (!this.store.putIfAbsent(reverseKey(key), value, AuthStore.NEVER) && !value.isEmpty()) {
			// 0.2.0 stored no address here.
			this.store.replace(reverseKey(key), "", value, AuthStore.NEVER);
		}
		return this.store.putIfAbsent(key, Json.write(new IndexedSubject(subject, at)), AuthStore.NEVER);
	}

	public void forget(Address address, String subject) {
		remove(this.store, key(address, subject));
	}

	void forget(String subject) {
		reverseEntries(subject).forEach((reverse) -> remove(this.store,
				new StoreKey(BY_ADDRESS, /* owner= */ reverse.key().name(), /* name= */ reverse.key().owner())));
	}

	void forget(Address address) {
		removeAll(this.store, address.value());
	}

	static void removeAll(AuthStore store, String address) {
		store.list(BY_ADDRESS, Bytes.digest(address)).forEach((entry) -> remove(store, entry.key()));
	}

	private static void remove(AuthStore store, StoreKey key) {
		store.take(key);
		store.take(reverseKey(key));
	}

	/** A subject that is a hash of a changing record would leave an entry per sign-in. */
	private void removeUnused(Address address) {
		for (Entry entry : entries(Bytes.digest(address.value()))) {
			if (entry.indexed().at() + GRACE_PERIOD.toMillis() < this.clock.millis() && !isInUse(entry)) {
				remove(this.store, entry.stored().key());
			}
		}
	}

	/** Goes on with the other subjects if the store fails for one. */
	void revokeSessions(Address address) {
		StoreUnavailableException failure = null;
		for (Entry entry : entries(Bytes.digest(address.value()))) {
			try {
				revokeSessions(entry.indexed().subject());
			}
			catch (StoreUnavailableException ex) {
				failure = ex;
			}
		}
		if (failure != null) {
			throw failure;
		}
	}

	List<String> subjectsOf(Address address) {
		return entries(Bytes.digest(address.value())).stream().map((entry) -> entry.indexed().subject()).toList();
	}

	void revokeSessions(String subject) {
		this.revoker.revokeByOriginalSubject(subject, SessionRevokedEvent.Reason.PASSWORD_CHANGED);
	}

	/** When onboarding replaces the session, indexes the new subject too. */
	@Override
	public void beforeSave(SessionRow row) {
		String previous = row.ownPreviousSubject().orElse(null);
		String email = row.source().email();
		if (previous == null || !StringUtils.hasLength(email)) {
			return;
		}
		Address address = Address.ofNormalised(email);
		if (this.store.get(key(address, previous)).isPresent()) {
			add(address, row.subject(), this.clock.millis());
		}
	}

	/** The sign-in may have added its entry after the password was deleted. */
	@Override
	public void afterRollBack(SessionRow row) {
		Optional.ofNullable(row.source().email())
			.flatMap(Address::email)
			.filter((address) -> this.passwords.find(address.value()).isEmpty())
			.ifPresent((address) -> forget(address, row.subject()));
	}

	@Override
	public void afterRevokeAll(String subject) {
		if (hasBuiltInStore()) {
			return;
		}
		for (StoreEntry reverse : reverseEntries(subject)) {
			for (Entry entry : entries(reverse.key().name())) {
				if (entry.indexed().subject().equals(subject) || entry.indexed().at() != PERMANENT) {
					removeIfUnused(entry);
				}
			}
			if (!this.sessions.existsByOriginalSubject(subject)) {
				this.store.take(reverse.key());
			}
		}
	}

	private void removeIfUnused(Entry entry) {
		if (isInUse(entry)) {
			return;
		}
		StoreKey key = entry.stored().key();
		remove(this.store, key);
		// A concurrent sign-in may have stored its session and seen the old entry.
		if (isInUse(entry)) {
			this.store.putIfAbsent(reverseKey(key), "", AuthStore.NEVER);
			this.store.putIfAbsent(key, entry.stored().value(), AuthStore.NEVER);
		}
	}

	/**
	 * The addresses with whose passwords the subject has signed in.
	 * @param candidates for an entry that has only the digest of its address
	 */
	List<Address> addressesOf(String subject, List<String> candidates) {
		return reverseEntries(subject).stream()
			.flatMap((reverse) -> Stream.concat(Stream.of(reverse.value()), candidates.stream())
				.filter((address) -> Bytes.digest(address).equals(reverse.key().name()))
				.limit(1))
			.map(Address::ofNormalised)
			.toList();
	}

	private boolean hasBuiltInStore() {
		return this.passwords instanceof DefaultPasswordStore;
	}

	private boolean isInUse(Entry entry) {
		return this.sessions.existsByOriginalSubject(entry.indexed().subject());
	}

	private List<Entry> entries(String addressDigest) {
		List<Entry> entries = new ArrayList<>();
		for (StoreEntry stored : this.store.list(BY_ADDRESS, addressDigest)) {
			try {
				Optional.ofNullable(Json.read(stored.value(), IndexedSubject.class))
					.ifPresent((indexed) -> entries.add(new Entry(stored, indexed)));
			}
			catch (JacksonException ex) {
				logger.warn("An entry in the store that links a password to a subject is corrupt, "
						+ "so a password reset may not revoke that subject's sessions");
			}
		}
		return entries;
	}

	private List<StoreEntry> reverseEntries(String subject) {
		return this.store.list(BY_SUBJECT, Bytes.digest(subject));
	}

	private static StoreKey key(Address address, String subject) {
		return new StoreKey(BY_ADDRESS, Bytes.digest(address.value()), Bytes.digest(subject));
	}

	private static StoreKey reverseKey(StoreKey key) {
		return new StoreKey(BY_SUBJECT, /* owner= */ key.name(), /* name= */ key.owner());
	}

	private record Entry(StoreEntry stored, IndexedSubject indexed) {
	}

	private record IndexedSubject(String subject, long at) {
	}

}
