package dev.authstarter.autoconfigure.internal.settings;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.core.convert.ConverterNotFoundException;
import org.springframework.util.Assert;

/**
 * Binds a group of settings that also has a single value: a heading with nothing under it
 * such as {@code link:}, a variable such as {@code AUTH_ISSUER}, or a shorthand such as
 * {@code theme: forest}. The settings below it apply all the same, from whatever source.
 * For that, no group may have a constructor or factory that takes one string: Boot would
 * convert the value with it and look no further. {@code SettingsCheck} has refused the
 * values that are mistakes.
 */
public final class SettingsBindHandler extends AbstractBindHandler {

	private boolean ours;

	public SettingsBindHandler(BindHandler parent) {
		super(parent);
	}

	@Override
	public <T> @Nullable Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
		if (context.getDepth() == 0) {
			this.ours = target.getType().toClass() == AuthProperties.class
					|| target.getType().toClass() == ProviderProperties.class
					|| target.getType().getGeneric(1).toClass() == ProviderProperties.class;
		}
		return super.onStart(name, target, context);
	}

	@Override
	public @Nullable Object onSuccess(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			Object result) {
		return super.onSuccess(name, target, context, this.ours ? completed(name, result, context) : result);
	}

	@Override
	public @Nullable Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			Exception error) throws Exception {
		Class<?> type = target.getType().toClass();
		if (!this.ours || !SettingsKey.isGroup(type) || !(error instanceof ConverterNotFoundException)) {
			return super.onFailure(name, target, context, error);
		}
		boolean meansDefaults = type == AuthProperties.class || type == ProviderProperties.class
				|| SettingsKey.hasShorthand(type);
		return meansDefaults ? completed(name, new Binder().bindOrCreate("defaults", type), context) : null;
	}

	private static Object completed(ConfigurationPropertyName name, Object group, BindContext context) {
		if (group instanceof ProviderProperties) {
			Assert.isTrue(value(name, context).isBlank(),
					"a provider takes settings such as 'type' below its name, not a value");
		}
		if (group instanceof ThemeProperties theme && shorthandWins(name, "name", context)) {
			return theme.named(value(name, context));
		}
		if (group instanceof ThemeProperties.Shades shades) {
			return new ThemeProperties.Shades(
					shorthandWins(name, "light", context) ? value(name, context) : shades.light(),
					shorthandWins(name, "dark", context) ? value(name, context) : shades.dark());
		}
		return (group instanceof Map<?, ?> entries) ? withoutVariablesSpellings(entries) : group;
	}

	/** The higher source wins, and within one source the more exact setting. */
	private static boolean shorthandWins(ConfigurationPropertyName group, String setting, BindContext context) {
		for (ConfigurationPropertySource source : context.getSources()) {
			if (source.getConfigurationProperty(group.append(setting)) != null) {
				return false;
			}
			if (source.getConfigurationProperty(group) != null) {
				return true;
			}
		}
		return false;
	}

	private static String value(ConfigurationPropertyName name, BindContext context) {
		return context.getBinder().bind(name, Bindable.of(String.class)).orElse("");
	}

	/**
	 * A variable cannot spell "my-app" but as MYAPP. Boot then binds the same settings
	 * under both names, which would make a second client.
	 */
	private static Map<?, ?> withoutVariablesSpellings(Map<?, ?> entries) {
		Map<?, ?> kept = new LinkedHashMap<>(entries);
		entries.forEach((key, settings) -> {
			String spelling = key.toString().replaceAll("[_-]", "").toLowerCase(Locale.ROOT);
			if (!spelling.equals(key) && settings instanceof Record && settings.equals(entries.get(spelling))) {
				kept.remove(spelling);
			}
		});
		return kept;
	}

}
