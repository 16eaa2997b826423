package dev.authstarter.saml.internal;

import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.enterprise.internal.EnterpriseAutoConfiguration;
import dev.authstarter.enterprise.internal.OnConnections;
import dev.authstarter.internal.Site;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;

/** SAML for enterprise connections. */
@AutoConfiguration(after = EnterpriseAutoConfiguration.class)
@AuthFeature
public final class SamlAutoConfiguration {

	@Configuration(proxyBeanMethods = false)
	@Conditional({ OnLocalSessionsCondition.class, OnConnections.class })
	@Import({ MetadataLoader.class, ServiceProviderKeys.class, SamlProtocol.class })
	static final class EnabledConfiguration {

		@Bean
		@Order(0)
		Routes authStarterSamlRoutes(Site site, Connections connections, ServiceProviderKeys keys) {
			return new Routes(site, new ServiceProviderMetadataController(connections, keys));
		}

	}

}
