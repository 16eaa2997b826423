package dev.authstarter.docs;

import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthFeatures;
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.ThemeProperties;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindConstructorProvider;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * One setting, from a feature's properties record and its Javadoc. The IDE metadata would
 * not do, since it stops at maps.
 *
 * @param family for a provider's setting, the first sentence of its record's Javadoc
 */
record Setting(String name, Class<?> type, String defaultValue, String description, String family) {

	static List<Setting> all() {
		AuthFeatures features = AuthFeatures.load();
		List<Setting> settings = new ArrayList<>();
		features.propertiesTypes()
			.forEach((type) -> collect(type.getAnnotation(ConfigurationProperties.class).value(), type, "", settings));
		// The settings of a map entry come last, in the order of their record.
		settings.sort(Comparator.comparing((setting) -> setting.name().replaceFirst(".*<name>\\..*", "~")));
		Stream
			.concat(Stream.of(ProviderProperties.class),
					features.providerTypes().stream().sorted(Comparator.comparing(Class::getName)))
			.forEach((type) -> collect("auth.providers.<name>", type, summary(type), settings));
		return settings;
	}

	private static void collect(String prefix, Class<?> record, String family, List<Setting> settings) {
		String javadoc = javadoc(record);
		for (Parameter parameter : canonicalConstructor(record).getParameters()) {
			boolean map = parameter.getType() == Map.class;
			String name = prefix + "." + DataObjectPropertyName.toDashedForm(parameter.getName())
					+ (map ? ".<name>" : "");
			Class<?> type = map ? ResolvableType.forType(parameter.getParameterizedType()).getGeneric(1).toClass()
					: parameter.getType();
			String description = String.join("",
					Project.find("@param " + parameter.getName() + " (.*?) ?(?=@param|$)", javadoc));
			if (type.isRecord()) {
				int first = settings.size();
				collect(name, type, family, settings);
				if (type == ThemeProperties.Shades.class) {
					// "Used in dark mode." alone would not say what the value is.
					settings.subList(first, settings.size())
						.replaceAll((shade) -> shade.prefixedWith(firstSentence(description)));
				}
				continue;
			}
			DefaultValue value = parameter.getAnnotation(DefaultValue.class);
			settings.add(new Setting(name, type,
					(value != null) ? String.join(", ", value.value()) : (type == boolean.class) ? "false" : "",
					description, family));
		}
	}

	private static Constructor<?> canonicalConstructor(Class<?> record) {
		return BindConstructorProvider.DEFAULT.getBindConstructor(Bindable.of(record), true);
	}

	private static String javadoc(Class<?> record) {
		String source = Project.read(Project.sourceOf(record));
		int start = source.lastIndexOf("/**", source.indexOf("record " + record.getSimpleName() + "("));
		return source.substring(start + 3, source.indexOf("*/", start)).replaceAll("\\s*\\n\\s*\\*?\\s*", " ").strip();
	}

	private static String summary(Class<?> record) {
		return firstSentence(javadoc(record)).replaceAll("\\{@code ([^}]*)}", "`$1`");
	}

	private static String firstSentence(String text) {
		return text.replaceFirst("(?<=\\.)\\s.*", "");
	}

	private Setting prefixedWith(String sentence) {
		return new Setting(this.name, this.type, this.defaultValue, sentence + " " + this.description, this.family);
	}

	/**
	 * Whether a key in YAML is this setting, an entry of it, or a group that holds it.
	 */
	boolean explains(String key) {
		String[] own = this.name.split("\\.");
		String[] given = key.replaceAll("\\[\\d+]", "").split("\\.");
		return given.length <= own.length
				&& IntStream.range(0, given.length).allMatch((i) -> own[i].equals("<name>") || own[i].equals(given[i]));
	}

	String values() {
		return this.type.isEnum()
				? Stream.of(this.type.getEnumConstants())
					.map((value) -> "`" + value + "`")
					.collect(Collectors.joining(", "))
					.toLowerCase(Locale.ROOT)
				: ClassUtils.resolvePrimitiveIfNecessary(this.type)
					.getSimpleName()
					.toLowerCase(Locale.ROOT)
					.replace("string", "text");
	}

}
