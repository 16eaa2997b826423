package dev.authstarter.audit.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEventRecorder;
import dev.authstarter.event.internal.DefaultAuthEvent;
import dev.authstarter.event.internal.DefaultAuthEvent.Field;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;

/**
 * Writes an event to the histories of its subject and its actor. A stored event names
 * both by pseudonym, so deleting either account leaves no trace of it in the other's
 * history.
 */
final class HistoryRecorder implements AuthEventRecorder {

	/** An email address, or a phone number in international format. */
	private static final Pattern ADDRESS = Pattern
		.compile("[^\\s@<>()\",;]+@[\\p{L}\\p{N}.-]*[\\p{L}\\p{N}]|\\+\\d[\\d ().-]{5,}\\d");

	/** Types with details that accompany another event, or come from machines. */
	private static final Set<String> LOGGED_ONLY = Set.of("session_revoked replaced", "session_created api_key",
			"signed_in machine");

	private static final String MASK = "***";

	private final HistoryRepository repository;

	private final BackgroundWriter background;

	private final Predicate<String> accountExists;

	private final SessionCodec codec;

	HistoryRecorder(HistoryRepository repository, BackgroundWriter background, Predicate<String> accountExists,
			SessionCodec codec) {
		this.repository = repository;
		this.background = background;
		this.accountExists = accountExists;
		this.codec = codec;
	}

	@Override
	public void record(DefaultAuthEvent event) {
		if (LOGGED_ONLY.contains(event.type() + " " + event.detail().orElse(""))) {
			return;
		}
		if (event.type().equals(AuthEvent.SIGN_IN_FAILED) && event.subject().isPresent()) {
			// Only an existing account has a history, so the response must not wait for
			// it.
			this.background.execute(() -> recordForSubject(event, new ArrayList<>()));
			return;
		}
		try {
			recordForSubject(event, new ArrayList<>());
		}
		finally {
			recordForActor(event, new ArrayList<>());
		}
	}

	@Override
	public void recordOrRollBack(DefaultAuthEvent event) {
		List<StoreKey> attempted = new ArrayList<>(2);
		try {
			recordForSubject(event, attempted);
			recordForActor(event, attempted);
		}
		catch (RuntimeException ex) {
			for (StoreKey key : attempted) {
				try {
					this.repository.remove(key);
				}
				catch (StoreUnavailableException again) {
					break;
				}
			}
			throw ex;
		}
	}

	private void recordForSubject(DefaultAuthEvent event, List<StoreKey> attempted) {
		String subject = event.subject().orElse(null);
		if (subject == null) {
			return;
		}
		if (event.type().equals(AuthEvent.ACCOUNT_DELETED) && event.outcome() == AuthEvent.Outcome.SUCCESS) {
			this.repository.markDeleted(subject);
			this.repository.delete(subject);
			return;
		}
		// A hashed subject, such as that of an abandoned onboarding, may never be
		// deleted.
		add(subject, HistoryCategory.forSubject(event),
				this.codec.isHashedSubject(subject) ? event.without(Field.ADDRESS) : event, attempted);
	}

	private void recordForActor(DefaultAuthEvent event, List<StoreKey> attempted) {
		// A session id starts with a hash of its subject.
		event.actor()
			.filter((actor) -> !event.subject().equals(event.actor()))
			.ifPresent((actor) -> add(actor, HistoryCategory.forActor(event),
					event.without(Field.ADDRESS, Field.SESSION_ID), attempted));
	}

	private void add(String owner, HistoryCategory category, DefaultAuthEvent event, List<StoreKey> attempted) {
		if (event.subject().isPresent() && event.actor().isPresent()) {
			this.repository.saveSubject(owner);
		}
		DefaultAuthEvent stored = event.map(Field.REASON, (reason) -> mask(reason, event))
			.map(Field.SUBJECT, this.repository::pseudonymOf)
			.map(Field.ACTOR, this.repository::pseudonymOf);
		StoreKey key = this.repository.nextKey(owner, category, event.time());
		attempted.add(key);
		this.repository.add(key, category, stored.toMap(),
				() -> event.type().equals(AuthEvent.REGISTERED) || this.accountExists.test(owner));
	}

	/**
	 * A reason outlives the accounts that it mentions. The audit log has its full text.
	 */
	private static String mask(String reason, AuthEvent event) {
		String masked = reason;
		for (Optional<String> name : List.of(event.subject(), event.actor(), event.address())) {
			if (name.isPresent()) {
				masked = masked
					.replaceAll("(?iu)(?<![\\p{L}\\p{N}])" + Pattern.quote(name.get()) + "(?![\\p{L}\\p{N}@])", MASK);
			}
		}
		return ADDRESS.matcher(masked).replaceAll(MASK);
	}

}
