package dev.authstarter.signin.internal.account;

import java.util.LinkedHashMap;
import java.util.Map;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.internal.AccountDataBeans;
import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.session.internal.lifecycle.SessionRepository;

import org.springframework.util.Assert;
import org.springframework.util.ObjectUtils;

/** Collects an account's sessions and what the {@link AccountData} beans export. */
public record AccountExporter(AccountResolver accounts, SessionRepository sessions, AccountDataBeans beans) {

	Map<String, Object> export(String subject) {
		Map<String, Object> export = exportSubject(subject);
		Map<String, Object> others = new LinkedHashMap<>();
		this.accounts.resolve(subject).subjects().stream().skip(1).forEach((other) -> {
			Map<String, Object> data = exportSubject(other);
			// What the subjects share, such as their factors, is listed once.
			data.entrySet()
				.removeIf((entry) -> ObjectUtils.isEmpty(entry.getValue())
						|| entry.getValue().equals(export.get(entry.getKey())));
			if (!data.isEmpty()) {
				others.put(other, data);
			}
		});
		if (!others.isEmpty()) {
			put(export, "otherSubjects", others);
		}
		return export;
	}

	private Map<String, Object> exportSubject(String subject) {
		Map<String, Object> export = new LinkedHashMap<>();
		export.put("sessions", this.sessions.list(subject));
		this.beans.all().forEach((bean) -> bean.export(subject).forEach((key, value) -> put(export, key, value)));
		return export;
	}

	private static void put(Map<String, Object> export, String key, Object value) {
		Assert.state(export.put(key, value) == null,
				() -> "More than one AccountData bean exports '%s'".formatted(key));
	}

}
