package dev.authstarter.provider.password.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

import org.springframework.util.StringUtils;

/**
 * Remembers which subjects the handler has given an address, so that a reset can end
 * their sessions. Revoking all of a subject's sessions removes its notes, so that none
 * outlives an account whose password the application keeps and deletes itself.
 */
public final class PasswordSubjectIndex implements SessionRepository.Dependents, SessionHook {

	private static final String KIND = "password-subject";

	/** Finds the notes of a subject. */
	private static final String BY_SUBJECT = "subject-password";

	/** Long enough for a session that is still being issued. */
	private static final Duration GRACE_PERIOD = Duration.ofMinutes(10);

	private static final Log logger = LogFactory.getLog(PasswordSubjectIndex.class);

	private final AuthStore store;

	private final SessionRepository sessions;

	private final Clock clock;

	public PasswordSubjectIndex(AuthStore store, SessionRepository sessions, Clock clock) {
		this.store = store;
		this.sessions = sessions;
		this.clock = clock;
	}

	void add(Address address, String subject) {
		this.store.putIfAbsent(reverseKey(BY_SUBJECT, key(address, subject)), "", AuthStore.NEVER);
		if (this.store.putIfAbsent(key(address, subject), Json.write(new IndexedSubject(subject, this.clock.millis())),
				AuthStore.NEVER)) {
			removeUnused(address);
		}
	}

	/** For an import, which may bring the subject's sessions at any later time. */
	public boolean addPermanently(Address address, String subject) {
		this.store.putIfAbsent(reverseKey(BY_SUBJECT, key(address, subject)), "", AuthStore.NEVER);
		return this.store.putIfAbsent(key(address, subject),
				Json.write(new IndexedSubject(subject, AuthStore.NEVER.toEpochMilli())), AuthStore.NEVER);
	}

	public void forget(Address address, String subject) {
		remove(this.store, key(address, subject));
	}

	static void removeAll(AuthStore store, String address) {
		store.list(KIND, Bytes.digest(address)).forEach((entry) -> remove(store, entry.key()));
	}

	private static void remove(AuthStore store, StoreKey note) {
		store.take(note);
		store.take(reverseKey(BY_SUBJECT, note));
	}

	@Override
	public void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
	}

	/** The account that follows onboarding must find the note of that session too. */
	@Override
	public void beforeSave(SessionRow row) {
		String email = row.source().email();
		if (row.ancestry() != null && !row.actsForAnotherSubject() && StringUtils.hasLength(email)) {
			this.store.putIfAbsent(reverseKey(BY_SUBJECT, key(Address.ofNormalised(email), row.subject())), "",
					AuthStore.NEVER);
		}
	}

	@Override
	public void beforeSignOut(SessionRow row) {
	}

	@Override
	public void afterRevoke(SessionRow row) {
	}

	@Override
	public void afterRevokeAll(String subject) {
		for (StoreEntry reverse : this.store.list(BY_SUBJECT, Bytes.digest(subject))) {
			this.store.list(KIND, reverse.key().name())
				.forEach((entry) -> read(entry)
					.filter((indexed) -> indexed.subject().equals(subject)
							|| indexed.at() != AuthStore.NEVER.toEpochMilli())
					.ifPresent((indexed) -> removeIfUnused(entry, indexed.subject())));
			if (!this.sessions.existsByOriginalSubject(subject)) {
				this.store.take(reverse.key());
			}
		}
	}

	private void removeIfUnused(StoreEntry note, String subject) {
		if (!this.sessions.existsByOriginalSubject(subject)) {
			remove(this.store, note.key());
			// A sign-in may have stored its session, and found the note, in between.
			if (this.sessions.existsByOriginalSubject(subject)) {
				this.store.putIfAbsent(reverseKey(BY_SUBJECT, note.key()), "", AuthStore.NEVER);
				this.store.putIfAbsent(note.key(), note.value(), AuthStore.NEVER);
			}
		}
	}

	private static StoreKey reverseKey(String kind, StoreKey key) {
		return new StoreKey(kind, /* owner= */ key.name(), /* name= */ key.owner());
	}

	private static StoreKey key(Address address, String subject) {
		return new StoreKey(KIND, Bytes.digest(address.value()), Bytes.digest(subject));
	}

	/**
	 * A subject that is a hash of a changing record would otherwise leave an entry per
	 * sign-in.
	 */
	private void removeUnused(Address address) {
		for (StoreEntry entry : entries(address)) {
			read(entry)
				.filter((indexed) -> indexed.at() + GRACE_PERIOD.toMillis() < this.clock.millis()
						&& !this.sessions.existsByOriginalSubject(indexed.subject()))
				.ifPresent((unused) -> remove(this.store, entry.key()));
		}
	}

	/** A subject that the store fails on spares none of the others. */
	void revokeSessions(Address address) {
		StoreUnavailableException failure = null;
		for (StoreEntry entry : entries(address)) {
			try {
				read(entry).ifPresent((indexed) -> revokeSessions(indexed.subject()));
			}
			catch (StoreUnavailableException ex) {
				failure = ex;
			}
		}
		if (failure != null) {
			throw failure;
		}
	}

	void revokeSessions(String subject) {
		this.sessions.revokeByOriginalSubject(subject, SessionRevokedEvent.Reason.PASSWORD_CHANGED);
	}

	private static Optional<IndexedSubject> read(StoreEntry entry) {
		try {
			return Optional.ofNullable(Json.read(entry.value(), IndexedSubject.class));
		}
		catch (JacksonException ex) {
			logger.warn("A note of an address's subject cannot be read, so a reset may miss that subject's sessions");
			return Optional.empty();
		}
	}

	private List<StoreEntry> entries(Address address) {
		return this.store.list(KIND, Bytes.digest(address.value()));
	}

	private record IndexedSubject(String subject, long at) {
	}

}
