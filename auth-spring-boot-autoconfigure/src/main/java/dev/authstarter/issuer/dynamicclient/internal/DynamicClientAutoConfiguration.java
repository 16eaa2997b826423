package dev.authstarter.issuer.dynamicclient.internal;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.remote.SsrfGuard;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.client.DynamicClientSource;
import dev.authstarter.issuer.resource.internal.OnThirdPartyClients;
import dev.authstarter.issuer.resource.internal.ThirdPartyTokenAutoConfiguration;
import dev.authstarter.resource.internal.ProtectedResource;
import dev.authstarter.resource.internal.ProtectedResources;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** Dynamic client registration and client ID metadata documents. */
@AutoConfiguration(after = ThirdPartyTokenAutoConfiguration.class)
@Conditional(OnThirdPartyClients.class)
@ConditionalOnMissingBean(name = "authStarterThirdParties")
public final class DynamicClientAutoConfiguration {

	private final AuthProperties properties;

	private final Site site;

	private final Clock clock;

	DynamicClientAutoConfiguration(AuthProperties properties, Site site, AuthClock clock) {
		this.properties = properties;
		this.site = site;
		this.clock = clock.get();
	}

	@Bean
	DynamicClientKeys authStarterDynamicClientKeys(IpRateLimiter limits) {
		return new DynamicClientKeys(network(), limits, this.site, this.clock);
	}

	@Bean
	@Conditional(OnThirdPartyClients.Registration.class)
	RegisteredClientSource authStarterRegisteredClientSource(AuthStore store, DynamicClientKeys keys,
			IpRateLimiter limits) {
		return new RegisteredClientSource(store, keys, limits, this.properties.limits().registrationQuota(),
				this.clock);
	}

	@Bean
	@Conditional(OnThirdPartyClients.Registration.class)
	Routes authStarterRegistrationRoutes(RegisteredClientSource registeredClientSource) {
		return new Routes(this.site, new ClientRegistrationController(registeredClientSource));
	}

	@Bean
	ClientRegistry.ThirdParties authStarterThirdParties(Optional<RegisteredClientSource> registeredClientSource,
			DynamicClientKeys keys, IpRateLimiter limits, Optional<ProtectedResources> resources) {
		List<DynamicClientSource> strangers = new ArrayList<>(registeredClientSource.stream().toList());
		if (this.properties.issuer().thirdParties().contains(IssuerProperties.DynamicClientType.METADATA_DOCUMENT)) {
			strangers.add(new MetadataDocumentClientSource(keys, network(), limits, this.site, this.clock));
		}
		return new ClientRegistry.ThirdParties(strangers,
				(id) -> resources.flatMap((all) -> all.findByUrl(id)).isPresent() || isAudience(id));
	}

	private SsrfGuard network() {
		return new SsrfGuard(this.properties.outbound().proxyResolvesNames());
	}

	private boolean isAudience(String id) {
		String url = ProtectedResource.canonical(id).orElse(id);
		return Stream.of(Stream.of(this.site.issuer()), this.properties.audiences().stream(),
				this.properties.issuer().clients().values().stream().flatMap((client) -> client.audiences().stream()))
			.flatMap(Function.identity())
			.anyMatch((audience) -> ProtectedResource.canonical(audience).orElse(audience).equals(url));
	}

}
