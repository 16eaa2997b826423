package dev.authstarter.web.internal.mvc;

import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.SpringFields;
import dev.authstarter.session.StepUp;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.ImpersonationDeniedException;
import dev.authstarter.web.internal.security.StepUpService;
import dev.authstarter.web.internal.security.StepUpService.Requirement;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.PropertyResolver;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;

/** Enforces {@link StepUp} before any argument is bound. */
public final class StepUpInterceptor implements HandlerInterceptor {

	private final Map<Class<?>, Map<Method, Requirement>> requirements = new ConcurrentHashMap<>();

	private final Supplier<StepUpService> stepUp;

	private final PropertyResolver properties;

	private final boolean slice;

	/**
	 * Creates an interceptor, which has no effect until it is installed.
	 * @param slice whether this is a test slice, which has no sign-in features
	 */
	public StepUpInterceptor(Supplier<StepUpService> stepUp, PropertyResolver properties, boolean slice) {
		this.stepUp = stepUp;
		this.properties = properties;

		this.slice = slice;
	}

	@Override
	public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws IOException {
		Requirement requirement = (handler instanceof HandlerMethod method) ? requirementOf(method) : Requirement.NONE;
		// On the async dispatch that has a result, the handler has already run.
		if (requirement.equals(Requirement.NONE) || WebAsyncUtils.getAsyncManager(request).hasConcurrentResult()) {
			return true;
		}
		ImpersonationDeniedException.throwIfImpersonating("A @StepUp method");
		Assurance assurance = RequestSessionContext.require(RequestSessionContext.find(request), Object.class)
			.assurance();
		if (this.stepUp.get().isSatisfied(requirement, assurance)) {
			return true;
		}
		this.stepUp.get().sendChallenge(requirement, assurance, request, response);
		return false;
	}

	private Requirement requirementOf(HandlerMethod handler) {
		// Behind a JDK proxy, MVC does not see the annotations of the target class.
		Class<?> type = AopProxyUtils.ultimateTargetClass(handler.getBean());
		return this.requirements.computeIfAbsent(type, (key) -> new ConcurrentHashMap<>())
			.computeIfAbsent(handler.getMethod(), (method) -> Stream
				.<AnnotatedElement>of(type, handler.getBeanType(), method, AopUtils.getMostSpecificMethod(method, type))
				.map(this::requirementOf)
				.reduce(Requirement.NONE, Requirement::and));
	}

	/** Combines the annotations of an element with those that it inherits. */
	Requirement requirementOf(AnnotatedElement element) {
		return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
			.stream(StepUp.class)
			.map(MergedAnnotation::synthesize)
			.map((annotation) -> read(annotation, element))
			.reduce(Requirement.NONE, Requirement::and);
	}

	private Requirement read(StepUp annotation, AnnotatedElement element) {
		if (annotation.maxAge().isEmpty() && !annotation.secondFactor()) {
			throw invalidUsage(element, "has no requirement", "Set a maxAge, such as \"10m\", or secondFactor = true.");
		}
		return new Requirement(annotation.maxAge().isEmpty() ? null : maxAge(annotation.maxAge(), element),
				annotation.secondFactor());
	}

	private Duration maxAge(String written, AnnotatedElement element) {
		String text = this.properties.resolvePlaceholders(written).strip();
		return parse(text).filter((age) -> age.toSeconds() >= 1 && !text.matches("\\+?\\d+"))
			.orElseThrow(() -> invalidUsage(element,
					"has the maxAge '%s', which is not a duration of at least one second".formatted(text),
					"Set a duration with a unit, such as 30s, 10m or 12h."));
	}

	private static Optional<Duration> parse(String text) {
		try {
			return Optional.of(DurationStyle.detectAndParse(text));
		}
		catch (IllegalArgumentException ex) {
			return Optional.empty();
		}
	}

	/** Fails start-up if no session could ever satisfy the requirement. */
	void validate(Requirement requirement, AnnotatedElement element) {
		if (requirement.secondFactor() && !this.slice
				&& this.stepUp.get().secondFactorSource() == StepUpService.SecondFactorSource.NONE) {
			throw invalidUsage(element, "requires MFA, but neither MFA nor passkeys are enabled",
					"Set auth.second-factor.mode to optional or required, or add a passkey provider.");
		}

	}

	/**
	 * Uses reflection, because an initialized mapping has no method to add an interceptor
	 * and some MVC set-ups ignore a {@code WebMvcConfigurer}. If Spring removes the
	 * field, start-up fails.
	 */
	@SuppressWarnings("unchecked")
	void installIn(AbstractHandlerMapping mapping) {
		List<HandlerInterceptor> interceptors = SpringFields.get(mapping, "adaptedInterceptors", List.class);
		if (!interceptors.contains(this)) {
			interceptors.add(0, this);
		}
	}

	static SetupException invalidUsage(AnnotatedElement element, String why, String fix) {
		return new SetupException("@StepUp on %s %s.".formatted((element instanceof Method method)
				? ClassUtils.getQualifiedMethodName(method) : ((Class<?>) element).getName(), why), fix);
	}

}
