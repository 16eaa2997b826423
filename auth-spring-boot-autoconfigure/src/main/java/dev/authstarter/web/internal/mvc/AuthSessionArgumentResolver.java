package dev.authstarter.web.internal.mvc;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.Assert;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

public final class AuthSessionArgumentResolver implements HandlerMethodArgumentResolver, BeanPostProcessor {

	private final Map<MethodParameter, SessionParameter> parameters = new ConcurrentHashMap<>();

	/**
	 * Registers this resolver directly, because some MVC set-ups ignore a {@code
	 * WebMvcConfigurer}. MVC would then bind the session record from the query, which
	 * would let a client impersonate any user.
	 */
	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		if (bean instanceof RequestMappingHandlerAdapter adapter) {
			adapter.setArgumentResolvers(prependTo(adapter.getArgumentResolvers()));
			adapter.setInitBinderArgumentResolvers(prependTo(adapter.getInitBinderArgumentResolvers()));
		}
		else if (bean instanceof ExceptionHandlerExceptionResolver handlers) {
			handlers.setArgumentResolvers(prependTo(
					(handlers.getArgumentResolvers() != null) ? handlers.getArgumentResolvers().getResolvers() : null));
		}
		else if (bean instanceof HandlerExceptionResolverComposite composite) {
			composite.getExceptionResolvers().forEach((resolver) -> postProcessAfterInitialization(resolver, name));
		}
		return bean;
	}

	/** Registers the resolver in a context that does not have this post-processor. */
	public static void installIn(ApplicationContext context) {
		AuthSessionArgumentResolver arguments = new AuthSessionArgumentResolver();
		Stream.of(RequestMappingHandlerAdapter.class, HandlerExceptionResolver.class)
			.forEach((type) -> context.getBeansOfType(type)
				.forEach((name, bean) -> arguments.postProcessAfterInitialization(bean, name)));
	}

	static boolean hasAuthSession(Annotation[] annotations) {
		return MergedAnnotations.from(annotations).isPresent(AuthSession.class);
	}

	private List<HandlerMethodArgumentResolver> prependTo(@Nullable List<HandlerMethodArgumentResolver> others) {
		List<HandlerMethodArgumentResolver> all = new ArrayList<>((others != null) ? others : List.of());
		all.removeIf(AuthSessionArgumentResolver.class::isInstance);
		all.add(0, this);
		return all;
	}

	@Override
	public boolean supportsParameter(MethodParameter parameter) {
		return hasAuthSession(parameter.getParameterAnnotations());
	}

	@Override
	public @Nullable Object resolveArgument(MethodParameter parameter, @Nullable ModelAndViewContainer container,
			NativeWebRequest request, @Nullable WebDataBinderFactory binders) {
		SessionParameter declared = this.parameters.computeIfAbsent(parameter, SessionParameter::of);
		RequestSession found = RequestSessionContext.find(request.getNativeRequest(HttpServletRequest.class));
		VerifiedSession<?> session = declared.required() ? RequestSessionContext.require(found, declared.record())
				: found.session();
		Object value = null;
		if (session != null && declared.record().isInstance(session.properties())) {
			value = declared.whole() ? session : session.properties();
		}
		return declared.inOptional() ? Optional.ofNullable(value) : value;
	}

	private record SessionParameter(Class<?> record, boolean whole, boolean inOptional, boolean required) {

		static SessionParameter of(MethodParameter parameter) {
			ResolvableType declared = ResolvableType.forMethodParameter(parameter);
			boolean inOptional = declared.toClass() == Optional.class;
			ResolvableType inner = inOptional ? declared.getGeneric(0) : declared;
			boolean whole = inner.toClass() == Session.class;
			Class<?> record = (whole ? inner.getGeneric(0) : inner).toClass();
			Assert.state(
					record.isInterface() || record == Object.class || record == Record.class
							|| record.isAnnotationPresent(SessionType.class),
					() -> "@AuthSession on %s needs a @SessionType record, an interface of such records, or a Session"
						.formatted(parameter));
			return new SessionParameter(record, whole, inOptional, !parameter.isOptional());
		}

	}

}
