package dev.authstarter.console.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEventHistory;
import dev.authstarter.web.internal.account.DeviceNames;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * An event as a history shows it.
 *
 * @param subject null on the subject's own page
 * @param facts the provider, client, device and IP address, where known
 */
public record EventRow(String type, String title, boolean failed, String time, @Nullable Party subject,
		@Nullable Party actor, @Nullable String reason, List<String> facts) {

	static EventRow of(AuthEvent event, List<String> ownSubjects, DeviceNames devices,
			Function<String, Party> parties) {
		String title = StringUtils
			.capitalize(words(event.type()).replace("api key", "API key").replace("sign in", "sign-in"))
				+ event.detail()
					.filter((detail) -> !event.type().endsWith(detail))
					.map((detail) -> ": " + words(detail))
					.orElse("");
		Predicate<String> other = Predicate.not(ownSubjects::contains);
		List<String> facts = Stream
			.of(event.provider(), event.clientId(), event.tenant(), event.address(),
					event.userAgent().map((agent) -> devices.of(agent, Locale.ENGLISH)), event.ip())
			.flatMap(Optional::stream)
			.toList();
		return new EventRow(event.type(), title, event.outcome() == AuthEvent.Outcome.FAILURE, event.time().toString(),
				event.subject().filter(other).map(parties).orElse(null),
				event.actor().filter(other).map(parties).orElse(null), event.reason().orElse(null), facts);
	}

	private static String words(String code) {
		return code.replace('_', ' ').replace('-', ' ');
	}

	/**
	 * Another account that an event concerns.
	 *
	 * @param name its first address, or else its subject
	 */
	public record Party(String subject, String name, boolean deleted) {

		static Party of(String subject, AccountResolver accounts) {
			boolean deleted = subject.startsWith(AuthEventHistory.DELETED_PREFIX);
			return new Party(subject,
					deleted ? "" : accounts.resolve(subject).addresses().stream().findFirst().orElse(subject), deleted);
		}

	}

}
