package dev.authstarter.issuer.resource.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.resource.internal.OnResourcesCondition;

import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches at an issuer that has resources, third parties or devices. */
@ConditionProperties("auth.resources, auth.issuer.third-parties, or a client with consent or the device grant")
public class OnThirdPartyClients implements ConfigurationCondition {

	@Override
	public final ConfigurationPhase getConfigurationPhase() {
		return ConfigurationPhase.REGISTER_BEAN;
	}

	@Override
	public final boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		Binder binder = Binder.get(context.getEnvironment());
		return new OnLocalSessionsCondition().matches(context, metadata)
				&& bind(binder, "auth.issuer.enabled", Bindable.of(Boolean.class)).orElse(false) && matches(binder);
	}

	boolean matches(Binder binder) {
		return OnResourcesCondition.hasResources(binder) || !ways(binder).isEmpty()
				|| listings(binder).anyMatch((listing) -> listing.consent() || listing.isDevice());
	}

	private static List<IssuerProperties.DynamicClientType> ways(Binder binder) {
		return bind(binder, "auth.issuer.third-parties", Bindable.listOf(IssuerProperties.DynamicClientType.class))
			.orElse(List.of());
	}

	private static Stream<Listing> listings(Binder binder) {
		return bind(binder, "auth.issuer.clients", Bindable.mapOf(String.class, Listing.class)).orElse(Map.of())
			.values()
			.stream();
	}

	/** A mistake is reported later, and in better words. */
	public static <T> Optional<T> bind(Binder binder, String name, Bindable<T> target) {
		try {
			return Optional.ofNullable(binder.bind(name, target).orElse(null));
		}
		catch (BindException ex) {
			return Optional.empty();
		}
	}

	/** As much of a client's settings as decides which beans there are. */
	record Listing(@DefaultValue("false") boolean consent, @DefaultValue List<String> grants) {

		boolean isDevice() {
			return this.grants.contains("device_code") || this.grants.contains(GrantType.DEVICE_CODE.getValue());
		}

	}

	@ConditionProperties("a client with the device grant")
	public static final class Devices extends OnThirdPartyClients {

		@Override
		boolean matches(Binder binder) {
			return listings(binder).anyMatch(Listing::isDevice);
		}

	}

	@ConditionProperties("auth.issuer.third-parties")
	public static final class Registration extends OnThirdPartyClients {

		@Override
		boolean matches(Binder binder) {
			return ways(binder).contains(IssuerProperties.DynamicClientType.REGISTRATION);
		}

	}

}
