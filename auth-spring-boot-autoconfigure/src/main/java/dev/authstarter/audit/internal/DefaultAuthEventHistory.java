package dev.authstarter.audit.internal;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEventHistory;
import dev.authstarter.event.internal.DefaultAuthEvent;
import dev.authstarter.event.internal.DefaultAuthEvent.Field;

/**
 * Reads histories, and resolves the pseudonyms in them.
 */
record DefaultAuthEventHistory(HistoryRepository repository, BackgroundWriter background) implements AuthEventHistory {

	private static final int SHOWN_PSEUDONYM_LENGTH = 16;

	@Override
	public List<AuthEvent> find(Collection<String> subjects) {
		return List.copyOf(findAll(subjects));
	}

	/**
	 * The events as the account's owner may see them. They learn what staff did and when,
	 * but not why or from where.
	 */
	List<DefaultAuthEvent> findForOwner(Collection<String> subjects) {
		return findAll(subjects).stream().map((event) -> forOwner(event, subjects)).toList();
	}

	private static DefaultAuthEvent forOwner(DefaultAuthEvent event, Collection<String> subjects) {
		if (event.actor().filter(subjects::contains).isPresent()) {
			return event;
		}
		boolean byOthers = event.actor().isPresent()
				|| HistoryCategory.forSubject(event) == HistoryCategory.ADMINISTRATION;
		return byOthers ? event.without(Field.REASON, Field.IP, Field.USER_AGENT, Field.SESSION_ID)
				: event.without(Field.REASON);
	}

	private List<DefaultAuthEvent> findAll(Collection<String> subjects) {
		this.background.flush();
		Map<String, String> names = new HashMap<>();
		subjects.forEach((subject) -> names.put(this.repository.pseudonymOf(subject), subject));
		UnaryOperator<String> resolve = (pseudonym) -> names.computeIfAbsent(pseudonym, this::resolve);
		return this.repository.findAll(subjects)
			.stream()
			.map((entry) -> entry.event().map(Field.SUBJECT, resolve).map(Field.ACTOR, resolve))
			.toList();
	}

	private String resolve(String pseudonym) {
		return this.repository.findSubject(pseudonym)
			.orElseGet(() -> DELETED_PREFIX + pseudonym.substring(0, SHOWN_PSEUDONYM_LENGTH));
	}

}
