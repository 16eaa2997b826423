package dev.authstarter.web.internal;

import java.lang.reflect.Method;
import java.util.stream.Stream;

import dev.authstarter.internal.SetupException;
import dev.authstarter.session.AuthSession;

import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Refuses {@link AuthSession} on a message handler. Spring Messaging binds a parameter
 * that it does not know from the payload, so anyone could be anyone.
 */
public final class MessageHandlerCheck implements BeanPostProcessor {

	@Override
	public Object postProcessBeforeInitialization(Object bean, String name) {
		Class<?> type = ClassUtils.getUserClass(bean);
		if (AnnotationUtils.findAnnotation(type, Controller.class) != null) {
			ReflectionUtils.doWithMethods(type, MessageHandlerCheck::refuse,
					(method) -> takesSession(method) && handlesMessages(method));
		}
		return bean;
	}

	private static boolean takesSession(Method method) {
		return Stream.of(method.getParameterAnnotations())
			.anyMatch((annotations) -> MergedAnnotations.from(annotations).isPresent(AuthSession.class));
	}

	private static boolean handlesMessages(Method method) {
		return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
			.stream()
			.anyMatch((annotation) -> annotation.getType().getName().startsWith("org.springframework.messaging."));
	}

	private static void refuse(Method method) {
		throw new SetupException(
				"%s has an @AuthSession parameter, which a message's sender could fill in."
					.formatted(ClassUtils.getQualifiedMethodName(method)),
				"Take a java.security.Principal instead. Its name is the subject of the handshake's session.");
	}

}
