package dev.authstarter.autoconfigure.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import dev.authstarter.autoconfigure.internal.settings.AuthFeatures;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.settings.SettingsHint;
import dev.authstarter.autoconfigure.internal.settings.SettingsKey;
import dev.authstarter.internal.SetupException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanRegistrar;
import org.springframework.beans.factory.BeanRegistry;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.context.aot.AbstractAotProcessor;
import org.springframework.core.SpringProperties;
import org.springframework.core.convert.ConverterNotFoundException;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Stops start-up for mistakes that Boot's binder ignores or explains poorly: a misspelt
 * key, a scalar in place of a group, an invisible character, and an unresolved
 * placeholder. Each could silently disable a restriction.
 */
public final class SettingsCheck {

	private static final Log logger = LogFactory.getLog(SettingsCheck.class);

	private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("auth");

	private static final Set<String> FREE_TEXT = Set.of("display-name", "title", "css", "from", "parameters", "path",
			"private-key", "metadata");

	private static final String APPLICATION_KEY_HINT = " If your application defines this property, add %s to auth.application-keys.";

	private final Binder binder;

	private final Environment environment;

	private final List<Entry> entries = new ArrayList<>();

	public SettingsCheck(Environment environment) {
		this.environment = environment;
		this.binder = Binder.get(environment);
		ConfigurationPropertySources.get(environment).forEach(this::read);
	}

	private void read(ConfigurationPropertySource source) {
		if (!(source instanceof IterableConfigurationPropertySource names)) {
			return;
		}
		if (source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource) {
			names.stream()
				.filter(this::isInUse)
				.forEach((name) -> this.entries.add(new Entry(SettingsKey.of(name, true), name.toString(), null)));
		}
		// Reads the raw names, because Boot's adapted names drop invisible characters.
		else if (source.getUnderlyingSource() instanceof EnumerablePropertySource<?> file) {
			String last = "";
			for (String written : file.getPropertyNames()) {
				ConfigurationPropertyName name = ConfigurationPropertyName.adapt(written, '.');
				if (isInUse(name)) {
					this.entries.add(new Entry(SettingsKey.of(name, false), written, file));
				}
				// A key indented with no-break spaces is parsed as a top-level key.
				else if (last.matches("auth(\\..*)?") && PastedCharacters.indents(written)) {
					throw PastedCharacters.inKey(written);
				}
				last = written;
			}
		}
	}

	private boolean isInUse(ConfigurationPropertyName name) {
		if (!ROOT.isAncestorOf(name)) {
			return ROOT.equals(name);
		}
		try {
			return name.getNumberOfElements() < 3 || !isProviderSetting(name)
					|| this.binder.bind(name.chop(3).append("enabled"), Bindable.of(Boolean.class)).orElse(true);
		}
		catch (BindException ex) {
			return true;
		}
	}

	void checkSpelling() {
		for (Entry entry : this.entries) {
			if (entry.key().takesValue()) {
				checkCharacters(entry.key());
				checkBoolean(entry.key());
			}
			else if (entry.file() == null) {
				checkVariable(entry);
			}
			else if (entry.key().isUnknown() && !isApplicationKey(entry.key().name())) {
				checkUnknown(entry.key(), entry.written());
			}
			else if (!isApplicationKey(entry.key().name())) {
				checkGroup(entry.key(), Objects.toString(entry.file().getProperty(entry.written()), "").strip());
			}
		}
	}

	/**
	 * A misspelt variable is reported only within a map entry, such as a provider, since
	 * any other may be meant for another program.
	 */
	private void checkVariable(Entry entry) {
		SettingsKey key = entry.key();
		if (!key.isUnknown()) {
			logger.info("Ignoring the environment variable for %s, which is a group of settings and takes no value"
				.formatted(key.displayName()));
		}
		else if (key.inMap() && key.isMisspelt() && !isApplicationKey(key.name())) {
			checkUnknown(key, entry.written());
		}
	}

	/** Rejects unresolved placeholders and values that cannot be converted. */
	public void checkValues(ListableBeanFactory beans) {
		// Neither an ahead-of-time build nor a test slice has the secrets of production.
		if (SpringProperties.getFlag(AbstractAotProcessor.AOT_PROCESSING)
				|| this.environment.containsProperty("dev.authstarter.slice")) {
			return;
		}
		this.entries.stream()
			.filter((entry) -> entry.file() != null && entry.key().takesValue())
			.forEach((entry) -> checkPlaceholder(entry.key().name()));
		AuthFeatures.load()
			.propertiesTypes()
			.stream()
			.filter((type) -> beans.getBeanNamesForType(type, true, false).length == 0)
			.forEach(this::checkBinding);
	}

	/**
	 * A feature that is off has no properties bean, so {@code enabled: ture} would leave
	 * it off without an error.
	 */
	private void checkBinding(Class<?> type) {
		try {
			Settings.bind(this.environment, type);
		}
		catch (BindException ex) {
			// Converters that are beans do not exist yet.
			if (!(ex.getCause() instanceof ConverterNotFoundException)) {
				throw ex;
			}
		}
	}

	private static boolean isProviderSetting(ConfigurationPropertyName name) {
		return name.getElement(1, Form.UNIFORM).equals("providers");
	}

	private boolean isApplicationKey(ConfigurationPropertyName name) {
		return this.binder.bind("auth.application-keys", Bindable.listOf(String.class))
			.orElse(List.of())
			.stream()
			.map((key) -> ConfigurationPropertyName.adapt(key.strip(), '.'))
			.anyMatch((own) -> !own.isEmpty() && (own.equals(name) || own.isAncestorOf(name)));
	}

	private static void checkUnknown(SettingsKey key, String written) {
		if (PastedCharacters.invisible(written).isPresent()) {
			throw PastedCharacters.inKey(written);
		}
		// Directly under "auth", a key that resembles no setting belongs to the
		// application.
		if (key.depth() > 1 || key.isMisspelt()) {
			throw new SetupException("%s is not a known setting.".formatted(key.shortName()), key.corrected(3)
				.map((nearest) -> "Did you mean %s.%s?".formatted(key.name().chop(key.depth()), nearest.setting()))
				.orElseGet(() -> "Valid settings at that level are " + members(key, "") + ".")
					+ APPLICATION_KEY_HINT.formatted(key.shortName()));
		}
	}

	private void checkGroup(SettingsKey key, String value) {
		ConfigurationPropertyName name = key.name();
		PastedCharacters.invisible(value).ifPresent((character) -> {
			Matcher inner = Pattern.compile("([\\w-]+):[^/]").matcher(value);
			throw PastedCharacters.failure(inner.lookingAt() ? name + "." + inner.group(1) : name.toString(),
					character);
		});
		Optional<String> ifEmpty = key.node().hint(SettingsHint::ifEmpty);
		if (value.isEmpty() && ifEmpty.isPresent()) {
			throw new SetupException(name + " is empty.", ifEmpty.get());
		}
		if (value.isEmpty() || (name.equals(ROOT) && !value.contains(":"))) {
			return;
		}
		throw new SetupException(name + " is a group of settings, but has a single value.",
				key.node().hint(SettingsHint::ifScalar).orElseGet(() -> fixForGroup(key))
						+ APPLICATION_KEY_HINT.formatted(name));
	}

	private static String fixForGroup(SettingsKey key) {
		if (key.name().isLastElementIndexed() || key.node().isMap()) {
			return "Write each name under %s as a YAML key followed by a colon, not as a list item."
				.formatted(key.setting());
		}
		return "Nest its settings under it, with a space after each colon: %s."
			.formatted(members(key, key.name() + "."));
	}

	private static String members(SettingsKey key, String prefix) {
		return key.node().children().stream().map((child) -> prefix + child.name()).collect(Collectors.joining(", "));
	}

	/**
	 * Boot's binder accepts yes, on and 1 for true but its conditions do not, which would
	 * leave a feature half enabled. Settings within a map entry are never read by those
	 * conditions.
	 */
	private void checkBoolean(SettingsKey key) {
		String value = value(key.name());
		if (!key.inMap() && key.node().hasType(Boolean.class)
				&& Set.of("true", "yes", "on", "1").contains(value.strip().toLowerCase(Locale.ROOT))) {
			Settings.require(value.equalsIgnoreCase("true"),
					"%s has the unsupported value '%s'.".formatted(key.displayName(), value),
					"Set it to true, with no trailing space.");
		}
	}

	private void checkCharacters(SettingsKey key) {
		if (FREE_TEXT.contains(key.setting())) {
			return;
		}
		PastedCharacters.pasted(value(key.name()).strip()).ifPresent((character) -> {
			// Only a warning for our own secrets: stored keys may be encrypted with this
			// exact value, or a client may share it.
			if (!key.setting().contains("secret") || isProviderSetting(key.name())) {
				throw PastedCharacters.failure(key.displayName(), character);
			}
			logger.warn("%s has %s, which is treated as part of the secret".formatted(key.displayName(), character));
		});
	}

	private String value(ConfigurationPropertyName name) {
		return this.binder.bind(name, Bindable.of(String.class)).orElse("");
	}

	private void checkPlaceholder(ConfigurationPropertyName name) {
		Matcher placeholder = Settings.PLACEHOLDER.matcher(value(name));
		if (placeholder.find() && !isOfSkippedProvider(name)) {
			throw new SetupException("%s refers to ${%s}, which is not set.".formatted(name, placeholder.group(1)),
					"Set the environment variable or property %s.".formatted(placeholder.group(1)));
		}
	}

	/** Whether the setting belongs to an optional provider that has no client id yet. */
	private boolean isOfSkippedProvider(ConfigurationPropertyName name) {
		if (name.getNumberOfElements() <= 3 || !isProviderSetting(name)) {
			return false;
		}
		String clientId = value(name.chop(3).append("client-id")).strip();
		return this.binder.bind(name.chop(3).append("optional"), Bindable.of(Boolean.class)).orElse(false)
				&& (clientId.isEmpty() || Settings.PLACEHOLDER.matcher(clientId).matches());
	}

	/** A key as it was written. An environment variable has no file. */
	private record Entry(SettingsKey key, String written, @Nullable EnumerablePropertySource<?> file) {
	}

	/**
	 * A registrar, so that the check runs before provider beans are registered from the
	 * settings.
	 */
	public static final class Registrar implements BeanRegistrar {

		@Override
		public void register(BeanRegistry registry, Environment environment) {
			new SettingsCheck(environment).checkSpelling();
		}

	}

}
