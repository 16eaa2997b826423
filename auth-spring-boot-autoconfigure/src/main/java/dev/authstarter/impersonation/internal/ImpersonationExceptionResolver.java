package dev.authstarter.impersonation.internal;

import java.io.IOException;
import java.io.UncheckedIOException;

import dev.authstarter.session.internal.ImpersonationDeniedException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.Ordered;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/**
 * Answers an operation that an impersonation never allows, ahead of an application's
 * catch-all {@code @ControllerAdvice}.
 */
record ImpersonationExceptionResolver(ImpersonationResponses responses) implements HandlerExceptionResolver, Ordered {

	private static final Log logger = LogFactory.getLog(ImpersonationExceptionResolver.class);

	@Override
	public @Nullable ModelAndView resolveException(HttpServletRequest request, HttpServletResponse response,
			@Nullable Object handler, Exception ex) {
		if (!(ex instanceof ImpersonationDeniedException) || response.isCommitted()) {
			return null;
		}
		logger.info(ex.getMessage());
		try {
			this.responses.writeRefusal(request, response);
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
