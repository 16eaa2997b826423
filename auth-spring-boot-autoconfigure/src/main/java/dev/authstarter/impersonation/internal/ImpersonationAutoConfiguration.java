package dev.authstarter.impersonation.internal;

import dev.authstarter.autoconfigure.AuthSecurityAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.cookie.SessionCookie;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.MvcHandlerLookup;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.handler.MappedInterceptor;

/**
 * Impersonation. It has no setting: nothing happens until the application calls
 * {@code SessionContext.impersonate}.
 */
@AutoConfiguration(after = AuthSecurityAutoConfiguration.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@Conditional(OnLocalSessionsCondition.class)
@Import({ ImpersonationEvents.class, ImpersonationSessions.class, ActorCookie.class, CookieImpersonator.class,
		ImpersonationResponses.class, AuthRouteRestriction.class, ImpersonationExceptionResolver.class })
public final class ImpersonationAutoConfiguration {

	@Bean
	Routes authStarterImpersonationRoutes(Site site, CookieImpersonator impersonator, SessionCookie cookie,
			ActorCookie actorCookie, ImpersonationResponses responses, RedirectTargets redirects) {
		return new Routes(site, new ImpersonationController(impersonator, cookie, actorCookie, responses, redirects));
	}

	/**
	 * Handler mappings need it while they are created, so it gets its collaborators
	 * later.
	 */
	@Bean
	ReadOnlyRestriction authStarterReadOnlyRestriction(ObjectProvider<MvcHandlerLookup> handlers,
			ObjectProvider<ImpersonationResponses> responses) {
		return new ReadOnlyRestriction(SingletonSupplier.of(handlers::getObject),
				SingletonSupplier.of(responses::getObject));
	}

	/**
	 * Unlike a {@code WebMvcConfigurer}, this reaches every handler mapping, even in a
	 * child context.
	 */
	@Bean
	MappedInterceptor authStarterReadOnlyInterceptor(ReadOnlyRestriction restriction) {
		return new MappedInterceptor(null, restriction);
	}

}
