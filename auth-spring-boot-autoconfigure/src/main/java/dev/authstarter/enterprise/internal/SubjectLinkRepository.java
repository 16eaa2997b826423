package dev.authstarter.enterprise.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.StoreUpdates;

/** Links the subjects of sessions to the enterprise users whose accounts they are. */
public final class SubjectLinkRepository {

	private static final String KIND = "org-subject";

	private static final String BY_USER = "org-user-subject";

	private final AuthStore store;

	SubjectLinkRepository(AuthStore store) {
		this.store = store;
	}

	Optional<Link> find(String subject) {
		return this.store.get(key(subject))
			.map((json) -> Json.read(json, Link.class))
			.filter((link) -> !link.users().isEmpty());
	}

	public List<String> userIdsOf(String subject) {
		return find(subject).map((link) -> List.copyOf(link.users().keySet())).orElse(List.of());
	}

	public List<String> subjectsOf(String userId) {
		return this.store.list(BY_USER, userId).stream().map(StoreEntry::value).sorted().toList();
	}

	/**
	 * Adds a link, unless the subject belongs to another connection that still exists.
	 * @param sessionId the session whose sign-in adds it, or empty
	 */
	boolean add(String subject, String connection, String userId, String sessionId, Predicate<String> exists) {
		boolean linked = StoreUpdates.update(this.store, key(subject), Link.class, (stored) -> {
			Link link = stored
				.filter((found) -> !found.users().isEmpty()
						&& (found.connection().equals(connection) || exists.test(found.connection())))
				.orElse(new Link(connection, Map.of()));
			Map<String, String> users = new TreeMap<>(link.users());
			users.putIfAbsent(userId, sessionId);
			return link.connection().equals(connection) ? Optional.of(new Link(connection, users)) : Optional.empty();
		}).orElseThrow().connection().equals(connection);
		if (linked) {
			this.store.putIfAbsent(reverseKey(userId, subject), subject, AuthStore.NEVER);
		}
		return linked;
	}

	void remove(String subject, String userId) {
		this.store.take(reverseKey(userId, subject));
		StoreUpdates.update(this.store, key(subject), Link.class, (stored) -> stored.map((link) -> {
			Map<String, String> users = new TreeMap<>(link.users());
			users.remove(userId);
			return new Link(link.connection(), users);
		})).filter((link) -> link.users().isEmpty()).ifPresent((empty) -> this.store.take(key(subject)));
	}

	private static StoreKey key(String subject) {
		return StoreKey.of(KIND, Bytes.digest(subject));
	}

	private static StoreKey reverseKey(String userId, String subject) {
		return new StoreKey(BY_USER, userId, Bytes.digest(subject));
	}

	/**
	 * A subject's connection and users.
	 *
	 * @param users by each user's id, the session whose sign-in linked them
	 */
	record Link(String connection, Map<String, String> users) {
	}

}
