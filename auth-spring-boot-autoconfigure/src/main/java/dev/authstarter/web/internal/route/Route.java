package dev.authstarter.web.internal.route;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.method.support.InvocableHandlerMethod;

/**
 * The handler methods of one path. They take a {@link RouteRequest} or its servlet
 * request, and return a {@link Reply}.
 */
public final class Route {

	private final Map<String, InvocableHandlerMethod> handlers = new TreeMap<>();

	private final String pattern;

	private final Object controller;

	private final @Nullable RouteOptions routeOptions;

	private final ExceptionHandlerMethodResolver failures;

	Route(String pattern, HandlerMethod first) {
		this.pattern = pattern;
		this.controller = first.getBean();
		this.routeOptions = Optional.ofNullable(first.getMethodAnnotation(RouteOptions.class))
			.orElse(first.getBeanType().getAnnotation(RouteOptions.class));
		this.failures = new ExceptionHandlerMethodResolver(first.getBeanType());
	}

	void add(RequestMethod method, HandlerMethod handler) {
		this.handlers.put(method.name(), new InvocableHandlerMethod(handler));
		if (method == RequestMethod.GET && (this.routeOptions == null || this.routeOptions.head())) {
			add(RequestMethod.HEAD, handler);
		}
	}

	Optional<Match> match(Map<String, String> variables, HttpServletRequest request) {
		Optional<?> selection = (this.controller instanceof ConditionalController conditionalController)
				? conditionalController.select(variables, request) : Optional.of(true);
		return selection.map((argument) -> new Match(this, argument));
	}

	/** The mapped path, whose variables stay unexpanded. */
	String pattern() {
		return this.pattern;
	}

	Set<String> methods() {
		return this.handlers.keySet();
	}

	RouteOptions.Cors cors() {
		return (this.routeOptions != null) ? this.routeOptions.value() : RouteOptions.Cors.ALLOWED_ORIGINS;
	}

	Reply serve(RouteRequest routeRequest, Object argument, List<RouteRestriction> restrictions) {
		InvocableHandlerMethod handler = Objects.requireNonNull(this.handlers.get(routeRequest.request().getMethod()));
		return restrictions.stream()
			.filter((restriction) -> cors() != RouteOptions.Cors.ANY_ORIGIN)
			.flatMap((restriction) -> restriction.check(handler, routeRequest).stream())
			.findFirst()
			.orElseGet(() -> invoke(handler, routeRequest, argument));
	}

	/**
	 * Answers with the controller's own {@code @ExceptionHandler}, or else with the error
	 * page.
	 */
	Reply fail(RuntimeException failure, RouteRequest routeRequest) {
		Method handler = this.failures.resolveMethod(failure);
		return (handler != null) ? invoke(new InvocableHandlerMethod(this.controller, handler), routeRequest, failure)
				: FlowFailureHandler.pageWithReference(failure, null, routeRequest.request());
	}

	private static Reply invoke(InvocableHandlerMethod handler, RouteRequest routeRequest, Object argument) {
		try {
			return (Reply) Objects
				.requireNonNull(handler.invokeForRequest(new ServletWebRequest(routeRequest.request()), null,
						routeRequest, routeRequest.request(), argument));
		}
		catch (Exception ex) {
			throw (ex instanceof RuntimeException unchecked) ? unchecked : new IllegalStateException(ex);
		}
	}

	/** What a {@link ConditionalController} selects, if it changes the size limit. */
	public interface SizeLimit {

		OptionalInt maxKilobytes();

	}

	public record Match(Route route, Object argument) {

		OptionalInt maxKilobytes() {
			return (this.argument instanceof SizeLimit limit) ? limit.maxKilobytes() : OptionalInt.empty();
		}

	}

}
