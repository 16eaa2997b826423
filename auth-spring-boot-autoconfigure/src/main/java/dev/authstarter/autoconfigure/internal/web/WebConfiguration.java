package dev.authstarter.autoconfigure.internal.web;

import java.util.List;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ServletPath;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.PathPatterns;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.MfaCapability;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.web.Redirects;
import dev.authstarter.web.internal.mvc.AdditionalDispatcherConfigurer;
import dev.authstarter.web.internal.mvc.AuthSessionArgumentResolver;
import dev.authstarter.web.internal.mvc.AuthSessionParameterValidator;
import dev.authstarter.web.internal.mvc.RequestSessionContext;
import dev.authstarter.web.internal.mvc.SessionExceptionResolver;
import dev.authstarter.web.internal.mvc.SignInExceptionResolver;
import dev.authstarter.web.internal.mvc.StepUpAnnotationProcessor;
import dev.authstarter.web.internal.mvc.StepUpInterceptor;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.route.SessionController;
import dev.authstarter.web.internal.route.SignOutController;
import dev.authstarter.web.internal.route.StepUpController;
import dev.authstarter.web.internal.security.CredentialResolver;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import dev.authstarter.web.internal.security.StepUpService.SecondFactorSource;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.http.server.PathContainer;
import org.springframework.util.function.SingletonSupplier;

/** Wires the web beans that every role needs. */
@Configuration(proxyBeanMethods = false)
@Import(PageConfiguration.class)
public final class WebConfiguration {

	@Bean
	CrossSiteCheck authStarterCrossSiteCheck(Site site, AllowedOrigins allowed) {
		return new CrossSiteCheck(site, allowed);
	}

	@Bean
	SessionResolver authStarterSessionResolver(SessionVerifier verifier, CookieSessions cookies,
			CrossSiteCheck crossSite, ObjectProvider<CredentialResolver> credentialResolvers) {
		return new SessionResolver(verifier, cookies, crossSite, () -> credentialResolvers.orderedStream().toList());
	}

	@Bean
	@ConditionalOnMissingBean
	SessionContext authStarterSessionContext(CookieSessions cookies, SessionResolver resolver) {
		return new RequestSessionContext(cookies, resolver);
	}

	@Bean
	static AuthSessionArgumentResolver authStarterSessionArguments() {
		return new AuthSessionArgumentResolver();
	}

	@Bean
	static AuthSessionParameterValidator authStarterParameterCheck(ApplicationContext context) {
		return new AuthSessionParameterValidator(context);
	}

	@Bean
	static StepUpAnnotationProcessor authStarterStepUpAnnotationProcessor(ApplicationContext context) {
		Environment environment = context.getEnvironment();
		return new StepUpAnnotationProcessor(context,
				new StepUpInterceptor(SingletonSupplier.of(() -> context.getBean(StepUpService.class)), environment,
						environment.containsProperty("dev.authstarter.slice")));
	}

	@Bean
	static AdditionalDispatcherConfigurer authStarterAdditionalDispatcherConfigurer(ApplicationContext context,
			StepUpAnnotationProcessor processor) {
		return new AdditionalDispatcherConfigurer(context, processor);
	}

	@Bean
	SessionExceptionResolver authStarterSessionExceptionResolver(ObjectProvider<ErrorResponseWriter> errors) {
		return new SessionExceptionResolver(errors::getObject);
	}

	@Bean
	SignInExceptionResolver authStarterSignInExceptionResolver(ObjectProvider<ErrorResponseWriter> errors) {
		return new SignInExceptionResolver(errors::getObject);
	}

	@Bean
	ErrorResponseWriter authStarterErrorResponseWriter(ReplyWriter writer, Site site, LocaleNegotiator locales) {
		return new ErrorResponseWriter(writer, site, locales);
	}

	@Bean
	@ConditionalOnMissingBean
	Redirects authStarterRedirects(RedirectTargets targets) {
		return targets::resolveOrDefault;
	}

	@Bean
	StepUpService authStarterStepUpService(Site site, List<MfaCapability> mfa, Environment environment,
			AuthClock clock) {
		return new StepUpService(site, secondFactorSource(mfa, environment), clock.get());
	}

	private static SecondFactorSource secondFactorSource(List<MfaCapability> mfa, Environment environment) {
		if (Settings.isClient(environment)) {
			return SecondFactorSource.ISSUER;
		}
		if (mfa.contains(MfaCapability.SECOND_FACTOR)) {
			return SecondFactorSource.SECOND_FACTOR;
		}
		return mfa.isEmpty() ? SecondFactorSource.NONE : SecondFactorSource.PASSKEY;
	}

	@Bean
	FlowPreconditions authStarterFlowPreconditions(Site site) {
		return new FlowPreconditions(site);
	}

	@Bean
	Routes authStarterSessionRoutes(Site site, SessionResolver resolver, SessionCodec codec, StepUpService stepUp,
			RedirectTargets redirects) {
		return new Routes(site, new SessionController(resolver, codec),
				new StepUpController(stepUp, resolver, redirects));
	}

	@Bean
	Routes authStarterSignOutRoutes(AuthProperties properties, Site site, SessionResolver resolver,
			CookieSessions cookies, RedirectTargets redirects, ApplicationContext context) {
		return new Routes(site,
				new SignOutController(site, resolver, cookies, redirects,
						() -> context.getBeanProvider(SignOutParticipant.class).orderedStream().toList(),
						homeIsPublic(properties, context.getEnvironment())));
	}

	public static boolean homeIsPublic(AuthProperties properties, Environment environment) {
		return ServletPath.of(environment).isEmpty()
				&& PathPatterns.parse(properties.publicPaths(), "auth.public-paths")
					.stream()
					.anyMatch((pattern) -> pattern.matches(PathContainer.parsePath("/")));
	}

}
