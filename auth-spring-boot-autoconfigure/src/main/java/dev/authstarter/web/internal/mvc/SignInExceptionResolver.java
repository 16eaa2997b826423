package dev.authstarter.web.internal.mvc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;

import dev.authstarter.signin.SignInException;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.core.Ordered;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/**
 * Answers with 403 when a {@code SignInPolicy} refuses a session that one of the
 * application's controllers creates or replaces. It runs last, so that the application's
 * own exception handlers take precedence.
 */
public final class SignInExceptionResolver implements HandlerExceptionResolver, Ordered {

	private final Supplier<ErrorResponseWriter> errors;

	public SignInExceptionResolver(Supplier<ErrorResponseWriter> errors) {
		this.errors = errors;
	}

	@Override
	public @Nullable ModelAndView resolveException(HttpServletRequest request, HttpServletResponse response,
			@Nullable Object handler, Exception ex) {
		if (!(ex instanceof SignInException refusal) || response.isCommitted()) {
			return null;
		}
		try {
			SessionExceptionResolver.discardBody(response);
			this.errors.get().writeForbidden(refusal.code(), "The session was refused.", request, response);
			return new ModelAndView();
		}
		catch (IOException failure) {
			throw new UncheckedIOException(failure);
		}
	}

	@Override
	public int getOrder() {
		return Ordered.LOWEST_PRECEDENCE;
	}

}
