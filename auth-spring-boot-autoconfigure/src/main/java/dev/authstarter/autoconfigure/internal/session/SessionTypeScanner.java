package dev.authstarter.autoconfigure.internal.session;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;

/** Finds the {@link SessionType} records in the application's packages. */
public final class SessionTypeScanner {

	private static final String AOT_TYPES = SessionTypeScanner.class.getName() + ".aotTypes";

	private SessionTypeScanner() {
	}

	public static SessionTypes scan(ApplicationContext context) {
		List<Class<?>> types = context.containsLocalBean(AOT_TYPES) ? context.getBean(AOT_TYPES, AotTypes.class).types()
				: search(context.getAutowireCapableBeanFactory(), context.getEnvironment(), context);
		return SessionTypes.of(types.toArray(Class<?>[]::new));
	}

	public static List<Class<?>> search(BeanFactory beans, Environment environment, ResourceLoader resources) {
		ClassPathScanningCandidateComponentProvider scanner = new ClassPathScanningCandidateComponentProvider(false,
				environment);
		scanner.setResourceLoader(resources);
		scanner.addIncludeFilter(new AnnotationTypeFilter(SessionType.class));
		List<String> packages = AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of();
		return load(packages.stream()
			.flatMap((name) -> scanner.findCandidateComponents(name).stream())
			.map((found) -> Objects.requireNonNull(found.getBeanClassName())), resources.getClassLoader());
	}

	/** Called by AOT-generated code, with the types that were found at build time. */
	public static void registerAotTypes(ConfigurableListableBeanFactory beans, String... names) {
		beans.registerSingleton(AOT_TYPES, new AotTypes(load(Stream.of(names), beans.getBeanClassLoader())));
	}

	private static List<Class<?>> load(Stream<String> names, @Nullable ClassLoader loader) {
		return names.distinct().<Class<?>>map((name) -> ClassUtils.resolveClassName(name, loader)).toList();
	}

	private record AotTypes(List<Class<?>> types) {
	}

}
