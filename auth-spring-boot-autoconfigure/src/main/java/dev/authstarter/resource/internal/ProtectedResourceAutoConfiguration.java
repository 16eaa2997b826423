package dev.authstarter.resource.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.check.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.StringUtils;

/** Configures protected resources, both at an issuer and in the client role. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnResourcesCondition.class)
public final class ProtectedResourceAutoConfiguration {

	@Bean
	ProtectedResources authStarterResources(AuthProperties properties, Site site) {
		boolean issuer = properties.issuer().enabled();
		Settings.require(issuer || StringUtils.hasText(properties.client().issuer()),
				"auth.resources is set, but nothing issues tokens for them.",
				"Set auth.issuer.enabled to true, or auth.client.issuer to the issuer's URL.");
		Map<String, ProtectedResource> byUrl = new LinkedHashMap<>();
		properties.resources().forEach((name, entry) -> {
			ProtectedResource resource = entry.toResource(name, site, issuer);
			ProtectedResource twin = byUrl.put(resource.url(), resource);
			Settings.require(twin == null, "auth.resources.%s is the same resource as another entry.".formatted(name),
					"Keep one entry, with all of the scopes.");
		});
		return new ProtectedResources(List.copyOf(byUrl.values()));
	}

	@Bean
	ResourceCredentialResolver authStarterResourceCredentialResolver(ProtectedResources resources,
			SessionVerifier verifier, ObjectProvider<ResourceTokenVerifier> thirdParties, Site site) {
		// A test slice has no verifier.
		return new ResourceCredentialResolver(resources, verifier,
				thirdParties.getIfAvailable(() -> (token, resource) -> Optional.empty()), site);
	}

	@Bean
	Routes authStarterResourceRoutes(AuthProperties properties, ProtectedResources resources, Site site) {
		String remote = properties.issuer().enabled() ? null
				: properties.client().settings(properties.audiences()).issuer();
		return ResourceMetadataController.routes(resources, () -> Objects.requireNonNullElseGet(remote, site::issuer),
				site);
	}

}
