package dev.authstarter.enterprise.internal;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.ConditionProperties;

import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches if enterprise connections are on. */
@ConditionProperties("auth.connections or auth.enterprise.enabled")
public final class OnConnections implements ConfigurationCondition {

	@Override
	public ConfigurationPhase getConfigurationPhase() {
		return ConfigurationPhase.REGISTER_BEAN;
	}

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		try {
			EnterpriseProperties properties = Settings.bind(context.getEnvironment(), EnterpriseProperties.class);
			return properties.enterprise().enabled() || !properties.connections().isEmpty();
		}
		catch (BindException ex) {
			// The check of all settings reports it, with a better message.
			return false;
		}
	}

}
