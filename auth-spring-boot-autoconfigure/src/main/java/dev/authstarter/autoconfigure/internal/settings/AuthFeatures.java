package dev.authstarter.autoconfigure.internal.settings;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.AuthFeature;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;

/**
 * The {@link AuthFeature} declarations on the class path. They are read from the list of
 * auto-configurations because they are needed before any bean exists, and while a feature
 * is off.
 */
public record AuthFeatures(List<Class<?>> autoConfigurations) {

	private static final Map<ClassLoader, AuthFeatures> CACHE = new ConcurrentReferenceHashMap<>();

	public static AuthFeatures load() {
		return CACHE.computeIfAbsent(Objects.requireNonNull(ClassUtils.getDefaultClassLoader()), AuthFeatures::find);
	}

	private static AuthFeatures find(ClassLoader loader) {
		return new AuthFeatures(ImportCandidates.load(AutoConfiguration.class, loader)
			.getCandidates()
			.stream()
			// Spring's own are most of the list, and loading them would slow start-up.
			.filter((name) -> !name.startsWith("org.springframework.") && ClassUtils.isPresent(name, loader))
			.<Class<?>>map((name) -> ClassUtils.resolveClassName(name, loader))
			.filter((type) -> type.isAnnotationPresent(AuthFeature.class))
			.toList());
	}

	/** The {@code @ConfigurationProperties} records, with the core's first. */
	public List<Class<?>> propertiesTypes() {
		return Stream.concat(Stream.<Class<?>>of(AuthProperties.class), collect(AuthFeature::properties).stream())
			.distinct()
			.toList();
	}

	/** The records that features bind under {@code auth.providers.<name>}. */
	public List<Class<?>> providerTypes() {
		return List.copyOf(collect(AuthFeature::providerProperties));
	}

	public Set<String> pages() {
		return collect(AuthFeature::pages);
	}

	public Set<String> protectedPages() {
		return collect(AuthFeature::protectedPages);
	}

	public Set<String> pageJson() {
		return collect(AuthFeature::pageJson);
	}

	private <T> Set<T> collect(Function<AuthFeature, T[]> attribute) {
		return this.autoConfigurations.stream()
			.flatMap((type) -> Stream.of(attribute.apply(type.getAnnotation(AuthFeature.class))))
			.collect(Collectors.toCollection(LinkedHashSet::new));
	}

}
