package dev.authstarter.autoconfigure;

import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.authstarter.internal.SetupException;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Stops start-up for what Boot's binder passes over in silence: a misspelt key and an
 * unresolved placeholder. Either could leave a door open that the settings seem to close.
 */
final class SettingsCheck {

	private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("auth");

	static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([\\w.-]+)}");

	/**
	 * Set by the test starter for a slice, which leaves out whatever would need the
	 * secrets of production.
	 */
	private static final String SLICE = "dev.authstarter.slice";

	private final Binder binder;

	private final Environment environment;

	SettingsCheck(Environment environment) {
		this.environment = environment;
		this.binder = Binder.get(environment);
	}

	void run() {
		for (ConfigurationPropertySource source : ConfigurationPropertySources.get(this.environment)) {
			// In a variable's name, a dash cannot be told from a dot.
			if (source instanceof IterableConfigurationPropertySource names
					&& !(source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource)) {
				names.stream()
					.filter(ROOT::isAncestorOf)
					.filter(this::isInUse)
					.forEach((name) -> check(name, 1, AuthProperties.class));
			}
		}
	}

	private boolean isInUse(ConfigurationPropertyName name) {
		String group = name.getElement(1, Form.UNIFORM);
		if (this.environment.containsProperty(SLICE)
				&& Set.of("providers", "issuer", "client", "messages", "store").contains(group)) {
			return false;
		}
		return name.getNumberOfElements() < 3 || !group.equals("providers")
				|| this.binder.bind(name.chop(3).append("enabled"), Bindable.of(Boolean.class)).orElse(true);
	}

	private void check(ConfigurationPropertyName name, int index, Type type) {
		ResolvableType resolved = ResolvableType.forType(type);
		if (index >= name.getNumberOfElements()
				|| !(resolved.toClass().isRecord() || resolved.toClass() == Map.class)) {
			checkPlaceholder(name);
			return;
		}
		if (resolved.toClass() == Map.class) {
			check(name, index + 1, resolved.getGeneric(1).getType());
			return;
		}
		String key = name.getElement(index, Form.UNIFORM);
		List<RecordComponent> known = List.of(resolved.toClass().getRecordComponents());
		RecordComponent nearest = Collections.min(known,
				Comparator.comparingInt((component) -> distance(key, component)));
		int distance = distance(key, nearest);
		if (distance == 0) {
			check(name, index + 1, nearest.getGenericType());
		}
		// Directly under "auth", a key that resembles none of ours is the application's
		// own.
		else if (index > 1 || distance <= ((key.length() > 6) ? 2 : 1)) {
			throw new SetupException("%s is not a setting.".formatted(name.chop(index + 1)),
					(distance <= 3) ? "Did you mean %s.%s?".formatted(name.chop(index), dashed(nearest))
							: "The settings there are "
									+ known.stream().map(SettingsCheck::dashed).collect(Collectors.joining(", "))
									+ ".");
		}
	}

	private void checkPlaceholder(ConfigurationPropertyName name) {
		Matcher placeholder = PLACEHOLDER.matcher(this.binder.bind(name, Bindable.of(String.class)).orElse(""));
		if (placeholder.find() && !isOfProviderLeftOut(name)) {
			throw new SetupException("%s refers to ${%s}, which is not set.".formatted(name, placeholder.group(1)),
					"Set the environment variable or property %s.".formatted(placeholder.group(1)));
		}
	}

	private boolean isOfProviderLeftOut(ConfigurationPropertyName name) {
		return name.getNumberOfElements() > 3 && name.getElement(1, Form.UNIFORM).equals("providers")
				&& this.binder.bind(name.chop(3), Bindable.of(ProviderProperties.class))
					.map((settings) -> new ProviderEntry(name.getElement(2, Form.ORIGINAL), settings).awaitsClientId())
					.orElse(false);
	}

	private static String dashed(RecordComponent component) {
		return DataObjectPropertyName.toDashedForm(component.getName());
	}

	/** Levenshtein's distance. */
	private static int distance(String key, RecordComponent component) {
		String known = component.getName().toLowerCase(Locale.ROOT);
		int[] row = IntStream.rangeClosed(0, known.length()).toArray();
		for (int i = 1; i <= key.length(); i++) {
			int diagonal = row[0];
			row[0] = i;
			for (int j = 1; j <= known.length(); j++) {
				int substitution = diagonal + ((key.charAt(i - 1) == known.charAt(j - 1)) ? 0 : 1);
				diagonal = row[j];
				row[j] = Math.min(substitution, Math.min(row[j], row[j - 1]) + 1);
			}
		}
		return row[known.length()];
	}

}
