package dev.authstarter.console.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.RouteConflictCheck;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.event.internal.AuthEventHistory;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.MfaCapability;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.flow.IdempotencyStore;
import dev.authstarter.signin.internal.flow.SessionSubmitGuard;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.route.Routes;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** The support console. It is on while {@code auth.console.authority} is set. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(properties = ConsoleProperties.class)
public final class ConsoleAutoConfiguration {

	private static final String AUTHORITY = "auth.console.authority";

	private static final Log logger = LogFactory.getLog(ConsoleAutoConfiguration.class);

	@Bean
	@ConditionalOnBean(SessionRevoker.class)
	StaffRepository authStarterStaffRepository(AuthStore store) {
		return new StaffRepository(store);
	}

	/**
	 * Runs before any bean is created, so that the cause is reported and not a missing
	 * bean.
	 */
	@Bean
	static BeanFactoryPostProcessor authStarterConsoleRequirements(Environment environment) {
		return (beans) -> {
			if (beans.getBeanNamesForType(EnabledConfiguration.class, false, false).length > 0) {
				checkRequirements(beans, environment);
			}
			else if (!environment.containsProperty(AUTHORITY)) {
				logger.info(
						"The support console is off. Set auth.console.authority to turn it on, for example to ROLE_SUPPORT");
			}
		};
	}

	private static void checkRequirements(ListableBeanFactory beans, Environment environment) {
		Settings.require(!Settings.isClient(environment),
				"The support console cannot be combined with auth.client.issuer, because a client does not store the accounts.",
				"Move auth.console to the authorization server.");
		Settings.require(beans.getBeanNamesForType(AuthEventHistory.class, false, false).length > 0,
				"The support console records every action, but auditing is off.", "Set auth.audit.enabled to true.");
		Settings.require(beans.getBeanNamesForType(MfaCapability.class, false, false).length > 0,
				"The support console needs a sign-in with MFA, which this application does not offer.",
				"Set auth.second-factor.mode to optional or required, or add a passkey provider.");
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnProperty(AUTHORITY)
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
	@Import({ ConsoleAuthorities.class, SessionRecords.class, StaffTracker.class, StaffCheck.class,
			ImpersonationCheck.class, AccountFinder.class, AccountDetails.class, ConsoleAudit.class,
			ConsoleActions.class, ConsoleAccess.class, ConsoleUrls.class, ConsolePages.class })
	static class EnabledConfiguration {

		/**
		 * Precedes the providers' routes, which a {@code ProviderResolver} could name.
		 */
		@Bean
		@Order(0)
		Routes authStarterConsoleRoutes(ConsoleProperties properties, StoreMode mode, Site site, ConsoleAccess access,
				AccountFinder finder, AccountDetails details, ConsoleActions actions, ConsoleAudit audit,
				ConsolePages pages, ConsoleUrls urls, AuthStore store, Sealer sealer, AuthClock clock) {
			mode.requireStore("The support console");
			Settings.require(StringUtils.hasText(properties.authority()), "auth.console.authority is empty.",
					"Set it to the authority of your staff, such as ROLE_SUPPORT, or remove it to turn the console off.");
			return new Routes(site, new ConsoleController(access, finder, details, actions, audit, pages, urls,
					new SessionSubmitGuard(new IdempotencyStore(store, sealer, clock.get()))));
		}

		@Bean
		@Lazy(false)
		RouteConflictCheck authStarterConsoleRouteCheck(Site site, ApplicationContext context) {
			return new RouteConflictCheck(ConsoleUrls.SEARCH, "The support console", site, context);
		}

	}

}
