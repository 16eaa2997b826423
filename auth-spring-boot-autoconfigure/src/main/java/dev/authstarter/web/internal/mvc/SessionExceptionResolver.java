package dev.authstarter.web.internal.mvc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/**
 * Handles session and store exceptions ahead of an application's catch-all
 * {@code @ControllerAdvice}, which would turn a 401 into a 500.
 */
public final class SessionExceptionResolver implements HandlerExceptionResolver, Ordered {

	private final Supplier<ErrorResponseWriter> errors;

	public SessionExceptionResolver(Supplier<ErrorResponseWriter> errors) {
		this.errors = errors;
	}

	@Override
	public @Nullable ModelAndView resolveException(HttpServletRequest request, HttpServletResponse response,
			@Nullable Object handler, Exception ex) {
		if (ex instanceof RequestSessionContext.NoSessionException
				|| ex instanceof RequestSessionContext.WrongSessionException) {
			// Spring Security's ExceptionTranslationFilter handles it.
			throw (RuntimeException) ex;
		}
		if (!(ex instanceof StoreUnavailableException) || response.isCommitted()) {
			return null;
		}
		try {
			discardBody(response);
			this.errors.get().writeUnavailable(request, response);
		}
		catch (IOException failure) {
			throw new UncheckedIOException(failure);
		}
		return new ModelAndView();
	}

	/**
	 * Discards what the controller has written. Once it has obtained the writer, only a
	 * full reset frees the output stream, so the unrelated headers are restored
	 * afterwards.
	 */
	static void discardBody(HttpServletResponse response) {
		Map<String, List<String>> headers = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
		response.getHeaderNames().forEach((name) -> headers.put(name, List.copyOf(response.getHeaders(name))));
		List.of(HttpHeaders.CONTENT_TYPE, HttpHeaders.CONTENT_LENGTH, HttpHeaders.CONTENT_DISPOSITION,
				HttpHeaders.CONTENT_ENCODING, HttpHeaders.ETAG, HttpHeaders.LAST_MODIFIED)
			.forEach(headers::remove);
		response.reset();
		headers.forEach((name, values) -> values.forEach((value) -> response.addHeader(name, value)));
		response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
	}

	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

}
