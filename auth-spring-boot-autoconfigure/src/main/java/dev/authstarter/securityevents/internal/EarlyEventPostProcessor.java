package dev.authstarter.securityevents.internal;

import java.util.Optional;

import dev.authstarter.internal.SpringFields;
import dev.authstarter.signin.SignInSuccessHandler;
import dev.authstarter.signin.internal.ProviderCall;
import dev.authstarter.signin.internal.UserStoreProvider;

import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.DefaultAuthenticationEventPublisher;
import org.springframework.security.authentication.event.AbstractAuthenticationFailureEvent;
import org.springframework.security.authentication.event.AuthenticationSuccessEvent;
import org.springframework.security.authentication.event.InteractiveAuthenticationSuccessEvent;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.AbstractAuthenticationProcessingFilter;

/**
 * Keeps Spring Security from reporting a first factor as a success. That would put a
 * sign-in into the audit log before MFA, and let somebody who has the password reset the
 * application's lockout counter between guesses at the second factor.
 * <p>
 * It applies while a provider runs, and to a login filter that ends in a
 * {@link SignInSuccessHandler}. Any other authentication publishes as usual.
 */
final class EarlyEventPostProcessor implements BeanPostProcessor {

	/** Set while such a filter calls its manager. */
	private static final ThreadLocal<Boolean> IN_LOGIN_FILTER = new ThreadLocal<>();

	private final ApplicationEventPublisher context;

	EarlyEventPostProcessor(ApplicationEventPublisher context) {
		this.context = context;
	}

	/** Both types have just been given the context as their publisher. */
	@Override
	public Object postProcessBeforeInitialization(Object bean, String beanName) {
		if (bean instanceof DefaultAuthenticationEventPublisher publisher) {
			publisher.setApplicationEventPublisher(this::publishUnlessEarly);
		}
		else if (bean instanceof AbstractAuthenticationProcessingFilter filter) {
			postProcess(filter);
		}
		return bean;
	}

	private void publishUnlessEarly(Object event) {
		Optional<ProviderCall> call = ProviderCall.current();
		boolean earlySuccess = event instanceof AuthenticationSuccessEvent
				&& (call.isPresent() || IN_LOGIN_FILTER.get() != null);
		// This provider reports each failure itself, and without the password.
		boolean duplicateFailure = event instanceof AbstractAuthenticationFailureEvent
				&& call.filter((running) -> running.provider() instanceof UserStoreProvider).isPresent();
		if (!earlySuccess && !duplicateFailure) {
			this.context.publishEvent(event);
		}
	}

	private void postProcess(AbstractAuthenticationProcessingFilter filter) {
		if (SpringFields.find(filter, "successHandler", SignInSuccessHandler.class).isPresent()
				&& SpringFields.find(filter, "authenticationManager", Object.class)
					.orElse(null) instanceof AuthenticationManager manager) {
			filter.setAuthenticationManager((token) -> authenticateFirstFactor(manager, token));
			filter.setApplicationEventPublisher((event) -> {
				if (!(event instanceof InteractiveAuthenticationSuccessEvent)) {
					this.context.publishEvent(event);
				}
			});
		}
	}

	private static Authentication authenticateFirstFactor(AuthenticationManager manager, Authentication token) {
		IN_LOGIN_FILTER.set(true);
		try {
			return manager.authenticate(token);
		}
		finally {
			IN_LOGIN_FILTER.remove();
		}
	}

}
