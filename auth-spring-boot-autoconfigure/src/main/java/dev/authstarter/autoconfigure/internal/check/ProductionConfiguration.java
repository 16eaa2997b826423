package dev.authstarter.autoconfigure.internal.check;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import org.springframework.core.env.Environment;

/** The start-up checks. */
@Configuration(proxyBeanMethods = false)
public final class ProductionConfiguration {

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

}
