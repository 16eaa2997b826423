package dev.authstarter.resource.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.check.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Configures protected resources, both at an issuer and in the client role. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(properties = ResourcesProperties.class)
@Conditional(OnResourcesCondition.class)
public final class ProtectedResourceAutoConfiguration {

	@Bean
	ProtectedResources authStarterResources(ResourcesProperties properties, Environment environment, Site site) {
		boolean issuer = Binder.get(environment).bind("auth.issuer.enabled", Boolean.class).orElse(false);
		Settings.require(issuer || Settings.isClient(environment),
				"auth.resources is set, but nothing issues tokens for them.",
				"Set auth.issuer.enabled to true, or auth.client.issuer to the issuer's URL.");
		Map<String, ProtectedResource> byUrl = new LinkedHashMap<>();
		properties.resources().forEach((name, entry) -> {
			ProtectedResource resource = entry.toResource(name, site, issuer);
			ProtectedResource duplicate = byUrl.put(resource.url(), resource);
			Settings.require(duplicate == null,
					"auth.resources.%s is the same resource as another entry.".formatted(name),
					"Keep one entry, with all of the scopes.");
		});
		return new ProtectedResources(List.copyOf(byUrl.values()));
	}

	@Bean
	ResourceCredentialResolver authStarterResourceCredentialResolver(ProtectedResources resources,
			SessionVerifier verifier, ObjectProvider<ResourceTokenVerifier> resourceTokens, Site site) {
		// A test slice has no verifier.
		return new ResourceCredentialResolver(resources, verifier,
				resourceTokens.getIfAvailable(() -> (token, resource) -> Optional.empty()), site);
	}

	@Bean
	Routes authStarterResourceRoutes(ProtectedResources resources, Environment environment, Site site) {
		String configured = Binder.get(environment).bind("auth.client.issuer", String.class).orElse("");
		String remote = StringUtils.trimTrailingCharacter(configured.strip(), '/');
		return ResourceMetadataController.routes(resources, () -> remote.isEmpty() ? site.issuer() : remote, site);
	}

}
