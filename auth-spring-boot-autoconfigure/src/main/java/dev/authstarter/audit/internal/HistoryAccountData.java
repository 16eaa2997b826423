package dev.authstarter.audit.internal;

import java.util.List;
import java.util.Map;

import dev.authstarter.account.AccountData;
import dev.authstarter.event.internal.DefaultAuthEvent;

/**
 * Exports and deletes histories, including those left from when auditing was on.
 */
record HistoryAccountData(HistoryRepository repository, DefaultAuthEventHistory history, BackgroundWriter background,
		boolean enabled) implements AccountData {

	@Override
	public void delete(String subject) {
		this.background.flush();
		if (this.enabled) {
			this.repository.markDeleted(subject);
		}
		this.repository.delete(subject);
	}

	@Override
	public Map<String, ?> export(String subject) {
		List<Map<String, String>> events = this.history.findForOwner(List.of(subject))
			.stream()
			.map(DefaultAuthEvent::toMap)
			.toList();
		return (this.enabled || !events.isEmpty()) ? Map.of("history", events) : Map.of();
	}

}
