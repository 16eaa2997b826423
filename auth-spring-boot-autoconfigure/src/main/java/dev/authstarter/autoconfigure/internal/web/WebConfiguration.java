package dev.authstarter.autoconfigure.internal.web;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.MessageProperties;
import dev.authstarter.autoconfigure.internal.settings.ServletPath;
import dev.authstarter.internal.PathPatterns;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.message.internal.MailComposer;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.check.SessionVerifier;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.signin.internal.completion.Admissions;
import dev.authstarter.web.Redirects;
import dev.authstarter.web.internal.mvc.AuthSessionArguments;
import dev.authstarter.web.internal.mvc.AuthSessionCheck;
import dev.authstarter.web.internal.mvc.CurrentSession;
import dev.authstarter.web.internal.mvc.OtherDispatchers;
import dev.authstarter.web.internal.mvc.SessionExceptions;
import dev.authstarter.web.internal.mvc.StepUpCheck;
import dev.authstarter.web.internal.mvc.StepUpGuard;
import dev.authstarter.web.internal.page.Pages;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.page.TemplateMail;
import dev.authstarter.web.internal.page.Templates;
import dev.authstarter.web.internal.page.Texts;
import dev.authstarter.web.internal.page.Theme;
import dev.authstarter.web.internal.route.FlowGate;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.route.SessionController;
import dev.authstarter.web.internal.route.StepUpController;
import dev.authstarter.web.internal.security.ErrorAnswers;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUps;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.http.server.PathContainer;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.i18n.AcceptHeaderLocaleResolver;

/** The web parts that every role has. */
@Configuration(proxyBeanMethods = false)
public final class WebConfiguration {

	@Bean
	CrossSiteCheck authStarterCrossSiteCheck(Site site, AllowedOrigins allowed) {
		return new CrossSiteCheck(site, allowed);
	}

	@Bean
	SessionResolver authStarterSessionResolver(SessionVerifier verifier, CookieSessions cookies,
			CrossSiteCheck crossSite) {
		return new SessionResolver(verifier, cookies, crossSite);
	}

	@Bean
	@ConditionalOnMissingBean
	SessionContext authStarterSessionContext(CookieSessions cookies, SessionResolver resolver) {
		return new CurrentSession(cookies, resolver);
	}

	@Bean
	static AuthSessionArguments authStarterSessionArguments() {
		return new AuthSessionArguments();
	}

	@Bean
	static AuthSessionCheck authStarterParameterCheck(ApplicationContext context) {
		return new AuthSessionCheck(context);
	}

	@Bean
	static StepUpCheck authStarterStepUpCheck(ApplicationContext context) {
		Environment environment = context.getEnvironment();
		return new StepUpCheck(context,
				new StepUpGuard(SingletonSupplier.of(() -> context.getBean(StepUps.class)), environment,
						() -> context.getBeanProvider(Admissions.class).ifAvailable(Admissions::keepAssurance),
						environment.containsProperty("dev.authstarter.slice")));
	}

	@Bean
	static OtherDispatchers authStarterOtherDispatchers(ApplicationContext context, StepUpCheck stepUps) {
		return new OtherDispatchers(context, stepUps);
	}

	@Bean
	SessionExceptions authStarterSessionExceptions(ObjectProvider<ErrorAnswers> answers) {
		return new SessionExceptions(answers::getObject);
	}

	@Bean
	ErrorAnswers authStarterErrorAnswers(Look look, Site site, ApplicationContext context) {
		return new ErrorAnswers(new ReplyWriter(look.pages(), List::of), site, locales(context));
	}

	/** The application's {@code LocaleResolver}. Among several, MVC goes by the name. */
	public static Function<HttpServletRequest, Locale> locales(ApplicationContext context) {
		Supplier<LocaleResolver> resolver = SingletonSupplier.of(() -> context.getBeanProvider(LocaleResolver.class)
			.getIfUnique(() -> context.getBeansOfType(LocaleResolver.class)
				.getOrDefault(DispatcherServlet.LOCALE_RESOLVER_BEAN_NAME, new AcceptHeaderLocaleResolver())));
		return (request) -> resolver.get().resolveLocale(request);
	}

	@Bean
	@ConditionalOnMissingBean
	Redirects authStarterRedirects(RedirectTargets targets) {
		return targets::resolveOrDefault;
	}

	@Bean
	StepUps authStarterStepUps(AuthProperties properties, Site site, AuthClock clock) {
		return new StepUps(site, means(properties), clock.get());
	}

	private static StepUps.Means means(AuthProperties properties) {
		if (StringUtils.hasText(properties.client().issuer())) {
			return StepUps.Means.ISSUER;
		}
		if (properties.hasSecondFactor()) {
			return StepUps.Means.SECOND_FACTOR;
		}
		return properties.hasFactors() ? StepUps.Means.PASSKEY : StepUps.Means.NONE;
	}

	@Bean
	Routes authStarterStepUpRoutes(Site site, StepUps stepUps, SessionResolver resolver, RedirectTargets redirects) {
		return new Routes(site, new StepUpController(stepUps, resolver, redirects));
	}

	@Bean
	FlowGate authStarterFlowGate(Site site) {
		return new FlowGate(site);
	}

	@Bean
	Routes authStarterSessionRoutes(AuthProperties properties, Site site, SessionResolver resolver,
			CookieSessions cookies, SessionCodec codec, RedirectTargets redirects, Environment environment) {
		return new Routes(site, new SessionController(site, resolver, cookies, codec, redirects,
				homeIsPublic(properties, environment)));
	}

	public static boolean homeIsPublic(AuthProperties properties, Environment environment) {
		return ServletPath.of(environment).isEmpty()
				&& PathPatterns.parse(properties.publicPaths(), "auth.public-paths")
					.stream()
					.anyMatch((pattern) -> pattern.matches(PathContainer.parsePath("/")));
	}

	/**
	 * The texts are no bean, since a second {@code MessageSource} would confuse the
	 * application.
	 */
	@Bean
	Look authStarterLook(AuthProperties properties, Site site, ApplicationContext context) {
		Texts texts = new Texts(context, properties.ui().languages());
		Theme theme = Themes.create(properties.ui().theme(), site);
		Templates templates = new Templates(texts, theme, context.getClassLoader());
		boolean inbox = properties.messages().sender() == MessageProperties.Sender.INBOX;
		return new Look(new Pages(templates, texts, theme, site, properties.ui().checkedPages(), inbox),
				new TemplateMail(templates, texts, theme, site), texts);
	}

	public record Look(Pages pages, MailComposer mail, Texts texts) {
	}

}
