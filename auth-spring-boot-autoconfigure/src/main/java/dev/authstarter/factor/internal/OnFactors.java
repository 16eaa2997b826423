package dev.authstarter.factor.internal;

import dev.authstarter.autoconfigure.internal.provider.ProviderBeanRegistrar;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.issuer.resource.internal.OnThirdPartyClients;
import dev.authstarter.mfa.internal.MfaProperties;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * Matches if passkeys, a second factor or the account page are on. It waits until the
 * settings' spelling was checked.
 */
@ConditionProperties("auth.second-factor.mode, auth.account.enabled, a passkey provider or third parties")
public final class OnFactors implements ConfigurationCondition {

	@Override
	public ConfigurationPhase getConfigurationPhase() {
		return ConfigurationPhase.REGISTER_BEAN;
	}

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		Binder binder = Binder.get(context.getEnvironment());
		boolean on = hasSecondFactor(binder) || binder.bind("auth.account.enabled", Boolean.class).orElse(false)
				|| hasPasskeys(binder) || new OnThirdPartyClients().matches(context, metadata);
		Settings.require(!on || new OnLocalSessionsCondition().matches(context, metadata),
				"auth.client.issuer is set beside passkeys, auth.second-factor or auth.account, but a client signs nobody in itself.",
				"Set those at the issuer.");
		return on;
	}

	private static boolean hasSecondFactor(Binder binder) {
		return binder.bind("auth.second-factor.mode", MfaProperties.Mode.class)
			.orElse(MfaProperties.Mode.OFF) != MfaProperties.Mode.OFF;
	}

	private static boolean hasPasskeys(Binder binder) {
		return ProviderBeanRegistrar.entries(binder)
			.entrySet()
			.stream()
			.anyMatch(
					(entry) -> entry.getValue().enabled() && entry.getValue().typeOr(entry.getKey()).equals("passkey"));
	}

	@ConditionProperties("auth.second-factor.mode")
	public static final class SecondFactor implements ConfigurationCondition {

		@Override
		public ConfigurationPhase getConfigurationPhase() {
			return ConfigurationPhase.REGISTER_BEAN;
		}

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return hasSecondFactor(Binder.get(context.getEnvironment()));
		}

	}

	@ConditionProperties("a passkey provider")
	public static final class Passkey implements ConfigurationCondition {

		@Override
		public ConfigurationPhase getConfigurationPhase() {
			return ConfigurationPhase.REGISTER_BEAN;
		}

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return hasPasskeys(Binder.get(context.getEnvironment()));
		}

	}

}
