package dev.authstarter.provider.springsecurity.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.session.internal.BuiltInSessionType;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionUserResolver;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.util.function.SingletonSupplier;

/**
 * The provider type {@code spring-security}. Its session type is known even with no such
 * provider, so that a client can read it and a session ends with its provider.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(providerProperties = SpringSecurityProviderProperties.class, pages = SpringSecurityProvider.PAGE)
public final class SpringSecurityProviderAutoConfiguration {

	@Bean
	static BuiltInSessionType authStarterUserSessionType() {
		return new BuiltInSessionType(UserSessionRecord.class);
	}

	@Bean
	@ConditionalOnMissingBean(UserPrincipalResolver.class)
	SessionUserResolver authStarterRemoteUserResolver() {
		return UserPrincipalResolver::resolveWithoutStore;
	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnLocalSessionsCondition.class)
	@Import({ SpringSecurityProviderFactory.class, DaoUserStoreFactory.class, UserStoreCheck.class })
	static final class LocalSessionsConfiguration {

		@Bean
		UserSessions authStarterUserSessions(ObjectProvider<ProviderRegistry> providers, AuthStore store,
				StoreMode mode, AuthClock clock) {
			return new UserSessions(SingletonSupplier.of(providers::getObject),
					mode.stateless() ? null : new AuthoritySets(store, clock.get()));
		}

		@Bean
		UserSessionPolicy authStarterUserSessionPolicy(UserSessions users, SessionCodec codec, AuthClock clock) {
			return new UserSessionPolicy(users, codec, clock.get());
		}

		@Bean
		UserPrincipalResolver authStarterUserPrincipalResolver(UserSessions users, SessionRevoker revoker,
				ObjectProvider<SecurityContextHolderStrategy> contexts, ApplicationContext context) {
			return new UserPrincipalResolver(users, revoker, PersistenceContexts.of(context),
					SingletonSupplier.of(() -> contexts.getIfUnique(SecurityContextHolder::getContextHolderStrategy)));
		}

	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnLocalSessionsCondition.class)
	@ConditionalOnClass(name = "org.springframework.security.ldap.authentication.LdapAuthenticationProvider")
	static final class LdapConfiguration {

		@Bean
		@Order(Ordered.HIGHEST_PRECEDENCE)
		UserStoreFactory authStarterLdapUserStoreFactory(AuthClock clock) {
			return new LdapUserStoreFactory(clock);
		}

	}

}
