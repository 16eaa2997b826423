package dev.authstarter.web.internal.page;

import java.text.MessageFormat;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@link MessageFormat} with ICU's {@code plural}, because {@code choice} cannot
 * distinguish 21 from 11. ICU itself is too large a dependency for this.
 */
final class PluralFormat {

	private static final Pattern PLURAL = Pattern.compile("\\{(\\d),\\s*plural,((?:\\s*=?\\w+\\s*\\{[^{}]*})+)\\s*}");

	private static final Pattern FORM = Pattern.compile("(=?\\w+)\\s*\\{([^{}]*)}");

	private PluralFormat() {
	}

	static boolean hasPlural(String pattern) {
		return PLURAL.matcher(pattern).find();
	}

	static String format(String pattern, Object[] arguments, Locale locale) {
		String plain = PLURAL.matcher(pattern).replaceAll((plural) -> {
			int index = Integer.parseInt(plural.group(1));
			Map<String, String> forms = new HashMap<>();
			FORM.matcher(plural.group(2)).results().forEach((form) -> forms.put(form.group(1), form.group(2)));
			String chosen = forms.getOrDefault("other", "#");
			if (index < arguments.length && arguments[index] instanceof Number number) {
				chosen = forms.getOrDefault("=" + number,
						forms.getOrDefault(category(number.longValue(), locale), chosen));
			}
			return Matcher.quoteReplacement(chosen.replace("#", "{" + index + "}"));
		});
		// Codes and dates use Latin digits in every language, so numbers do too.
		Locale latinDigits = Locale.forLanguageTag(locale.toLanguageTag() + "-u-nu-latn");
		return new MessageFormat(plain, latinDigits).format(arguments);
	}

	/** The CLDR plural category of an integer. */
	static String category(long number, Locale locale) {
		long units = number % 10;
		long rest = number % 100;
		boolean teen = rest >= 11 && rest <= 14;
		String fewOrMany = (units >= 2 && units <= 4 && !teen) ? "few" : "many";
		if (number == 1) {
			return "one";
		}
		return switch (locale.getLanguage()) {
			case "ru", "uk" -> (units == 1 && !teen) ? "one" : fewOrMany;
			case "pl" -> fewOrMany;
			case "ar" -> arabicCategory(number, rest);
			default -> "other";
		};
	}

	private static String arabicCategory(long number, long rest) {
		if (number <= 2) {
			return (number == 2) ? "two" : "zero";
		}
		if (rest <= 2) {
			return "other";
		}
		return (rest <= 10) ? "few" : "many";
	}

}
