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
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/** Finds every condition through which the settings decide whether a bean exists. */
final class BuildTimeConditions {

	private BuildTimeConditions() {
	}

	static List<BuildTimeCondition> all() {
		return FeatureFiles.classes()
			.stream()
			.flatMap((type) -> isCondition(type) ? Stream.of(new BuildTimeCondition.ByCondition(type.getClassName()))
					: byProperties(type).filter((condition) -> condition.settings().startsWith("auth.")))
			.distinct()
			.sorted(Comparator.comparing(BuildTimeCondition::toString))
			.toList();
	}

	/** Conditions outside the starter are left out, since they may need more context. */
	private static boolean isCondition(AnnotationMetadata type) {
		return type.isConcrete() && type.getClassName().startsWith(FeatureFiles.STARTER_PACKAGE + ".")
				&& Condition.class.isAssignableFrom(ClassUtils.resolveClassName(type.getClassName(), null));
	}

	private static Stream<BuildTimeCondition> byProperties(AnnotationMetadata type) {
		return Stream
			.<AnnotatedTypeMetadata>concat(Stream.of(type), type.getAnnotatedMethods(Bean.class.getName()).stream())
			.map(AnnotatedTypeMetadata::getAnnotations)
			.flatMap(
					(annotations) -> Stream.<MergedAnnotation<?>>concat(annotations.stream(ConditionalOnProperty.class),
							annotations.stream(ConditionalOnBooleanProperty.class)))
			.flatMap(BuildTimeConditions::byProperties);
	}

	private static Stream<BuildTimeCondition> byProperties(MergedAnnotation<?> annotation) {
		String prefix = annotation.getString("prefix").replaceFirst("(?<=[^.])$", ".");
		String havingValue = annotation.getValue("havingValue").orElseThrow().toString();
		return Stream.of("name", "value")
			.flatMap((attribute) -> Stream.of(annotation.getStringArray(attribute)))
			.map((name) -> new BuildTimeCondition.ByProperty(prefix + name, havingValue,
					annotation.getBoolean("matchIfMissing")));
	}

}
