package dev.authstarter.issuer.sso.internal;

import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.ClientRegistry;
import dev.authstarter.issuer.internal.IssuerAutoConfiguration;
import dev.authstarter.issuer.internal.StepPageController;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.handler.SignInStepHandler;
import dev.authstarter.web.internal.route.Routes;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** Configures the confirmation that a deployed issuer shows for native apps. */
@AutoConfiguration(after = IssuerAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@ConditionalOnBooleanProperty("auth.issuer.enabled")
public final class NativeAppAutoConfiguration {

	/** Not a condition, since an AOT build may learn its base URL only at run time. */
	@Bean
	@Nullable BuiltInSignInStep authStarterNativeAppStep(ClientRegistry clients, Site site) {
		return NativeAppConfirmationStep.isEnabledFor(site) ? new NativeAppConfirmationStep(clients) : null;
	}

	@Bean
	Routes authStarterNativeAppRoutes(SignInStepHandler steps, Site site) {
		return NativeAppConfirmationStep.isEnabledFor(site)
				? StepPageController.routes(NativeAppConfirmationStep.ROUTE, steps, site) : new Routes(site);
	}

}
