package dev.authstarter.factor.internal;

import dev.authstarter.autoconfigure.internal.settings.Settings;

import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * The condition of a feature that uses factors, which fails start-up in the client role.
 * Its phase lets the spelling of the settings be checked first.
 */
public abstract class FactorCondition implements ConfigurationCondition {

	protected abstract boolean isEnabled(ConditionContext context, AnnotatedTypeMetadata metadata);

	@Override
	public final ConfigurationPhase getConfigurationPhase() {
		return ConfigurationPhase.REGISTER_BEAN;
	}

	@Override
	public final boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		boolean enabled = isEnabled(context, metadata);
		Settings.require(!enabled || !Settings.isClient(context.getEnvironment()),
				"auth.client.issuer is set beside passkeys, auth.second-factor or auth.account, but a client signs nobody in itself.",
				"Set those at the issuer.");
		return enabled;
	}

}
