package dev.authstarter.autoconfigure.internal.settings;

import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * A setting or a group of settings. Several records may contribute to one group, so a
 * node merges all that is declared for its name.
 */
public record SettingsNode(String name, List<Declaration> declarations) {

	/** Stands for the key of any entry in a map. */
	public static final String ANY = "<name>";

	/** The node {@code auth}, with the settings of every feature below it. */
	public static SettingsNode root() {
		AuthFeatures features = AuthFeatures.load();
		List<Declaration> declarations = new ArrayList<>();
		for (Class<?> type : features.propertiesTypes()) {
			List<String> prefix = List.of(Settings.prefixOf(type).split("\\."));
			declarations.add(new Declaration(prefix, ResolvableType.forClass(type)).descend());
		}
		Stream.concat(Stream.of(ProviderProperties.class), features.providerTypes().stream())
			.map((type) -> new Declaration(List.of("providers", ANY), ResolvableType.forClass(type)))
			.forEach(declarations::add);
		return new SettingsNode("auth", declarations);
	}

	/** The members of this group, in the order of their declaration. */
	public List<SettingsNode> children() {
		Map<String, List<Declaration>> byName = new LinkedHashMap<>();
		this.declarations.stream()
			.flatMap(Declaration::members)
			.forEach((member) -> byName.computeIfAbsent(member.path().get(0), (name) -> new ArrayList<>())
				.add(member.descend()));
		return byName.entrySet().stream().map((entry) -> new SettingsNode(entry.getKey(), entry.getValue())).toList();
	}

	public boolean isGroup() {
		return !children().isEmpty();
	}

	public boolean isMap() {
		return children().stream().anyMatch((child) -> child.name().equals(ANY));
	}

	public boolean hasType(Class<?> type) {
		return types().anyMatch(type::equals);
	}

	/** The advice that a record of this group gives, if any. */
	public Optional<String> hint(Function<SettingsHint, String> attribute) {
		return types().map((type) -> type.getAnnotation(SettingsHint.class))
			.filter(Objects::nonNull)
			.map(attribute)
			.filter(StringUtils::hasText)
			.findFirst();
	}

	Stream<Class<?>> types() {
		return this.declarations.stream()
			.filter((declaration) -> declaration.path().isEmpty())
			.map((declaration) -> ClassUtils.resolvePrimitiveIfNecessary(declaration.type().toClass()));
	}

	/** A type that is bound at a path below the node, or at the node if that is empty. */
	public record Declaration(List<String> path, ResolvableType type) {

		private Declaration descend() {
			return new Declaration(this.path.subList(1, this.path.size()), this.type);
		}

		private Stream<Declaration> members() {
			Class<?> raw = this.type.toClass();
			if (!this.path.isEmpty()) {
				return Stream.of(this);
			}
			if (raw == Map.class) {
				return Stream.of(new Declaration(List.of(ANY), this.type.getGeneric(1)));
			}
			return raw.isRecord() ? Stream.of(raw.getRecordComponents()).map(Declaration::of) : Stream.empty();
		}

		private static Declaration of(RecordComponent component) {
			Field field = ReflectionUtils.findField(component.getDeclaringRecord(), component.getName());
			Name renamed = (field != null) ? field.getAnnotation(Name.class) : null;
			String name = (renamed != null) ? renamed.value() : component.getName();
			return new Declaration(List.of(DataObjectPropertyName.toDashedForm(name)),
					ResolvableType.forType(component.getGenericType()));
		}

	}

}
