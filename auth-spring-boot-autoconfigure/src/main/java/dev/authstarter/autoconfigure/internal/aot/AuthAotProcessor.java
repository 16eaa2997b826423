package dev.authstarter.autoconfigure.internal.aot;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import javax.lang.model.element.Modifier;

import dev.authstarter.autoconfigure.internal.aot.BuildTimeCondition.ByCondition;
import dev.authstarter.autoconfigure.internal.aot.BuildTimeCondition.ByProperty;
import dev.authstarter.autoconfigure.internal.session.SessionTypeScanner;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.internal.SessionCodec;
import org.jspecify.annotations.Nullable;

import org.springframework.aot.generate.GeneratedMethod;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RegisteredBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.javapoet.CodeBlock;
import org.springframework.util.ClassUtils;

/**
 * Generates start-up code that checks each {@link BuildTimeCondition} against its result
 * in the build, and that names the session records, since a native image has no class
 * files to scan.
 */
final class AuthAotProcessor implements BeanFactoryInitializationAotProcessor {

	@Override
	public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
			ConfigurableListableBeanFactory beans) {
		if (beans.getBeanNamesForType(SessionCodec.class, true, false).length == 0) {
			return null;
		}
		Environment environment = beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME,
				Environment.class);
		CodeBlock.Builder body = CodeBlock.builder();
		conditions().forEach((condition) -> body.addStatement("$L.require($L, environment)", source(condition),
				condition.matches(environment)));
		List<Class<?>> found = SessionTypeScanner.search(beans, environment,
				new DefaultResourceLoader(beans.getBeanClassLoader()));
		// By name, since the generated code could not see a package-private record.
		body.addStatement("$T.registerAotTypes(beans, new String[] { $L })", SessionTypeScanner.class,
				found.stream().map((type) -> CodeBlock.of("$S", type.getName())).collect(CodeBlock.joining(", ")));
		return (generation, code) -> {
			ReflectionHints reflection = generation.getRuntimeHints().reflection();
			Stream.concat(found.stream(), listed(beans)).forEach((type) -> {
				new BindingReflectionHintsRegistrar().registerReflectionHints(reflection, type);
				// @SessionSubject may be declared on an interface.
				ClassUtils.getAllInterfacesForClassAsSet(type).forEach(reflection::registerType);
			});
			GeneratedMethod initializer = code.getMethods()
				.add("initializeAuth",
						(method) -> method.addModifiers(Modifier.PRIVATE)
							.addParameter(DefaultListableBeanFactory.class, "beans")
							.addParameter(ConfigurableEnvironment.class, "environment")
							.addCode(body.build()));
			code.addInitializer(initializer.toMethodReference());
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
			.flatMap((root) -> AuthRuntimeHints.scan("classpath*:" + root + "/**/*", loader))
			.filter((type) -> type.hasAnnotation(SessionType.class.getName()))
			.map((type) -> ClassUtils.resolveClassName(type.getClassName(), loader));
	}

	private static Stream<BuildTimeCondition> conditions() {
		return AuthRuntimeHints.featureClasses()
			.flatMap((type) -> isCondition(type) ? Stream.of(new ByCondition(type.getClassName())) : byProperties(type))
			.distinct()
			.sorted(Comparator.comparing(BuildTimeCondition::toString));
	}

	/** Conditions outside the starter are left out, since they may need more context. */
	private static boolean isCondition(AnnotationMetadata type) {
		return type.isConcrete() && type.getClassName().startsWith("dev.authstarter.")
				&& Condition.class.isAssignableFrom(ClassUtils.resolveClassName(type.getClassName(), null));
	}

	private static Stream<BuildTimeCondition> byProperties(AnnotationMetadata type) {
		return Stream
			.<AnnotatedTypeMetadata>concat(Stream.of(type), type.getAnnotatedMethods(Bean.class.getName()).stream())
			.map(AnnotatedTypeMetadata::getAnnotations)
			.flatMap(
					(annotations) -> Stream.<MergedAnnotation<?>>concat(annotations.stream(ConditionalOnProperty.class),
							annotations.stream(ConditionalOnBooleanProperty.class)))
			.flatMap(AuthAotProcessor::byProperties)
			.filter((condition) -> condition.settings().startsWith("auth."));
	}

	private static Stream<BuildTimeCondition> byProperties(MergedAnnotation<?> annotation) {
		String prefix = annotation.getString("prefix").replaceFirst("(?<=[^.])$", ".");
		String havingValue = annotation.getValue("havingValue").orElseThrow().toString();
		return Stream.of("name", "value")
			.flatMap((attribute) -> Stream.of(annotation.getStringArray(attribute)))
			.map((name) -> new ByProperty(prefix + name, havingValue, annotation.getBoolean("matchIfMissing")));
	}

	private static CodeBlock source(BuildTimeCondition condition) {
		return (condition instanceof ByProperty property)
				? CodeBlock.of("new $T($S, $S, $L)", ByProperty.class, property.settings(), property.havingValue(),
						property.matchIfMissing())
				: CodeBlock.of("new $T($S)", ByCondition.class, ((ByCondition) condition).className());
	}

}
