package dev.authstarter.console.internal;

import java.time.Duration;

import dev.authstarter.internal.http.Requests;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.convert.DurationStyle;

/**
 * The fields of a confirmation page.
 *
 * @param duration how long a block lasts; null until it is lifted
 * @param revokeKeys whether signing out also revokes API keys
 */
record ActionForm(String reason, @Nullable Duration duration, boolean revokeKeys) {

	static final int MAX_REASON_LENGTH = 500;

	private static final Duration MAX_DURATION = Duration.ofDays(3650);

	static ActionForm parse(HttpServletRequest request) {
		String reason = Requests.field(request, "reason").orElse("").replaceAll("[\\p{Cc}\\p{Z}]+", " ").strip();
		if (reason.replaceAll("[\\p{Cf} ]", "").isEmpty() || reason.length() > MAX_REASON_LENGTH) {
			throw ConsoleException.invalid("Give a reason of at most %d characters.".formatted(MAX_REASON_LENGTH));
		}
		return new ActionForm(reason, Requests.field(request, "duration").map(ActionForm::duration).orElse(null),
				"true".equals(request.getParameter("revoke_keys")));
	}

	private static Duration duration(String text) {
		// Without a unit, Spring would read milliseconds.
		if (text.matches("[1-9]\\d{0,6}[mhd]")) {
			Duration duration = DurationStyle.SIMPLE.parse(text);
			if (duration.compareTo(MAX_DURATION) <= 0) {
				return duration;
			}
		}
		throw ConsoleException
			.invalid("The duration must be a number of minutes, hours or days, such as 7d, and at most %dd."
				.formatted(MAX_DURATION.toDays()));
	}

}
