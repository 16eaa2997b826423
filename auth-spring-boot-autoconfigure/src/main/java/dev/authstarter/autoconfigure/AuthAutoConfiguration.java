package dev.authstarter.autoconfigure;

import java.time.Clock;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.check.SettingsCheck;
import dev.authstarter.autoconfigure.internal.check.SiteCheck;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupCheckRunner;
import dev.authstarter.autoconfigure.internal.session.SessionConfiguration;
import dev.authstarter.autoconfigure.internal.session.SessionRecordValidator;
import dev.authstarter.autoconfigure.internal.session.SessionTypeScanner;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ServletPath;
import dev.authstarter.autoconfigure.internal.signin.SignInConfiguration;
import dev.authstarter.autoconfigure.internal.store.KeyConfiguration;
import dev.authstarter.autoconfigure.internal.store.StoreConfiguration;
import dev.authstarter.autoconfigure.internal.web.HostApplicationConfiguration;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.event.internal.ActorResolver;
import dev.authstarter.event.internal.AuthEventRecorder;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.internal.BuiltInSessionType;
import dev.authstarter.session.internal.SessionCodec;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.DependsOn;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** The core beans that every role needs: the settings, the site and the session types. */
@AutoConfiguration
@EnableConfigurationProperties(AuthProperties.class)
@Import({ SettingsCheck.Registrar.class, HostApplicationConfiguration.class, StoreConfiguration.class,
		KeyConfiguration.class, SessionConfiguration.class, WebConfiguration.class, SignInConfiguration.class })
public final class AuthAutoConfiguration {

	/**
	 * Runs before any bean is created, so that the mistake is reported and not its
	 * consequences.
	 */
	@Bean
	static BeanFactoryPostProcessor authStarterSettingsCheck(Environment environment) {
		return (beans) -> new SettingsCheck(environment).checkValues(beans);
	}

	@Bean
	Deployment authStarterDeployment(AuthProperties properties, Environment environment) {
		return new Deployment(properties, environment);
	}

	@Bean
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
	StartupCheck authStarterSiteCheck(AuthProperties properties, Deployment deployment, Environment environment) {
		return new SiteCheck(properties, deployment, environment);
	}

	/**
	 * Depends on the site so that a malformed base URL is reported before the checks use
	 * it, and on the deployment so that it is created on the start-up thread, whose stack
	 * it inspects.
	 */
	@Bean
	@DependsOn({ "authStarterSite", "authStarterDeployment" })
	StartupCheckRunner authStarterStartupCheckRunner(ObjectProvider<StartupCheck> checks) {
		return new StartupCheckRunner(checks.orderedStream().toList());
	}

	@Bean
	AuthClock authStarterClock(ObjectProvider<Clock> clocks) {
		return new AuthClock(clocks.getIfUnique(Clock::systemUTC));
	}

	@Bean
	Site authStarterSite(AuthProperties properties, Environment environment) {
		// The configured port until the server runs, and then the real one.
		AtomicInteger actual = new AtomicInteger();
		IntSupplier localPort = () -> {
			if (actual.get() == 0) {
				actual.set(environment.getProperty("local.server.port", Integer.class, 0));
			}
			return (actual.get() != 0) ? actual.get() : environment.getProperty("server.port", Integer.class, 8080);
		};
		return new Site(StringUtils.hasText(properties.baseUrl()) ? properties.baseUrl() : null, properties.basePath(),
				environment.getProperty("server.servlet.context-path", ""), localPort);
	}

	@Bean
	@ConditionalOnMissingBean
	SessionTypes authStarterSessionTypes(ApplicationContext context) {
		return SessionTypeScanner.scan(context);
	}

	@Bean
	SessionCodec authStarterSessionCodec(SessionTypes own, ObjectProvider<BuiltInSessionType> builtIn,
			ApplicationContext context) {
		SessionTypes types = SessionTypes
			.of(Stream.concat(builtIn.stream().map(BuiltInSessionType::type), own.types().stream())
				.toArray(Class<?>[]::new));
		boolean validation = ClassUtils.isPresent("jakarta.validation.Validator", getClass().getClassLoader());
		return new SessionCodec(types, validation ? new SessionRecordValidator(context) : (record) -> {
		});
	}

	@Bean
	AllowedOrigins authStarterAllowedOrigins(AuthProperties properties) {
		return new AllowedOrigins(properties.allowedOrigins());
	}

	@Bean
	RedirectTargets authStarterRedirectTargets(AuthProperties properties, Site site, AllowedOrigins allowed,
			Environment environment) {
		// Defaults to the servlet path, since nothing is mapped at the root if one is
		// set.
		boolean explicit = Binder.get(environment).bind("auth.session.default-redirect", String.class).isBound();
		String prefix = explicit ? "" : ServletPath.of(environment);
		return new RedirectTargets(site, allowed, prefix + properties.session().defaultRedirect(),
				properties.session().tokenRedirects());
	}

	@Bean
	AuthEvents authStarterAuthEvents(ApplicationContext context, AuthClock clock) {
		return new AuthEvents(new Events(context),
				SingletonSupplier.of(() -> context.getBeanProvider(AuthEventRecorder.class).orderedStream().toList()),
				SingletonSupplier.of(() -> context.getBeanProvider(ActorResolver.class).orderedStream().toList()),
				clock.get());
	}

}
