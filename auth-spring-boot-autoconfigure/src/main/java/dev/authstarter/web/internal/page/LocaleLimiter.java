package dev.authstarter.web.internal.page;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;

import org.springframework.util.function.SingletonSupplier;

/**
 * Bounds the locales that reach a message source, which caches each one forever while a
 * client can invent any number. It admits the JVM's locales and the first few unknown
 * ones.
 */
final class LocaleLimiter {

	private static final int MAX_UNKNOWN = 100;

	private final Supplier<Set<Locale>> known = SingletonSupplier
		.of(() -> Set.copyOf(Arrays.asList(Locale.getAvailableLocales())));

	private final Set<Locale> unknown = new HashSet<>();

	Locale nearest(Locale requested) {
		String language = requested.getLanguage().matches("[a-z]{2,3}") ? requested.getLanguage() : "";
		Locale plain = new Locale.Builder().setLanguage(language)
			.setScript(requested.getScript())
			.setRegion(requested.getCountry().matches("[A-Z]{2}|\\d{3}") ? requested.getCountry() : "")
			.build();
		if (this.known.get().contains(plain) || admit(plain)) {
			return plain;
		}
		Locale general = Locale.forLanguageTag(language);
		return this.known.get().contains(general) ? general : Locale.ROOT;
	}

	private synchronized boolean admit(Locale locale) {
		if (this.unknown.size() < MAX_UNKNOWN) {
			this.unknown.add(locale);
		}
		return this.unknown.contains(locale);
	}

}
