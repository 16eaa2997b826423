package dev.authstarter.issuer.resource.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.resource.internal.OnResourcesCondition;

import org.springframework.boot.context.properties.bind.BindException;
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
		Switches issuer = bind(context);
		return issuer.enabled() && new OnLocalSessionsCondition().matches(context, metadata)
				&& (new OnResourcesCondition().matches(context, metadata) || !issuer.thirdParties().isEmpty()
						|| issuer.clients().values().stream().anyMatch(ClientSwitches::consent)
						|| hasDeviceClient(context));
	}

	public static boolean hasDeviceClient(ConditionContext context) {
		List<String> names = List.of("device_code", GrantType.DEVICE_CODE.getValue());
		Switches issuer = bind(context);
		return issuer.enabled() && issuer.clients()
			.values()
			.stream()
			.anyMatch((client) -> !Collections.disjoint(client.grants(), names));
	}

	private static Switches bind(ConditionContext context) {
		try {
			return Settings.bind(context.getEnvironment(), "auth.issuer", Switches.class);
		}
		catch (BindException ex) {
			// The check of all settings reports it, with a better message.
			return new Switches(false, List.of(), Map.of());
		}
	}

	/**
	 * Only the settings that decide which beans exist, since an AOT build may not have
	 * values for the others.
	 */
	record Switches(boolean enabled, @DefaultValue List<String> thirdParties,
			@DefaultValue Map<String, ClientSwitches> clients) {

	}

	record ClientSwitches(boolean consent, @DefaultValue List<String> grants) {

	}

}
