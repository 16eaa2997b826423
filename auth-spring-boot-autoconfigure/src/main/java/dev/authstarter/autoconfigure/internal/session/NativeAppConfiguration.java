package dev.authstarter.autoconfigure.internal.session;

import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.authorize.SingleSignOn;
import dev.authstarter.issuer.internal.client.Clients;
import dev.authstarter.issuer.internal.sso.NativeAppGate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.step.GateSteps;
import dev.authstarter.web.internal.route.Routes;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** The confirmation that a deployed issuer asks for before it answers a native app. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnOwnSessions.class)
@ConditionalOnBooleanProperty("auth.issuer.enabled")
public final class NativeAppConfiguration {

	/**
	 * It is no condition, since a build with AOT may get its base URL only when it runs.
	 */
	@Bean
	@Nullable Gate authStarterNativeAppGate(Clients clients, Site site) {
		return NativeAppGate.appliesAt(site) ? new NativeAppGate(clients, SingleSignOn::isNativeApp) : null;
	}

	@Bean
	Routes authStarterNativeAppRoutes(GateSteps steps, Site site) {
		return NativeAppGate.appliesAt(site) ? new Routes(site, new NativeAppGate.Page(steps)) : new Routes(site);
	}

}
