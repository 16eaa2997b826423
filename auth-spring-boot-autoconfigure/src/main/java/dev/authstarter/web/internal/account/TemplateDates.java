package dev.authstarter.web.internal.account;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.Locale;
import java.util.Set;

import dev.authstarter.web.PageContext;
import dev.authstarter.web.PageCustomizer;

import org.springframework.web.util.HtmlUtils;

/**
 * Formats dates for templates. The server does not know the user's time zone, so it
 * writes UTC, and a script rewrites each {@code time} element in the browser's zone.
 */
public final class TemplateDates implements PageCustomizer {

	private static final Set<String> PAGES = Set.of("account", "account-codes", "account-confirm", "passkey-review");

	@Override
	public void customize(PageContext page) {
		page.model().putIfAbsent("dates", this);
		if (PAGES.contains(page.name())) {
			page.addSection(PageContext.Slot.BODY_END, "account-dates");
		}
	}

	public String of(String instant, String language) {
		return format(DateTimeFormatter.ofLocalizedDate(FormatStyle.MEDIUM), instant, language);
	}

	public String day(String instant, String language) {
		return element(instant, "day", of(instant, language));
	}

	public String time(String instant, String language) {
		return element(instant, "time", inUtc(Instant.parse(instant), Locale.forLanguageTag(language)));
	}

	/** The date and time as plain text. */
	public static String inUtc(Instant instant, Locale locale) {
		DateTimeFormatter formatter = DateTimeFormatter.ofLocalizedDateTime(FormatStyle.MEDIUM, FormatStyle.SHORT);
		return format(formatter, instant.toString(), locale.toLanguageTag()) + " UTC";
	}

	private static String format(DateTimeFormatter formatter, String instant, String language) {
		return formatter.withLocale(Locale.forLanguageTag(language))
			.withZone(ZoneOffset.UTC)
			.format(Instant.parse(instant));
	}

	private static String element(String instant, String precision, String text) {
		return "<time datetime=\"%s\" data-local=\"%s\">%s</time>".formatted(Instant.parse(instant), precision,
				HtmlUtils.htmlEscape(text, "UTF-8"));
	}

}
