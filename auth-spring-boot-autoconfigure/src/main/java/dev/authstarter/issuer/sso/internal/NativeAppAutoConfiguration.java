package dev.authstarter.issuer.sso.internal;

import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.Routes;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** The confirmation that a deployed issuer asks for before it answers a native app. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnLocalSessionsCondition.class)
@ConditionalOnBooleanProperty("auth.issuer.enabled")
public final class NativeAppAutoConfiguration {

	/**
	 * It is no condition, since a build with AOT may get its base URL only when it runs.
	 */
	@Bean
	@Nullable BuiltInSignInStep authStarterNativeAppGate(ClientRegistry clients, Site site) {
		return NativeAppConfirmationStep.isEnabledFor(site)
				? new NativeAppConfirmationStep(clients, SsoAuthorizationProcessor::isNativeApp) : null;
	}

	@Bean
	Routes authStarterNativeAppRoutes(SignInStepHandler steps, Site site) {
		return NativeAppConfirmationStep.isEnabledFor(site)
				? new Routes(site, new NativeAppConfirmationStep.Page(steps)) : new Routes(site);
	}

}
