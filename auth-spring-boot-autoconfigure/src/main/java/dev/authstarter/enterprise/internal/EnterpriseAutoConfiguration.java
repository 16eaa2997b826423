package dev.authstarter.enterprise.internal;

import java.util.List;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.account.AddressReassignment;
import dev.authstarter.store.AuthStore;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Enterprise connections. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(properties = EnterpriseProperties.class, pages = SsoProvider.NAME)
public final class EnterpriseAutoConfiguration {

	EnterpriseAutoConfiguration(EnterpriseProperties properties, Environment environment) {
		Settings.require(
				!Settings.isClient(environment)
						|| (properties.connections().isEmpty() && !properties.enterprise().enabled()),
				"Enterprise connections cannot be combined with auth.client.issuer, because a client delegates sign-in to the authorization server.",
				"Move auth.connections and auth.enterprise to the authorization server.");
	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnLocalSessionsCondition.class)
	@Import({ EnterpriseUserRepository.class, SubjectLinkRepository.class, FederatedSessions.class,
			ConnectionAccountData.class, ConnectionLifetimePolicy.class })
	static final class StoredDataConfiguration {

	}

	@Configuration(proxyBeanMethods = false)
	@Conditional({ OnLocalSessionsCondition.class, OnConnections.class })
	@Import({ ConfiguredConnections.class, ConnectionRegistry.class, ConnectionProtocols.class, OidcProtocol.class,
			ScimTokens.class, StoreLocks.class, DefaultConnections.class, ConnectionStartup.class,
			AddressReassignment.class, AddressOwnership.class, EnterpriseUserMatcher.class, Provisioning.class,
			AccessRules.class, ConnectionSignInPolicy.class, ConnectionSessionPolicy.class,
			ConnectionProviderResolver.class, EnforcingRouter.class })
	static final class EnabledConfiguration {

		@Bean
		@Order(Ordered.LOWEST_PRECEDENCE)
		Provider authStarterSsoProvider(ConnectionRegistry connections, SubjectLinkRepository links) {
			return new SsoProvider(connections, links);
		}

		@Bean
		@Order(0)
		Routes authStarterConnectionRoutes(Site site, ConnectionRegistry connections, OidcProtocol protocol,
				FederatedSessions sessions, AuthStore store) {
			return new Routes(site, new BackChannelLogoutController(connections, protocol, sessions, store));
		}

		/** With generated signing keys, the check of the keys asks for the secret. */
		@Bean
		StartupCheck authStarterConnectionSecretCheck(AuthProperties properties, Deployment deployment) {
			return () -> (deployment.isProduction() && StringUtils.hasText(properties.keys()
				.privateKey()) && !StringUtils.hasText(properties.secret())) ? List.of(StartupProblem
					.of("auth.secret is not set, so the secrets of enterprise connections would be stored unencrypted.",
							"Set the environment variable AUTH_SECRET to the same value on every node.")
					.withSetting("auth.secret", "${AUTH_SECRET}")) : List.of();
		}

	}

}
