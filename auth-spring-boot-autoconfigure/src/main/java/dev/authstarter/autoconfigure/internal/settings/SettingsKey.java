package dev.authstarter.autoconfigure.internal.settings;

import java.lang.reflect.RecordComponent;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * A key under {@code auth}, followed through {@link AuthProperties} as far as it leads.
 *
 * @param depth how many of the name's elements are known
 * @param type what those elements lead to
 * @param setting the last of our names among them
 * @param inMap whether they lead into a provider, a client or another named entry
 */
public record SettingsKey(ConfigurationPropertyName name, int depth, ResolvableType type, String setting,
		boolean inMap) {

	/**
	 * Finds the setting that a key means.
	 * @param variable whether it is a variable's name, where a dash cannot be told from a
	 * dot
	 */
	public static SettingsKey of(ConfigurationPropertyName name, boolean variable) {
		return new SettingsKey(name, 1, ResolvableType.forClass(AuthProperties.class), "auth", false).follow(variable);
	}

	public static boolean isGroup(Class<?> type) {
		return type.isRecord() || type == Map.class;
	}

	private SettingsKey follow(boolean variable) {
		if (!isUnknown()) {
			return this;
		}
		if (this.type.toClass() == Map.class) {
			return new SettingsKey(this.name, this.depth + 1, this.type.getGeneric(1), this.setting, true)
				.follow(variable);
		}
		String word = "";
		for (int end = this.depth + 1; end <= (variable ? this.name.getNumberOfElements() : this.depth + 1); end++) {
			word += this.name.getElement(end - 1, Form.UNIFORM);
			for (RecordComponent component : components()) {
				if (nameOf(component).equalsIgnoreCase(word)) {
					return into(component, end).follow(variable);
				}
			}
		}
		return this;
	}

	private SettingsKey into(RecordComponent component, int end) {
		return new SettingsKey(this.name, end, ResolvableType.forType(component.getGenericType()), dashed(component),
				this.inMap);
	}

	public boolean isUnknown() {
		return isGroup(this.type.toClass()) && this.depth < this.name.getNumberOfElements();
	}

	/** A theme and its shades are groups for which one value may stand. */
	static boolean hasShorthand(Class<?> type) {
		return type == ThemeProperties.class || type == ThemeProperties.Shades.class;
	}

	public boolean takesValue() {
		Class<?> found = this.type.toClass();
		return !isUnknown() && (!isGroup(found) || hasShorthand(found));
	}

	/** The known elements, and the first unknown one. */
	public ConfigurationPropertyName shortName() {
		return this.name.chop(this.depth + 1);
	}

	/** The names in the group that it leads to. */
	public String choices() {
		return components().stream().map(SettingsKey::dashed).collect(Collectors.joining(", "));
	}

	/** The key as it would be read if its unknown element were the nearest of ours. */
	public Optional<SettingsKey> corrected(int maxDistance) {
		String word = this.name.getElement(this.depth, Form.UNIFORM);
		return components().stream()
			.filter((component) -> distance(word, component) <= maxDistance)
			.min(Comparator.comparingInt((component) -> distance(word, component)))
			.map((component) -> into(component, this.depth + 1));
	}

	/**
	 * Whether an unknown key is one of ours but for its spelling. It must have the shape
	 * too: {@code auth.version} has a value, so it is not {@code auth.session}.
	 */
	public boolean isMisspelt() {
		int allowed = (this.name.getElement(this.depth, Form.UNIFORM).length() > 6) ? 2 : 1;
		return corrected(allowed).map((key) -> key.follow(false)).filter(SettingsKey::hasOurShape).isPresent();
	}

	private boolean hasOurShape() {
		if (isUnknown()) {
			return isMisspelt();
		}
		if (this.depth < this.name.getNumberOfElements()) {
			return this.name.isNumericIndex(this.depth);
		}
		return takesValue() || this.type.toClass() == ProviderProperties.class;
	}

	private List<RecordComponent> components() {
		return this.type.toClass().isRecord() ? List.of(this.type.toClass().getRecordComponents()) : List.of();
	}

	private static String dashed(RecordComponent component) {
		return DataObjectPropertyName.toDashedForm(nameOf(component));
	}

	/** A setting cannot have its own name in Java if that is a keyword. */
	private static String nameOf(RecordComponent component) {
		return Optional.ofNullable(ReflectionUtils.findField(component.getDeclaringRecord(), component.getName()))
			.map((field) -> field.getAnnotation(Name.class))
			.map(Name::value)
			.orElse(component.getName());
	}

	/**
	 * Levenshtein's distance. Spring's {@code PropertyMatches} counts a difference of
	 * case as a mistake, which Boot's keys do not, so it would let {@code allowedemials}
	 * pass.
	 */
	private static int distance(String key, RecordComponent component) {
		String known = nameOf(component).toLowerCase(Locale.ROOT);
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
