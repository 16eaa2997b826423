package dev.authstarter.autoconfigure.internal.aot;

import javax.lang.model.element.Modifier;

import dev.authstarter.session.internal.SessionCodec;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.javapoet.CodeBlock;

/**
 * Generates a start-up check that each {@link BuildTimeCondition} has the same result as
 * in the build.
 */
final class BuildTimeConditionsAotProcessor implements BeanFactoryInitializationAotProcessor {

	@Override
	public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
			ConfigurableListableBeanFactory beans) {
		if (beans.getBeanNamesForType(SessionCodec.class, true, false).length == 0) {
			return null;
		}
		Environment environment = beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME,
				Environment.class);
		CodeBlock.Builder checks = CodeBlock.builder();
		BuildTimeConditions.all()
			.forEach((each) -> checks.addStatement("$L.require($L, beans, environment)", source(each),
					each.matches(beans, environment)));
		return (generation,
				code) -> code.addInitializer(code.getMethods()
					.add("checkAuthConditions",
							(method) -> method.addModifiers(Modifier.PRIVATE)
								.addParameter(DefaultListableBeanFactory.class, "beans")
								.addParameter(ConfigurableEnvironment.class, "environment")
								.addCode(checks.build()))
					.toMethodReference());
	}

	private static CodeBlock source(BuildTimeCondition each) {
		return (each instanceof BuildTimeCondition.ByProperty property)
				? CodeBlock.of("new $T($S, $S, $L)", BuildTimeCondition.ByProperty.class, property.settings(),
						property.havingValue(), property.matchIfMissing())
				: CodeBlock.of("new $T($S)", BuildTimeCondition.ByCondition.class,
						((BuildTimeCondition.ByCondition) each).className());
	}

}
