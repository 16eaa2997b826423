package dev.authstarter.autoconfigure.internal.web;

import java.lang.reflect.Method;
import java.util.stream.Stream;

import dev.authstarter.internal.Events;

import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.event.ApplicationListenerMethodAdapter;
import org.springframework.context.event.EventListener;
import org.springframework.context.event.EventListenerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;

/**
 * Isolates the failures of {@code @EventListener} methods for the starter's events.
 * Spring would stop at the first listener that throws, so an audit log after it would
 * miss the event. Other events are delivered as usual.
 */
public final class IsolatingEventListenerFactory implements EventListenerFactory, Ordered {

	@Override
	public boolean supportsMethod(Method method) {
		EventListener annotation = AnnotatedElementUtils.findMergedAnnotation(method, EventListener.class);
		return annotation != null
				&& Stream.concat(Stream.of(annotation.classes()), Stream.of(method.getParameterTypes()))
					.anyMatch((declared) -> declared == Object.class || isStarterEvent(declared));
	}

	@Override
	public ApplicationListener<?> createApplicationListener(String beanName, Class<?> type, Method method) {
		return new ApplicationListenerMethodAdapter(beanName, type, method) {

			@Override
			public void onApplicationEvent(ApplicationEvent event) {
				if (event instanceof PayloadApplicationEvent<?> carrier
						&& Stream.of(ClassUtils.getAllInterfaces(carrier.getPayload()))
							.anyMatch(IsolatingEventListenerFactory::isStarterEvent)) {
					Events.invokeSafely(() -> super.onApplicationEvent(event));
				}
				else {
					super.onApplicationEvent(event);
				}
			}

		};
	}

	/** Every feature publishes its events as interfaces with such a name. */
	private static boolean isStarterEvent(Class<?> type) {
		return type.isInterface() && type.getName().startsWith("dev.authstarter.") && type.getName().endsWith("Event");
	}

	/**
	 * Just ahead of Spring's default factory, and after that of transactional listeners.
	 */
	@Override
	public int getOrder() {
		return Ordered.LOWEST_PRECEDENCE - 1;
	}

}
