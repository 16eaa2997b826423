package dev.authstarter.autoconfigure.internal.web;

import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.factor.FactorChangedEvent;
import dev.authstarter.internal.Events;
import dev.authstarter.session.SessionRefreshedEvent;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.signin.SignInFailedEvent;
import dev.authstarter.signin.SignedInEvent;

import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.event.ApplicationListenerMethodAdapter;
import org.springframework.context.event.EventListener;
import org.springframework.context.event.EventListenerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;

/**
 * Lets each {@code @EventListener} of the starter's events fail by itself. Spring would
 * stop at the first that throws, and an audit log after it would miss the event. Other
 * events reach the same methods as they always do.
 */
public final class IsolatingEventListenerFactory implements EventListenerFactory, Ordered {

	private static final List<Class<?>> EVENTS = List.of(SignedInEvent.class, SignInFailedEvent.class,
			SessionRefreshedEvent.class, SessionRevokedEvent.class, FactorChangedEvent.class);

	@Override
	public boolean supportsMethod(Method method) {
		EventListener annotation = AnnotatedElementUtils.findMergedAnnotation(method, EventListener.class);
		return annotation != null
				&& Stream.concat(Stream.of(annotation.classes()), Stream.of(method.getParameterTypes()))
					.anyMatch((declared) -> EVENTS.stream().anyMatch(declared::isAssignableFrom));
	}

	@Override
	public ApplicationListener<?> createApplicationListener(String beanName, Class<?> type, Method method) {
		return new ApplicationListenerMethodAdapter(beanName, type, method) {

			@Override
			public void onApplicationEvent(ApplicationEvent event) {
				if (event instanceof PayloadApplicationEvent<?> carrier
						&& EVENTS.stream().anyMatch((ours) -> ours.isInstance(carrier.getPayload()))) {
					Events.invokeSafely(() -> super.onApplicationEvent(event));
				}
				else {
					super.onApplicationEvent(event);
				}
			}

		};
	}

	/** Just ahead of Spring's default, so transactional listeners stay what they are. */
	@Override
	public int getOrder() {
		return Ordered.LOWEST_PRECEDENCE - 1;
	}

}
