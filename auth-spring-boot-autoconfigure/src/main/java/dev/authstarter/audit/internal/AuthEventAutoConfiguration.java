package dev.authstarter.audit.internal;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.ActorResolver;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.signin.internal.completion.SignInListener;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingFilterBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.servlet.filter.OrderedRequestContextFilter;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.web.context.request.RequestContextListener;
import org.springframework.web.filter.RequestContextFilter;

/**
 * Publishes the core's {@link AuthEvent}s, whether or not auditing is on. It comes last,
 * so that the other session hooks do not wait for listeners or the history.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class AuthEventAutoConfiguration {

	@Bean
	SessionAuditListener authStarterSessionAuditListener(AuthEvents events, Environment environment) {
		return new SessionAuditListener(events,
				Binder.get(environment).bind("auth.client.client-id", String.class).orElse(null));
	}

	@Bean
	@Conditional(OnLocalSessionsCondition.class)
	SignInListener authStarterSignInAuditListener(AuthEvents events, AccountResolver accounts) {
		return new SignInAuditListener(events, new ClaimantResolver(accounts));
	}

	@Bean
	ActorResolver authStarterApplicationActorResolver() {
		return new ApplicationActorResolver();
	}

	/**
	 * Events need the thread's request, but {@code @EnableWebMvc} removes Boot's filter.
	 */
	@Bean
	@ConditionalOnMissingBean({ RequestContextListener.class, RequestContextFilter.class })
	@ConditionalOnMissingFilterBean(RequestContextFilter.class)
	static RequestContextFilter authStarterRequestContextFilter() {
		return new OrderedRequestContextFilter();
	}

}
