package dev.authstarter.autoconfigure;

import java.util.ArrayList;
import java.util.List;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.web.AuthConfigurer;
import dev.authstarter.web.internal.httpsession.HttpSessionGuard;
import dev.authstarter.web.internal.httpsession.HttpSessionPolicy;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.route.RouteRestriction;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.route.RoutesFilter;
import dev.authstarter.web.internal.security.CorsPolicy;
import dev.authstarter.web.internal.security.MvcHandlerLookup;
import dev.authstarter.web.internal.security.SessionFilter;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextHolderFilter;
import org.springframework.security.web.header.HeaderWriter;
import org.springframework.security.web.header.HeaderWriterFilter;
import org.springframework.security.web.header.writers.CacheControlHeadersWriter;
import org.springframework.security.web.header.writers.HstsHeaderWriter;
import org.springframework.security.web.header.writers.XContentTypeOptionsHeaderWriter;
import org.springframework.security.web.header.writers.frameoptions.XFrameOptionsHeaderWriter;

/**
 * Provides the security chain of the auth routes, and the beans that
 * {@link AuthConfigurer} adds to other chains.
 */
@AutoConfiguration(after = { AuthAutoConfiguration.class, AuthDefaultChainAutoConfiguration.class,
		ServletWebSecurityAutoConfiguration.class })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@Import({ MvcHandlerLookup.class, CorsPolicy.class })
public final class AuthSecurityAutoConfiguration {

	@Bean
	SmartInitializingSingleton authStarterSessionChainCheck(ObjectProvider<SecurityFilterChain> chains) {
		return () -> {
			if (chains.stream().noneMatch(SessionFilter::isIn)) {
				LogFactory.getLog(AuthConfigurer.class)
					.warn("No SecurityFilterChain accepts sessions, so every request is anonymous even after a sign-in. "
							+ "Add http.with(AuthConfigurer.sessions()) to each chain that should accept them.");
			}
		};
	}

	@Bean
	HttpSessionGuard authStarterHttpSessionGuard(CrossSiteCheck crossSite, SessionCodec codec, AuthClock clock,
			ObjectProvider<SessionRepository> sessions, ObjectProvider<StoreMode> mode,
			ObjectProvider<SecurityFilterChain> chains) {
		HttpSessionPolicy policy = new HttpSessionPolicy(crossSite, codec,
				() -> mode.stream().anyMatch(StoreMode::stateless) ? null : sessions.getIfAvailable(), clock.get());
		return new HttpSessionGuard(policy, chains);
	}

	/**
	 * Built without {@code HttpSecurity}, so that the application's {@code
	 * Customizer<HttpSecurity>} beans do not apply to it.
	 */
	@Bean
	@Order(Ordered.HIGHEST_PRECEDENCE)
	SecurityFilterChain authStarterRoutesChain(List<Routes> routes, CorsPolicy cors, CrossSiteCheck crossSite,
			ReplyWriter writer, LocaleNegotiator locales, HttpSessionGuard httpSessions, ApplicationContext context) {
		RoutesFilter filter = new RoutesFilter(routes,
				context.getBeanProvider(RouteRestriction.class).orderedStream().toList(), cors, crossSite, writer,
				locales);
		List<HeaderWriter> writers = new ArrayList<>(List.of(new CacheControlHeadersWriter(),
				new XContentTypeOptionsHeaderWriter(), new XFrameOptionsHeaderWriter()));
		// HSTS applies to the whole host, so it must not contradict the application's own
		// chains.
		if (context.containsBean("authStarterDefaultChain")) {
			writers.add(new HstsHeaderWriter());
		}
		HeaderWriterFilter headers = new HeaderWriterFilter(writers);
		// Spring Security's test support passes its context to a request through this
		// filter.
		SecurityContextHolderFilter contexts = new SecurityContextHolderFilter(
				new RequestAttributeSecurityContextRepository());
		return new DefaultSecurityFilterChain(filter, contexts, headers, httpSessions.routesFilter(), filter);
	}

}
