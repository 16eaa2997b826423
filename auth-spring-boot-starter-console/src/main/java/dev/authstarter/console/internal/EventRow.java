package dev.authstarter.console.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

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
public record EventRow(String type, String title, boolean failed, String time, @Nullable String subject,
		@Nullable String actor, @Nullable String reason, List<String> facts) {

	static EventRow of(AuthEvent event, List<String> ownSubjects, DeviceNames devices) {
		String title = StringUtils
			.capitalize(words(event.type()).replace("api key", "API key").replace("sign in", "sign-in"))
				+ event.detail().map((detail) -> ": " + words(detail)).orElse("");
		Predicate<String> other = Predicate.not(ownSubjects::contains);
		List<String> facts = Stream
			.of(event.provider(), event.clientId(), event.tenant(), event.address(),
					event.userAgent().map((agent) -> devices.of(agent, Locale.ENGLISH)), event.ip())
			.flatMap(Optional::stream)
			.toList();
		return new EventRow(event.type(), title, event.outcome() == AuthEvent.Outcome.FAILURE, event.time().toString(),
				event.subject().filter(other).orElse(null), event.actor().filter(other).orElse(null),
				event.reason().orElse(null), facts);
	}

	private static String words(String code) {
		return code.replace('_', ' ').replace('-', ' ');
	}

	public boolean isDeleted(String party) {
		return party.startsWith(AuthEventHistory.DELETED_PREFIX);
	}

}
