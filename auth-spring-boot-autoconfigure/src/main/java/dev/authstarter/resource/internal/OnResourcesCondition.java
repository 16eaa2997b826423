package dev.authstarter.resource.internal;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.ConditionProperties;

import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches if {@code auth.resources} has an entry. */
@ConditionProperties("auth.resources")
public final class OnResourcesCondition implements ConfigurationCondition {

	@Override
	public ConfigurationPhase getConfigurationPhase() {
		return ConfigurationPhase.REGISTER_BEAN;
	}

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		try {
			return !Settings.bind(context.getEnvironment(), ResourcesProperties.class).resources().isEmpty();
		}
		catch (BindException ex) {
			// The check of all settings reports it, with a better message.
			return false;
		}
	}

}
