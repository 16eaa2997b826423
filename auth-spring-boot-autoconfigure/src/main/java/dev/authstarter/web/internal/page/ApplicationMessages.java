package dev.authstarter.web.internal.page;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import org.springframework.context.MessageSource;
import org.springframework.util.function.SingletonSupplier;

/** Looks up the starter's text keys in the application's {@link MessageSource}. */
final class ApplicationMessages {

	/** Has no translations, so it reveals what the message source falls back to. */
	private static final Locale NO_LANGUAGE = Locale.forLanguageTag("zxx");

	private static final int MAX_UNKNOWN_LOCALES = 100;

	private final Supplier<Set<Locale>> knownLocales = SingletonSupplier
		.of(() -> Set.copyOf(Arrays.asList(Locale.getAvailableLocales())));

	private final Set<Locale> unknownLocales = new HashSet<>();

	private final Map<Locale, Boolean> translated = new ConcurrentHashMap<>();

	private final MessageSource application;

	private final boolean withoutSystemLocale;

	/**
	 * @param withoutSystemLocale whether to undo Boot's default of falling back to the
	 * JVM's locale for a language that has no file
	 */
	ApplicationMessages(MessageSource application, boolean withoutSystemLocale) {
		this.application = application;
		this.withoutSystemLocale = withoutSystemLocale;
	}

	@Nullable String find(String code, Object @Nullable [] arguments, Locale requested) {
		Locale locale = nearest(requested);
		String text = lookUp(code, arguments, locale);
		if (text == null || !mayFallBackToSystemLocale(locale) || translates(locale)
				|| !Objects.equals(lookUp(code, null, locale), lookUp(code, null, NO_LANGUAGE))) {
			return text;
		}
		String plain = lookUp(code, arguments, Locale.ROOT);
		// A text in the wrong language is still better than none.
		return (plain != null || Translation.ENGLISH.pattern(code) != null) ? plain : text;
	}

	/**
	 * Whether the application has translated any of the starter's texts into the
	 * language.
	 */
	boolean translates(Locale requested) {
		return this.translated.computeIfAbsent(nearest(requested), (locale) -> differ(locale, Locale.ROOT)
				&& (!mayFallBackToSystemLocale(locale) || differ(locale, NO_LANGUAGE)));
	}

	/**
	 * Bounds the locales that reach a message source, which caches each one forever while
	 * a client can invent any number. It admits the JVM's locales and the first few
	 * unknown ones.
	 */
	Locale nearest(Locale requested) {
		String language = requested.getLanguage().matches("[a-z]{2,3}") ? requested.getLanguage() : "";
		Locale plain = new Locale.Builder().setLanguage(language)
			.setScript(requested.getScript())
			.setRegion(requested.getCountry().matches("[A-Z]{2}|\\d{3}") ? requested.getCountry() : "")
			.build();
		if (this.knownLocales.get().contains(plain) || admit(plain)) {
			return plain;
		}
		Locale general = Locale.forLanguageTag(language);
		return this.knownLocales.get().contains(general) ? general : Locale.ROOT;
	}

	private synchronized boolean admit(Locale locale) {
		if (this.unknownLocales.size() < MAX_UNKNOWN_LOCALES) {
			this.unknownLocales.add(locale);
		}
		return this.unknownLocales.contains(locale);
	}

	boolean differ(Locale one, Locale other) {
		Locale bounded = nearest(one);
		return Translation.ENGLISH.codes()
			.stream()
			.anyMatch((code) -> !Objects.equals(lookUp(code, null, bounded), lookUp(code, null, other)));
	}

	private boolean mayFallBackToSystemLocale(Locale locale) {
		return this.withoutSystemLocale && !locale.getLanguage().equals(Locale.getDefault().getLanguage());
	}

	private @Nullable String lookUp(String code, Object @Nullable [] arguments, Locale locale) {
		String text = this.application.getMessage(code, null, null, locale);
		// With use-code-as-default-message, every code seems to have a text.
		if (text == null || code.equals(text)) {
			return null;
		}
		if (arguments == null || arguments.length == 0) {
			return text;
		}
		return PluralFormat.hasPlural(text) ? PluralFormat.format(text, arguments, locale)
				: this.application.getMessage(code, arguments, null, locale);
	}

}
