package dev.authstarter.web.internal.account;

import java.util.Objects;
import java.util.Set;

import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.SetupException;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

/**
 * Matches if a feature has declared an {@link AccountSection}, if
 * {@code auth.account.enabled} is true, or if {@code auth.account.actions} lists any. Use
 * it on an auto-configuration with the lowest {@code @AutoConfigureOrder}, which is
 * processed after the features. It must not share an {@code @Import} with another class,
 * or Spring evaluates the condition early.
 */
@ConditionProperties("auth.second-factor.mode, auth.account.enabled, auth.account.actions, auth.audit.enabled, a passkey provider or third-party clients")
public final class OnAccountSections implements ConfigurationCondition {

	@Override
	public ConfigurationPhase getConfigurationPhase() {
		return ConfigurationPhase.REGISTER_BEAN;
	}

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		String[] sections = Objects.requireNonNull(context.getBeanFactory())
			.getBeanNamesForType(AccountSection.class, true, false);
		Binder binder = Binder.get(context.getEnvironment());
		boolean enabled = sections.length > 0 || binder.bind("auth.account.enabled", Boolean.class).orElse(false)
				|| !binder.bind("auth.account.actions", Bindable.setOf(String.class)).orElseGet(Set::of).isEmpty();
		if (enabled && StringUtils.hasText(context.getEnvironment().getProperty("auth.client.issuer"))) {
			throw new SetupException(
					"auth.client.issuer cannot be combined with passkeys, auth.second-factor or auth.account, because a client delegates sign-in to the authorization server.",
					"Move those settings to the authorization server.");
		}
		return enabled;
	}

}
