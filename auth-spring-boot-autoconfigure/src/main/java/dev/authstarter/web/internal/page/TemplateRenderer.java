package dev.authstarter.web.internal.page;

import java.text.MessageFormat;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import org.thymeleaf.context.Context;
import org.thymeleaf.spring6.SpringTemplateEngine;
import org.thymeleaf.templateresolver.ClassLoaderTemplateResolver;

import org.springframework.context.ApplicationContext;
import org.springframework.context.support.AbstractMessageSource;
import org.springframework.util.function.SingletonSupplier;

/**
 * Renders templates with a separate Thymeleaf engine, so that the application's
 * configuration and the starter's do not affect each other. A file in {@code
 * templates/auth-starter/} overrides the built-in one of the same name.
 */
public final class TemplateRenderer {

	private static final String LOCATION = "templates/auth-starter/";

	private final Supplier<SpringTemplateEngine> engine;

	private final PageMessages pageMessages;

	private final Theme theme;

	public TemplateRenderer(PageMessages pageMessages, Theme theme, ApplicationContext context) {
		this.pageMessages = pageMessages;
		this.theme = theme;
		this.engine = SingletonSupplier.of(() -> {
			SpringTemplateEngine created = new SpringTemplateEngine();
			created.addTemplateResolver(resolver(LOCATION, 1, context.getClassLoader()));
			created.addTemplateResolver(resolver(LOCATION + "defaults/", 2, context.getClassLoader()));
			created.setTemplateEngineMessageSource(new TemplateMessageSource());
			return created;
		});
	}

	private static ClassLoaderTemplateResolver resolver(String prefix, int order, @Nullable ClassLoader classLoader) {
		ClassLoaderTemplateResolver resolver = new ClassLoaderTemplateResolver(classLoader);
		resolver.setPrefix(prefix);
		resolver.setSuffix(".html");
		resolver.setOrder(order);
		resolver.setCheckExistence(true);
		resolver.setCharacterEncoding("UTF-8");
		return resolver;
	}

	Theme theme() {
		return this.theme;
	}

	/**
	 * @param file the name with its extension, which selects HTML or text mode
	 */
	String render(String file, Map<String, Object> model, Locale locale) {
		Context context = new Context(locale, model);
		Locale language = this.pageMessages.languageFor(locale);
		context.setVariable("theme", this.theme);
		context.setVariable("durations", new DurationFormatter(this.pageMessages, locale));
		context.setVariable("lang", language.toLanguageTag());
		context.setVariable("dir", PageMessages.isRightToLeft(language) ? "rtl" : "ltr");
		return this.engine.get().process(file, context);
	}

	private final class TemplateMessageSource extends AbstractMessageSource {

		@Override
		protected @Nullable String getMessageInternal(@Nullable String code, Object @Nullable [] arguments,
				@Nullable Locale locale) {
			Locale requested = (locale != null) ? locale : Locale.ROOT;
			return TemplateRenderer.this.pageMessages
				.find(String.valueOf(code), requested, resolveArguments(arguments, requested))
				.orElse(null);
		}

		/** Never called, because {@link #getMessageInternal} is overridden. */
		@Override
		protected @Nullable MessageFormat resolveCode(String code, Locale locale) {
			return null;
		}

	}

}
