package dev.authstarter.openapi.internal;

import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.authstarter.session.StepUp;

import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.method.HandlerMethod;

enum SessionRequirement {

	NONE, OPTIONAL, REQUIRED;

	private static final List<String> ROLE_ANNOTATIONS = List.of(Secured.class.getName(),
			"jakarta.annotation.security.RolesAllowed");

	private static final Pattern PERMITS_ANONYMOUS = Pattern.compile("\\b(permitAll|isAnonymous)\\b");

	/**
	 * Judges by the annotations of the method and its class, regardless of the security
	 * chain.
	 */
	static SessionRequirement of(HandlerMethod handler) {
		List<MethodParameter> sessions = Stream.of(handler.getMethodParameters())
			.filter(AuthSessionParameterCustomizer::isSession)
			.toList();
		List<MergedAnnotations> levels = Stream.<AnnotatedElement>of(handler.getMethod(), handler.getBeanType())
			.map((element) -> MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY))
			.toList();
		if (sessions.stream().anyMatch((parameter) -> !parameter.isOptional())
				|| levels.stream().anyMatch((annotations) -> annotations.isPresent(StepUp.class))
				|| levels.stream()
					.flatMap((annotations) -> requiresAuthentication(annotations).stream())
					.findFirst()
					.orElse(false)) {
			return REQUIRED;
		}
		return sessions.isEmpty() ? NONE : OPTIONAL;
	}

	/**
	 * Empty if the element has no method security rule. A method's rule overrides its
	 * class's.
	 */
	private static Optional<Boolean> requiresAuthentication(MergedAnnotations annotations) {
		if (annotations.isPresent("jakarta.annotation.security.PermitAll")) {
			return Optional.of(false);
		}
		return annotations.get(PreAuthorize.class)
			.getValue("value", String.class)
			.map((expression) -> !PERMITS_ANONYMOUS.matcher(expression.replaceAll("(!|not )\\s*isAnonymous", ""))
				.find())
			.or(() -> ROLE_ANNOTATIONS.stream().anyMatch(annotations::isPresent) ? Optional.of(true)
					: Optional.empty());
	}

	/** Combines two methods that share a path, and so are one operation. */
	SessionRequirement or(SessionRequirement other) {
		return (this == other) ? this : OPTIONAL;
	}

}
