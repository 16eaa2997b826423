package dev.authstarter.openapi.internal;

import java.util.List;

import dev.authstarter.session.AuthSession;
import io.swagger.v3.oas.models.parameters.Parameter;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.DelegatingMethodParameterCustomizer;
import org.springdoc.core.customizers.ParameterCustomizer;
import org.springdoc.core.utils.SpringDocUtils;

import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * Hides {@link AuthSession} parameters, which springdoc would document as part of the
 * query or body.
 */
final class AuthSessionParameterCustomizer implements ParameterCustomizer, DelegatingMethodParameterCustomizer {

	static {
		SpringDocUtils.getConfig().addAnnotationsToIgnore(AuthSession.class);
	}

	static boolean isSession(MethodParameter parameter) {
		return MergedAnnotations.from(parameter.getParameterAnnotations()).isPresent(AuthSession.class);
	}

	/**
	 * Springdoc's ignore list misses some annotations that a method inherits from its
	 * interface.
	 */
	@Override
	public @Nullable Parameter customize(@Nullable Parameter described, MethodParameter parameter) {
		return isSession(parameter) ? null : described;
	}

	/**
	 * With {@code springdoc.default-flat-param-object}, each component is a parameter.
	 */
	@Override
	public void customizeList(MethodParameter parameter, List<MethodParameter> components) {
		if (isSession(parameter)) {
			components.clear();
		}
	}

	@Override
	public void customize(MethodParameter parameter, MethodParameter component) {
		// The components of other parameters are left unchanged.
	}

}
