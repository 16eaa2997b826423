package dev.authstarter.web.internal.account;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

import dev.authstarter.web.internal.page.PageMessages;
import org.jspecify.annotations.Nullable;

/**
 * Derives a device name from a {@code User-Agent}, precise enough for users to recognize
 * their own devices.
 */
public final class DeviceNames {

	/** A browser also names those that it derives from, so the first match wins. */
	private static final List<Map.Entry<Pattern, String>> BROWSERS = table("Edg(e|A|iOS)?/", "Edge", "OPR/|OPT/|Opera",
			"Opera", "SamsungBrowser/", "Samsung Internet", "YaBrowser/", "Yandex Browser", "Vivaldi/", "Vivaldi",
			"Firefox/|FxiOS/", "Firefox", "Chrom(e|ium)/|CriOS/", "Chrome", "Safari/", "Safari");

	private static final List<Map.Entry<Pattern, String>> SYSTEMS = table("iPhone", "iPhone", "iPad", "iPad", "Android",
			"Android", "Windows", "Windows", "CrOS", "ChromeOS", "Macintosh", "macOS", "Linux", "Linux");

	private static final Pattern PROGRAM = Pattern.compile("(?!Mozilla)[\\w.-]{2,30}(?=/|$)");

	private final PageMessages messages;

	public DeviceNames(PageMessages messages) {
		this.messages = messages;
	}

	public String of(@Nullable String userAgent, Locale locale) {
		String agent = Objects.toString(userAgent, "");
		Optional<String> browser = find(BROWSERS, agent)
			.or(() -> Optional.of(PROGRAM.matcher(agent)).filter(Matcher::lookingAt).map(Matcher::group));
		Optional<String> system = find(SYSTEMS, agent);
		return (browser.isPresent() && system.isPresent())
				? this.messages.get("auth.device.on", locale, browser.get(), system.get())
				: browser.or(() -> system).orElseGet(() -> this.messages.get("auth.device.unknown", locale));
	}

	private static Optional<String> find(List<Map.Entry<Pattern, String>> table, String agent) {
		return table.stream().filter((row) -> row.getKey().matcher(agent).find()).map(Map.Entry::getValue).findFirst();
	}

	private static List<Map.Entry<Pattern, String>> table(String... patternsAndNames) {
		return IntStream.range(0, patternsAndNames.length / 2)
			.mapToObj((row) -> Map.entry(Pattern.compile(patternsAndNames[2 * row]), patternsAndNames[2 * row + 1]))
			.toList();
	}

}
