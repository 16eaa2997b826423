package dev.authstarter.web.internal.page;

import java.util.Locale;

/** Formats durations in one language. Templates read it as {@code durations}. */
final class DurationFormatter {

	/** From this length on, a duration is given in hours. */
	static final long MAX_MINUTES = 120;

	private static final long MAX_HOURS = 48;

	private final PageMessages pageMessages;

	private final Locale locale;

	DurationFormatter(PageMessages pageMessages, Locale locale) {
		this.pageMessages = pageMessages;
		this.locale = locale;
	}

	/** Such as "90 minutes" or "365 days", rounded up. */
	public String of(long seconds) {
		long minutes = Math.max(1, roundUp(seconds, 60));
		long hours = roundUp(minutes, 60);
		if (hours >= MAX_HOURS) {
			return text("auth.duration.days", roundUp(hours, 24));
		}
		return (minutes >= MAX_MINUTES || minutes == 60) ? text("auth.duration.hours", hours)
				: text("auth.duration.minutes", minutes);
	}

	/**
	 * Formats the text of a key that takes minutes, or for a long lifetime that of {@code
	 * <key>.hours}. It rounds down, so that it never overstates the lifetime.
	 */
	public String lifetime(String key, long minutes) {
		return (minutes >= MAX_MINUTES) ? text(key + ".hours", minutes / 60) : text(key, minutes);
	}

	static long roundUp(long amount, long unit) {
		return (amount + unit - 1) / unit;
	}

	private String text(String key, long amount) {
		return this.pageMessages.get(key, this.locale, amount);
	}

}
