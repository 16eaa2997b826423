package dev.authstarter.web.internal.mvc;

import java.io.IOException;
import java.io.UncheckedIOException;

import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.signin.SignInException;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.core.Ordered;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/**
 * Handles session and store exceptions ahead of an application's catch-all
 * {@code @ControllerAdvice}, which would turn a 401 into a 500.
 */
public final class SessionExceptionResolver implements HandlerExceptionResolver, Ordered {

	private final ErrorResponseWriter errors;

	public SessionExceptionResolver(ErrorResponseWriter errors) {
		this.errors = errors;
	}

	@Override
	public @Nullable ModelAndView resolveException(HttpServletRequest request, HttpServletResponse response,
			@Nullable Object handler, Exception ex) {
		if (ex instanceof PrincipalUnavailableException || ex instanceof RequestSessionContext.NoSessionException
				|| ex instanceof RequestSessionContext.WrongSessionException) {
			// Spring Security's ExceptionTranslationFilter handles it.
			throw (RuntimeException) ex;
		}
		return (ex instanceof StoreUnavailableException) ? write(request, response, ex) : null;
	}

	/**
	 * A resolver that answers with 403 when a {@code SignInPolicy} refuses a session that
	 * a controller creates or replaces. It has no order, so the application's own
	 * exception handlers take precedence.
	 */
	public HandlerExceptionResolver forPolicyRefusals() {
		return (request, response, handler, ex) -> (ex instanceof SignInException) ? write(request, response, ex)
				: null;
	}

	private @Nullable ModelAndView write(HttpServletRequest request, HttpServletResponse response, Exception ex) {
		if (response.isCommitted()) {
			return null;
		}
		try {
			ErrorResponseWriter.discardBody(response);
			if (ex instanceof SignInException refusal) {
				this.errors.writeForbidden(refusal.code(), "The session was rejected.", request, response);
			}
			else {
				this.errors.writeUnavailable(request, response);
			}
		}
		catch (IOException failure) {
			throw new UncheckedIOException(failure);
		}
		return new ModelAndView();
	}

	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

}
