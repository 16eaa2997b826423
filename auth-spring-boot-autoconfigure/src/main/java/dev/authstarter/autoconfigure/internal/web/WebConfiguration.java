package dev.authstarter.autoconfigure.internal.web;

import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthFeatures;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.MessageProperties;
import dev.authstarter.autoconfigure.internal.settings.ServletPath;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.PathPatterns;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.MfaCapability;
import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionUserResolver;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.Impersonator;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.web.PageCustomizer;
import dev.authstarter.web.Redirects;
import dev.authstarter.web.internal.mvc.AdditionalDispatcherConfigurer;
import dev.authstarter.web.internal.mvc.AuthSessionArgumentResolver;
import dev.authstarter.web.internal.mvc.AuthSessionParameterValidator;
import dev.authstarter.web.internal.mvc.RequestSessionContext;
import dev.authstarter.web.internal.mvc.SessionExceptionResolver;
import dev.authstarter.web.internal.mvc.StepUpAnnotationProcessor;
import dev.authstarter.web.internal.mvc.StepUpInterceptor;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.PageMessages;
import dev.authstarter.web.internal.page.PageRenderer;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.page.TemplateMailComposer;
import dev.authstarter.web.internal.page.TemplateRenderer;
import dev.authstarter.web.internal.page.Theme;
import dev.authstarter.web.internal.route.FlowPreconditions;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.route.SessionController;
import dev.authstarter.web.internal.route.SignOutController;
import dev.authstarter.web.internal.route.StepUpController;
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
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.i18n.AcceptHeaderLocaleResolver;

/** Wires the web beans that every role needs. */
@Configuration(proxyBeanMethods = false)
@Import({ CrossSiteCheck.class, SessionResolver.class, FlowPreconditions.class, AuthSessionArgumentResolver.class,
		AuthSessionParameterValidator.class, AdditionalDispatcherConfigurer.class, SessionExceptionResolver.class,
		ErrorResponseWriter.class, ReplyWriter.class, TemplateRenderer.class, TemplateMailComposer.class })
public final class WebConfiguration {

	@Bean
	@ConditionalOnMissingBean
	SessionContext authStarterSessionContext(CookieSessions cookies, SessionResolver resolver,
			SessionAuthenticationFactory authentications, ObjectProvider<Impersonator> impersonator) {
		return new RequestSessionContext(cookies, resolver, authentications, impersonator);
	}

	@Bean
	SessionAuthenticationFactory authStarterSessionAuthenticationFactory(
			ObjectProvider<SessionUserResolver> resolvers) {
		return new SessionAuthenticationFactory(SingletonSupplier.of(() -> resolvers.orderedStream().toList()));
	}

	@Bean
	static StepUpAnnotationProcessor authStarterStepUpAnnotationProcessor(ApplicationContext context) {
		Environment environment = context.getEnvironment();
		return new StepUpAnnotationProcessor(context,
				new StepUpInterceptor(SingletonSupplier.of(() -> context.getBean(StepUpService.class)), environment,
						environment.containsProperty("dev.authstarter.slice")));
	}

	@Bean
	HandlerExceptionResolver authStarterPolicyRefusalResolver(SessionExceptionResolver resolver) {
		return resolver.forPolicyRefusals();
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

	@Bean
	PageMessages authStarterPageMessages(AuthProperties properties, ApplicationContext context) {
		return new PageMessages(context, properties.ui().languages());
	}

	@Bean
	Theme authStarterTheme(AuthProperties properties, Site site) {
		return ThemeFactory.create(properties.ui().theme(), site);
	}

	@Bean
	PageRenderer authStarterPageRenderer(AuthProperties properties, TemplateRenderer templates, PageMessages messages,
			Site site, ObjectProvider<PageCustomizer> customizers) {
		return new PageRenderer(templates, messages, site, properties.ui().checkedPages(),
				AuthFeatures.load().pageJson(), customizers);
	}

	@Bean
	PageCustomizer authStarterInboxLink(AuthProperties properties, Site site) {
		return (page) -> {
			if (properties.messages().sender() == MessageProperties.Sender.INBOX) {
				page.model().put("inboxUrl", site.route("/inbox"));
			}
		};
	}

	@Bean
	LocaleNegotiator authStarterLocaleNegotiator(PageMessages messages, ApplicationContext context) {
		// Among several resolvers, Spring MVC chooses by bean name.
		Supplier<LocaleResolver> resolver = SingletonSupplier.of(() -> context.getBeanProvider(LocaleResolver.class)
			.getIfUnique(() -> context.getBeansOfType(LocaleResolver.class)
				.getOrDefault(DispatcherServlet.LOCALE_RESOLVER_BEAN_NAME, new AcceptHeaderLocaleResolver())));
		return new LocaleNegotiator(messages, (request) -> resolver.get().resolveLocale(request));
	}

}
