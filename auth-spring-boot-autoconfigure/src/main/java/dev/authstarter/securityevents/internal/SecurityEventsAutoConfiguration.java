package dev.authstarter.securityevents.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/**
 * Reports sign-ins, failures and sign-outs as a form login does, to Actuator's
 * {@code auditevents} and to the application's own listeners.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class SecurityEventsAutoConfiguration {

	@Bean
	SecurityEventPublisher authStarterSecurityEventPublisher(ApplicationContext context,
			SessionAuthenticationFactory authentications) {
		return new SecurityEventPublisher(context, authentications);
	}

	@Bean
	SessionEventAdapter authStarterSessionEventAdapter(SecurityEventPublisher publisher) {
		return new SessionEventAdapter(publisher);
	}

	@Configuration(proxyBeanMethods = false)
	@Conditional(OnLocalSessionsCondition.class)
	static final class LocalSessionsConfiguration {

		@Bean
		static EarlyEventPostProcessor authStarterEarlyEventPostProcessor(ApplicationContext context) {
			return new EarlyEventPostProcessor(context);
		}

		@Bean
		EarlyEventRecorder authStarterEarlyEventRecorder() {
			return new EarlyEventRecorder();
		}

		@Bean
		SignInEventAdapter authStarterSignInEventAdapter(SecurityEventPublisher publisher, SessionIssuer issuer) {
			return new SignInEventAdapter(publisher, issuer);
		}

	}

}
