package dev.authstarter.web.internal.page;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

import org.springframework.context.MessageSource;
import org.springframework.context.NoSuchMessageException;
import org.springframework.util.StringUtils;

/**
 * The texts of pages and mail: the application's messages first, then the built-in ones.
 * It is not a {@link MessageSource}, so that the application can still inject its own by
 * type.
 */
public final class PageMessages {

	/** Bounds the work that a client's language list can cause. */
	private static final int MAX_TAGS = 20;

	private static final Set<String> RIGHT_TO_LEFT = Set.of("ar", "ckb", "dv", "fa", "he", "ps", "sd", "ug", "ur",
			"yi");

	private final ApplicationMessages applicationMessages;

	private final SupportedLanguages supportedLanguages;

	/**
	 * Fails start-up if a language is unknown.
	 * @param languages the value of {@code auth.ui.languages}
	 */
	public PageMessages(MessageSource application, List<String> languages) {
		this.applicationMessages = new ApplicationMessages(application,
				languages.stream().anyMatch(StringUtils::hasText));
		this.supportedLanguages = new SupportedLanguages(languages, this.applicationMessages);
	}

	public String get(String code, Locale locale, Object... arguments) {
		return find(code, locale, arguments).orElseThrow(() -> new NoSuchMessageException(code, locale));
	}

	Optional<String> find(String code, Locale locale, Object... arguments) {
		String custom = this.applicationMessages.find(code, arguments, locale);
		if (custom != null) {
			return Optional.of(custom);
		}
		Translation preferred = this.supportedLanguages.translationFor(locale);
		Translation translation = (preferred.pattern(code) != null) ? preferred : Translation.ENGLISH;
		String pattern = translation.pattern(code);
		if (pattern == null || arguments.length == 0) {
			return Optional.ofNullable(pattern);
		}
		Object[] values = isRightToLeft(translation.locale()) ? withBidiIsolation(arguments) : arguments;
		return Optional.of(PluralFormat.format(pattern, values, translation.locale()));
	}

	/**
	 * Isolates each argument (Unicode UAX #9), so that a name such as "Acme (EU)" and the
	 * right-to-left sentence around it both keep their order.
	 */
	private static Object[] withBidiIsolation(Object[] values) {
		return Arrays.stream(values)
			.map((value) -> (value instanceof String text) ? "\u2068" + text + "\u2069" : value)
			.toArray();
	}

	SupportedLanguages languages() {
		return this.supportedLanguages;
	}

	public Optional<Locale> firstSupported(List<String> tags) {
		boolean traditional = false;
		for (Locale locale : tags.stream().limit(MAX_TAGS).map(PageMessages::parseLocale).toList()) {
			// Browsers append a bare "zh" after "zh-TW" without the user's choosing it.
			if (!(traditional && locale.equals(Locale.CHINESE)) && supports(locale)) {
				return Optional.of(locale);
			}
			traditional |= Translation.isTraditionalChinese(locale);
		}
		return Optional.empty();
	}

	boolean supports(Locale locale) {
		return this.supportedLanguages.contains(locale) || (!this.supportedLanguages.isConfigured()
				&& locale.getLanguage().equals(languageFor(Locale.ROOT).getLanguage()));
	}

	/** The language that the texts will actually be in, for the page's {@code lang}. */
	Locale languageFor(Locale requested) {
		return this.applicationMessages.translates(requested) ? this.applicationMessages.nearest(requested)
				: Locale.forLanguageTag(get("auth.language", requested));
	}

	/** Keeps only the language, script and region. */
	static Locale parseLocale(String tag) {
		Locale locale = Locale.forLanguageTag(tag.replace('_', '-'));
		return new Locale.Builder().setLanguage(locale.getLanguage())
			.setScript(locale.getScript())
			.setRegion(locale.getCountry())
			.build();
	}

	static boolean isRightToLeft(Locale locale) {
		return locale.getScript().isEmpty() ? RIGHT_TO_LEFT.contains(locale.getLanguage())
				: Set.of("Arab", "Hebr", "Thaa").contains(locale.getScript());
	}

}
