package dev.authstarter.resource.internal;

import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.issuer.resource.internal.OnThirdPartyClients;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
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
		return hasResources(Binder.get(context.getEnvironment()));
	}

	public static boolean hasResources(Binder binder) {
		return OnThirdPartyClients
			.bind(binder, "auth.resources", Bindable.mapOf(String.class, ResourceProperties.class))
			.filter((all) -> !all.isEmpty())
			.isPresent();
	}

}
