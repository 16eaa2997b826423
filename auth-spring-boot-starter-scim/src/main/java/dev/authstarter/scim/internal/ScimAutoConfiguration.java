package dev.authstarter.scim.internal;

import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.internal.check.RouteConflictCheck;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.enterprise.internal.EnterpriseAutoConfiguration;
import dev.authstarter.enterprise.internal.OnConnections;
import dev.authstarter.enterprise.internal.ScimTokens;
import dev.authstarter.internal.Site;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.annotation.Order;

/** SCIM for enterprise connections. A connection without a token accepts no request. */
@AutoConfiguration(after = EnterpriseAutoConfiguration.class)
@AuthFeature
public final class ScimAutoConfiguration {

	private static final String ROUTE = "/scim";

	@Configuration(proxyBeanMethods = false)
	@Conditional({ OnLocalSessionsCondition.class, OnConnections.class })
	@Import({ ResourceOrder.class, ResourceRepository.class, MembershipRepository.class, DirectoryViews.class,
			DirectoryListeners.class, UserService.class, GroupService.class, ResourceReader.class,
			DefaultDirectory.class, DirectoryData.class })
	static final class EnabledConfiguration {

		@Bean
		@Order(0)
		Routes authStarterScimRoutes(Site site, Connections connections, ScimTokens tokens,
				ResourceRepository resources, ResourceReader reader, UserService users, GroupService groups) {
			String path = site.basePath() + ROUTE;
			return Routes.forSubtree(site, ScimController.PATH, path,
					new ScimController(path, connections, tokens, resources, reader, users, groups));
		}

		@Bean
		@Lazy(false)
		RouteConflictCheck authStarterScimRouteCheck(Site site, ApplicationContext context) {
			return new RouteConflictCheck(ROUTE, "SCIM", site, context);
		}

	}

}
