package dev.authstarter.autoconfigure.internal.aot;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.ClassUtils;

/**
 * Finds each place where the settings decide whether one of the starter's beans exists.
 */
final class BuildTimeConditions {

	private BuildTimeConditions() {
	}

	static List<BuildTimeCondition> all() {
		return ClassFile.ofTheStarter()
			.stream()
			.flatMap((type) -> isCondition(type) ? Stream.of(new BuildTimeCondition.ByCondition(type.name()))
					: byProperties(type))
			.distinct()
			.sorted(Comparator.comparing(BuildTimeCondition::toString))
			.toList();
	}

	private static boolean isCondition(ClassFile type) {
		ClassLoader loader = BuildTimeConditions.class.getClassLoader();
		return type.metadata().isConcrete() && type.isUsable(loader)
				&& Condition.class.isAssignableFrom(ClassUtils.resolveClassName(type.name(), loader));
	}

	private static Stream<BuildTimeCondition> byProperties(ClassFile type) {
		return Stream
			.<AnnotatedTypeMetadata>concat(Stream.of(type.metadata()),
					type.metadata().getAnnotatedMethods(Bean.class.getName()).stream())
			.map(AnnotatedTypeMetadata::getAnnotations)
			.flatMap(
					(annotations) -> Stream.<MergedAnnotation<?>>concat(annotations.stream(ConditionalOnProperty.class),
							annotations.stream(ConditionalOnBooleanProperty.class)))
			.flatMap(BuildTimeConditions::byProperties);
	}

	private static Stream<BuildTimeCondition> byProperties(MergedAnnotation<?> annotation) {
		String prefix = annotation.getString("prefix").replaceFirst("(?<=[^.])$", ".");
		String wanted = annotation.getValue("havingValue").orElseThrow().toString();
		return Stream.of("name", "value")
			.flatMap((attribute) -> Stream.of(annotation.getStringArray(attribute)))
			.map((name) -> new BuildTimeCondition.ByProperty(prefix + name, wanted,
					annotation.getBoolean("matchIfMissing")));
	}

}
