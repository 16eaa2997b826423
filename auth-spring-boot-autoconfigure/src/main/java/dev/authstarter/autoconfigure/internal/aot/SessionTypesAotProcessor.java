package dev.authstarter.autoconfigure.internal.aot;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

import dev.authstarter.autoconfigure.internal.session.SessionTypeScanner;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.internal.SessionCodec;
import org.jspecify.annotations.Nullable;

import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RegisteredBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.javapoet.CodeBlock;
import org.springframework.util.ClassUtils;

/**
 * Finds the application's session records during the build, since a native image has no
 * class files to scan, and registers them for reflection.
 */
final class SessionTypesAotProcessor implements BeanFactoryInitializationAotProcessor {

	@Override
	public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
			ConfigurableListableBeanFactory beans) {
		if (beans.getBeanNamesForType(SessionCodec.class, true, false).length == 0) {
			return null;
		}
		List<Class<?>> found = SessionTypeScanner.search(beans,
				beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class),
				new DefaultResourceLoader(beans.getBeanClassLoader()));
		// By name, since the generated code could not see a package-private record.
		CodeBlock arguments = Stream
			.concat(Stream.of(CodeBlock.of("beans")), found.stream().map((type) -> CodeBlock.of("$S", type.getName())))
			.collect(CodeBlock.joining(", "));
		return (generation, code) -> {
			Stream.concat(found.stream(), listed(beans))
				.forEach((type) -> register(generation.getRuntimeHints().reflection(), type));
			code.addInitializer(code.getMethods()
				.add("noteAuthSessionTypes",
						(method) -> method.addModifiers(Modifier.PRIVATE)
							.addParameter(DefaultListableBeanFactory.class, "beans")
							.addStatement("$T.note($L)", SessionTypeScanner.class, arguments))
				.toMethodReference());
		};
	}

	/**
	 * A build creates no beans, so the records in an application's {@link SessionTypes}
	 * bean are unknown. This takes all in the organization's root package, such as
	 * {@code com.example}.
	 */
	private static Stream<Class<?>> listed(ConfigurableListableBeanFactory beans) {
		ClassLoader loader = beans.getBeanClassLoader();
		return Stream.of(beans.getBeanNamesForType(SessionTypes.class, true, false))
			.filter((name) -> !name.startsWith("authStarter"))
			.map((name) -> RegisteredBean.of(beans, name).getMergedBeanDefinition().getResolvedFactoryMethod())
			.filter(Objects::nonNull)
			.map((method) -> method.getDeclaringClass().getPackageName().replaceFirst("^(\\w+)\\.(\\w+).*", "$1/$2"))
			.flatMap((root) -> FeatureFiles.classes("classpath*:" + root + "/**/*.class", loader).stream())
			.filter((type) -> type.hasAnnotation(SessionType.class.getName()))
			.map((type) -> ClassUtils.resolveClassName(type.getClassName(), loader));
	}

	private static void register(ReflectionHints reflection, Class<?> type) {
		new BindingReflectionHintsRegistrar().registerReflectionHints(reflection, type);
		// @SessionSubject may be declared on an interface.
		ClassUtils.getAllInterfacesForClassAsSet(type).forEach(reflection::registerType);
	}

}
