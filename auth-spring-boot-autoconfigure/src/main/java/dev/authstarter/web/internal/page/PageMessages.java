package dev.authstarter.web.internal.page;

import java.text.MessageFormat;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import org.springframework.context.MessageSource;
import org.springframework.context.support.AbstractMessageSource;
import org.springframework.util.StringUtils;

/**
 * All text of pages and mail: the application's own messages first, then the built-in
 * ones.
 */
public final class PageMessages extends AbstractMessageSource {

	/** Of a visitor's wishes, no more are tried. */
	private static final int MAX_TAGS = 20;

	private static final Set<String> RIGHT_TO_LEFT = Set.of("ar", "ckb", "dv", "fa", "he", "ps", "sd", "ug", "ur",
			"yi");

	private final ApplicationMessages applicationMessages;

	private final SupportedLanguages supportedLanguages;

	/**
	 * Stops start-up if a language is unknown.
	 * @param languages the value of {@code auth.ui.languages}
	 */
	public PageMessages(MessageSource application, List<String> languages) {
		this.applicationMessages = new ApplicationMessages(application,
				languages.stream().anyMatch(StringUtils::hasText));
		this.supportedLanguages = new SupportedLanguages(languages, this.applicationMessages);
	}

	@Override
	protected @Nullable String getMessageInternal(@Nullable String code, Object @Nullable [] arguments,
			@Nullable Locale locale) {
		if (code == null) {
			return null;
		}
		Locale requested = (locale != null) ? locale : Locale.ROOT;
		String given = this.applicationMessages.find(code, arguments, requested);
		if (given != null) {
			return given;
		}
		Translation translation = this.supportedLanguages.translationFor(requested);
		String pattern = translation.pattern(code);
		if (pattern == null) {
			translation = Translation.ENGLISH;
			pattern = translation.pattern(code);
		}
		if (pattern == null || arguments == null || arguments.length == 0) {
			return pattern;
		}
		Object[] values = resolveArguments(arguments, requested);
		return PluralFormat.format(pattern, isRightToLeft(translation.locale()) ? withBidiIsolation(values) : values,
				translation.locale());
	}

	/**
	 * So that a name such as "Acme (EU)" keeps its own order, and leaves the sentence's
	 * alone.
	 */
	private static Object[] withBidiIsolation(Object[] values) {
		return Arrays.stream(values)
			.map((value) -> (value instanceof String text) ? "\u2068" + text + "\u2069" : value)
			.toArray();
	}

	/** Never asked, since {@link #getMessageInternal} does all. */
	@Override
	protected @Nullable MessageFormat resolveCode(String code, Locale locale) {
		return null;
	}

	Optional<String> find(String code, Locale locale, Object... arguments) {
		return Optional.ofNullable(getMessageInternal(code, arguments, locale));
	}

	SupportedLanguages languages() {
		return this.supportedLanguages;
	}

	/** The first of a visitor's language tags that the pages can be shown in. */
	public Optional<Locale> firstSupported(List<String> tags) {
		boolean traditional = false;
		for (Locale locale : tags.stream().limit(MAX_TAGS).map(PageMessages::parseLocale).toList()) {
			// Browsers add a bare "zh" after "zh-TW" by themselves.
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

	/** The language that the texts will really be in, for the page's {@code lang}. */
	Locale languageFor(Locale requested) {
		return this.applicationMessages.translates(requested) ? this.applicationMessages.nearest(requested)
				: Locale.forLanguageTag(getMessage("auth.language", null, requested));
	}

	/** Language, script and region alone. */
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
