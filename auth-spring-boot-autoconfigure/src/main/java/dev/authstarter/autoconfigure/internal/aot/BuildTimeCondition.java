package dev.authstarter.autoconfigure.internal.aot;

import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.SetupException;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.env.Environment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/**
 * A decision about beans that an ahead-of-time build makes for good. Other settings at
 * run time would be ignored in silence, such as one that asks for a second factor.
 */
public sealed interface BuildTimeCondition {

	boolean isOn(ConfigurableListableBeanFactory beans, Environment environment);

	/** What decides it, for a message. */
	String settings();

	/** Called by generated code, before any bean is made. */
	default void require(boolean built, ConfigurableListableBeanFactory beans, Environment environment) {
		if (isOn(beans, environment) != built) {
			throw new SetupException(
					"This application was built ahead of time (AOT) with another choice of %s, which cannot change at run time."
						.formatted(settings()),
					"Build it with the same choice, as by a profile of the process-aot goal. For a secret, a ${placeholder} will do.");
		}
	}

	record ByProperty(String settings, String wanted, boolean ifMissing) implements BuildTimeCondition {

		@Override
		public boolean isOn(ConfigurableListableBeanFactory beans, Environment environment) {
			String value = environment.getProperty(this.settings);
			if (value == null) {
				return this.ifMissing;
			}
			return this.wanted.isEmpty() ? !value.equalsIgnoreCase("false") : value.equalsIgnoreCase(this.wanted);
		}

	}

	record ByCondition(String className) implements BuildTimeCondition {

		@Override
		public boolean isOn(ConfigurableListableBeanFactory beans, Environment environment) {
			return BeanUtils.instantiateClass(type(), Condition.class)
				.matches(new Surroundings(beans, environment), AnnotationMetadata.introspect(type()));
		}

		@Override
		public String settings() {
			ConditionProperties named = type().getAnnotation(ConditionProperties.class);
			return (named != null) ? named.value() : "the settings that " + this.className + " reads";
		}

		private Class<?> type() {
			return ClassUtils.resolveClassName(this.className, BuildTimeCondition.class.getClassLoader());
		}

		private record Surroundings(ConfigurableListableBeanFactory getBeanFactory,
				Environment getEnvironment) implements ConditionContext {

			@Override
			public BeanDefinitionRegistry getRegistry() {
				return (BeanDefinitionRegistry) this.getBeanFactory;
			}

			@Override
			public ResourceLoader getResourceLoader() {
				return new DefaultResourceLoader(getClassLoader());
			}

			@Override
			public @Nullable ClassLoader getClassLoader() {
				return this.getBeanFactory.getBeanClassLoader();
			}

		}

	}

}
