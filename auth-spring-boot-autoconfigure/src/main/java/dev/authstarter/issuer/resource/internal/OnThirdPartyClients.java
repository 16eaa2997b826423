package dev.authstarter.issuer.resource.internal;

import java.util.List;
import java.util.Map;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.resource.internal.OnResourcesCondition;

import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches at an issuer that has resources, third parties or devices. */
@ConditionProperties("auth.resources, auth.issuer.third-parties, or a client with consent or the device grant")
public final class OnThirdPartyClients implements ConfigurationCondition {

	@Override
	public ConfigurationPhase getConfigurationPhase() {
		return ConfigurationPhase.REGISTER_BEAN;
	}

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		Switches issuer = Settings.bind(context.getEnvironment(), "auth.issuer", Switches.class);
		return issuer.enabled() && new OnLocalSessionsCondition().matches(context, metadata)
				&& (new OnResourcesCondition().matches(context, metadata) || !issuer.thirdParties().isEmpty()
						|| issuer.clients().values().stream().anyMatch(ClientSwitches::needsUserApproval));
	}

	/**
	 * Only the settings that decide which beans exist, since an AOT build may not have
	 * values for the others.
	 */
	record Switches(boolean enabled, @DefaultValue List<String> thirdParties,
			@DefaultValue Map<String, ClientSwitches> clients) {

	}

	record ClientSwitches(boolean consent, @DefaultValue List<String> grants) {

		boolean needsUserApproval() {
			return this.consent || this.grants.contains("device_code")
					|| this.grants.contains(GrantType.DEVICE_CODE.getValue());
		}

	}

}
