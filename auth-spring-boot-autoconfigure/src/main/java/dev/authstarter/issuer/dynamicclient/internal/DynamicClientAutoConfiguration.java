package dev.authstarter.issuer.dynamicclient.internal;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.RouteConflictCheck;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.ConditionProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.issuer.internal.DynamicClientSource;
import dev.authstarter.issuer.internal.IssuerAutoConfiguration;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.issuer.internal.ProviderMetadataCustomizer;
import dev.authstarter.issuer.resource.internal.OnThirdPartyClients;
import dev.authstarter.resource.internal.ProtectedResource;
import dev.authstarter.resource.internal.ProtectedResources;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Dynamic client registration (RFC 7591) and Client ID Metadata Documents. */
@AutoConfiguration(after = IssuerAutoConfiguration.class)
@Conditional(OnThirdPartyClients.class)
@AuthFeature(properties = { DynamicClientProperties.class, RegistrationLimitProperties.class })
@Import(DynamicClientKeys.class)
public final class DynamicClientAutoConfiguration {

	private final Site site;

	private final List<String> audiences;

	private final Optional<ProtectedResources> resources;

	DynamicClientAutoConfiguration(AuthProperties properties, IssuerProperties issuer,
			Optional<ProtectedResources> resources, Site site) {
		this.site = site;
		this.audiences = Stream
			.concat(properties.audiences().stream(),
					issuer.clients().values().stream().flatMap((client) -> client.audiences().stream()))
			.toList();
		this.resources = resources;
	}

	@Bean
	@Conditional(OnMetadataDocuments.class)
	DynamicClientSource authStarterMetadataDocumentClientSource(DynamicClientKeys keys, OutboundClientFactory http,
			IpRateLimiter limits) {
		return new MetadataDocumentClientSource(keys, this::isReserved, http, limits, this.site);
	}

	@Bean
	@Conditional(OnRegistration.class)
	RegisteredClientSource authStarterRegisteredClientSource(AuthStore store, DynamicClientKeys keys,
			IpRateLimiter limits, RegistrationLimitProperties quota, AuthClock clock) {
		return new RegisteredClientSource(store, keys, limits, quota, this::isReserved, clock.get());
	}

	@Bean
	@Conditional(OnRegistration.class)
	Routes authStarterRegistrationRoutes(RegisteredClientSource clients) {
		return new Routes(this.site, new ClientRegistrationController(clients));
	}

	@Bean
	@Lazy(false)
	@Conditional(OnRegistration.class)
	RouteConflictCheck authStarterRegistrationRouteCheck(ApplicationContext context) {
		return new RouteConflictCheck(ClientRegistrationController.PATH, "Dynamic client registration", this.site,
				context);
	}

	@Bean
	ProviderMetadataCustomizer authStarterDynamicClientMetadata(DynamicClientProperties properties) {
		return (metadata) -> {
			if (properties.thirdParties().contains(DynamicClientProperties.Mechanism.METADATA_DOCUMENT)) {
				metadata.setCustomParameter("client_id_metadata_document_supported", true);
			}
			if (properties.thirdParties().contains(DynamicClientProperties.Mechanism.REGISTRATION)) {
				metadata.setRegistrationEndpointURI(URI.create(this.site.route(ClientRegistrationController.PATH)));
			}
		};
	}

	/**
	 * A client's id is the audience of its ID tokens, so it must not name the issuer, a
	 * resource or another audience.
	 */
	private boolean isReserved(String id) {
		String url = ProtectedResource.canonical(id).orElse(id);
		return this.resources.flatMap((all) -> all.findByUrl(id)).isPresent()
				|| Stream.concat(Stream.of(this.site.issuer()), this.audiences.stream())
					.anyMatch((audience) -> ProtectedResource.canonical(audience).orElse(audience).equals(url));
	}

	private static boolean isOn(DynamicClientProperties.Mechanism mechanism, ConditionContext context) {
		return Settings.bind(context.getEnvironment(), DynamicClientProperties.class)
			.thirdParties()
			.contains(mechanism);
	}

	@ConditionProperties("auth.issuer.third-parties")
	static final class OnMetadataDocuments implements Condition {

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return isOn(DynamicClientProperties.Mechanism.METADATA_DOCUMENT, context);
		}

	}

	@ConditionProperties("auth.issuer.third-parties")
	static final class OnRegistration implements Condition {

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return isOn(DynamicClientProperties.Mechanism.REGISTRATION, context);
		}

	}

}
