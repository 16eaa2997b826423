package dev.authstarter.autoconfigure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SignInTokenMatcher;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.web.AuthConfigurer;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.route.RoutesFilter;
import dev.authstarter.web.internal.security.CorsPolicy;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import dev.authstarter.web.internal.security.MvcCorsSupport;
import dev.authstarter.web.internal.security.MvcHandlerLookup;
import dev.authstarter.web.internal.security.SessionAccessDeniedHandler;
import dev.authstarter.web.internal.security.SessionEntryPoint;
import dev.authstarter.web.internal.security.SessionRequestInterceptor;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.SessionSecurityConfigurer;
import dev.authstarter.web.internal.security.StepUpService;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextHolderFilter;
import org.springframework.security.web.header.HeaderWriter;
import org.springframework.security.web.header.HeaderWriterFilter;
import org.springframework.security.web.header.writers.CacheControlHeadersWriter;
import org.springframework.security.web.header.writers.HstsHeaderWriter;
import org.springframework.security.web.header.writers.XContentTypeOptionsHeaderWriter;
import org.springframework.security.web.header.writers.frameoptions.XFrameOptionsHeaderWriter;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Provides the security chain of the auth routes, and the beans that
 * {@link AuthConfigurer} adds to other chains.
 */
@AutoConfiguration(after = { AuthAutoConfiguration.class, AuthDefaultChainAutoConfiguration.class,
		ServletWebSecurityAutoConfiguration.class })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class AuthSecurityAutoConfiguration {

	@Bean
	MvcCorsSupport authStarterMvcCorsSupport(ObjectProvider<HandlerMapping> mappings) {
		return new MvcCorsSupport(new MvcHandlerLookup(mappings));
	}

	@Bean
	CorsPolicy authStarterCorsPolicy(AllowedOrigins allowed, MvcCorsSupport mvcCors) {
		return new CorsPolicy(allowed, mvcCors);
	}

	@Bean
	SessionSecurityConfigurer authStarterSessionSecurityConfigurer(SessionResolver resolver, SessionCodec codec,
			ErrorResponseWriter errors, CorsPolicy cors, MvcCorsSupport mvcCors, ApplicationContext context) {
		// These are not beans, so that the application can still inject its own
		// AuthenticationEntryPoint and AccessDeniedHandler by type.
		SessionEntryPoint entryPoint = new SessionEntryPoint(context.getBean(Site.class), codec,
				signInTokenMatcher(context), errors, mvcCors);
		SessionAccessDeniedHandler deniedHandler = new SessionAccessDeniedHandler(entryPoint,
				context.getBean(StepUpService.class), errors, mvcCors,
				() -> context.getBean(WebInvocationPrivilegeEvaluator.class));
		return new SessionSecurityConfigurer(resolver, entryPoint, deniedHandler, cors, codec,
				context.getBeanProvider(SessionRequestInterceptor.class).orderedStream().toList());
	}

	private static Predicate<String> signInTokenMatcher(ApplicationContext context) {
		SessionRepository sessions = context.getBeanProvider(SessionRepository.class).getIfAvailable();
		return (sessions != null) ? new SignInTokenMatcher(context.getBean(SessionVerifier.class), sessions)
				: (token) -> false;
	}

	/**
	 * Built without {@code HttpSecurity}, so that the application's {@code
	 * Customizer<HttpSecurity>} beans do not apply to it.
	 */
	@Bean
	@Order(Ordered.HIGHEST_PRECEDENCE)
	SecurityFilterChain authStarterRoutesChain(List<Routes> routes, CorsPolicy cors, CrossSiteCheck crossSite,
			ReplyWriter writer, LocaleNegotiator locales, ApplicationContext context) {
		RoutesFilter filter = new RoutesFilter(routes, cors, crossSite, writer, locales);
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
		return new DefaultSecurityFilterChain(filter, contexts, headers, filter);
	}

}
