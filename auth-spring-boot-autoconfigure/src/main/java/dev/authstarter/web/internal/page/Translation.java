package dev.authstarter.web.internal.page;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.EncodedResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.util.function.SingletonSupplier;

/** The built-in texts of one language, loaded lazily. */
final class Translation {

	static final Translation ENGLISH = new Translation("en", "Latn");

	static final Translation CHINESE = new Translation("zh-Hans", "Hans");

	static final List<Translation> ALL = List.of(ENGLISH, new Translation("ar", "Arab"), new Translation("de", "Latn"),
			new Translation("es", "Latn"), new Translation("fr", "Latn"), new Translation("hi", "Deva"),
			new Translation("id", "Latn"), new Translation("it", "Latn"), new Translation("ja", "Jpan"),
			new Translation("ko", "Kore"), new Translation("nl", "Latn"), new Translation("pl", "Latn"),
			new Translation("pt", "Latn"), new Translation("ru", "Cyrl"), new Translation("tr", "Latn"),
			new Translation("uk", "Cyrl"), CHINESE);

	private final Locale locale;

	private final String script;

	private final Supplier<Properties> patterns = SingletonSupplier.of(this::read);

	private Translation(String tag, String script) {
		this.locale = Locale.forLanguageTag(tag);
		this.script = script;
	}

	/** Matches any region of the language, but not another script. */
	static Optional<Translation> of(Locale requested) {
		return ALL.stream()
			.filter((one) -> one.locale.getLanguage().equals(requested.getLanguage()))
			.filter((one) -> requested.getScript().isEmpty() ? !isTraditionalChinese(requested)
					: one.script.equals(requested.getScript()))
			.findFirst();
	}

	static boolean isTraditionalChinese(Locale locale) {
		return locale.getLanguage().equals("zh") && (locale.getScript().isEmpty()
				? Set.of("TW", "HK", "MO").contains(locale.getCountry()) : locale.getScript().equals("Hant"));
	}

	Locale locale() {
		return this.locale;
	}

	Set<String> codes() {
		return this.patterns.get().stringPropertyNames();
	}

	@Nullable String pattern(String code) {
		return this.patterns.get().getProperty(code);
	}

	/**
	 * Avoids {@code ResourceBundle}, which remaps Chinese and Indonesian and falls back
	 * to the JVM's locale.
	 */
	private Properties read() {
		String tag = this.locale.toLanguageTag();
		String file = "dev/authstarter/web/messages" + (tag.equals("en") ? "" : "_" + tag.replace('-', '_'))
				+ ".properties";
		try {
			return PropertiesLoaderUtils.loadProperties(new EncodedResource(
					new ClassPathResource(file, Translation.class.getClassLoader()), StandardCharsets.UTF_8));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
