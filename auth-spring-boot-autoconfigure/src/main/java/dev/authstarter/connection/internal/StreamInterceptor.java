package dev.authstarter.connection.internal;

import java.io.IOException;
import java.util.Optional;

import dev.authstarter.web.internal.security.SessionRequestInterceptor;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.AsyncWebRequest;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.filter.ShallowEtagHeaderFilter;
import org.springframework.web.servlet.function.RouterFunctions;

/**
 * Watches streamed responses. Spring MVC backs each of them with a
 * {@link DeferredResult}: emitters, a streamed {@code Flux}, and the streams of
 * functional endpoints, which include MCP's.
 */
final class StreamInterceptor implements SessionRequestInterceptor, DeferredResultProcessingInterceptor {

	/** Spring MVC sets this for an emitter, but not for a single asynchronous value. */
	private static final String STREAMING = ShallowEtagHeaderFilter.class.getName() + ".STREAMING";

	private final CredentialReader credentials;

	private final ConnectionMonitor monitor;

	StreamInterceptor(CredentialReader credentials, ConnectionMonitor monitor) {
		this.credentials = credentials;
		this.monitor = monitor;
	}

	/** An interceptor from a {@code WebMvcConfigurer} would miss functional endpoints. */
	@Override
	public Optional<HttpServletResponse> intercept(HttpServletRequest request, HttpServletResponse response) {
		WebAsyncUtils.getAsyncManager(request).registerDeferredResultInterceptor(StreamInterceptor.class, this);
		return Optional.of(response);
	}

	@Override
	public <T> void preProcess(NativeWebRequest webRequest, DeferredResult<T> result) {
		HttpServletRequest request = webRequest.getNativeRequest(HttpServletRequest.class);
		HttpServletResponse response = webRequest.getNativeResponse(HttpServletResponse.class);
		if (request == null || response == null || !(webRequest instanceof AsyncWebRequest asyncRequest)
				|| !isStream(request, response)) {
			return;
		}
		this.credentials.read(request).ifPresent((credential) -> {
			OpenConnection connection = new OpenConnection(credential, (reason) -> complete(response, result));
			asyncRequest.addCompletionHandler(() -> this.monitor.forget(connection));
			this.monitor.watch(connection);
		});
	}

	private static boolean isStream(HttpServletRequest request, HttpServletResponse response) {
		String type = response.getContentType();
		if (StringUtils.startsWithIgnoreCase(type, MediaType.TEXT_EVENT_STREAM_VALUE)) {
			return true;
		}
		// A functional endpoint's single value has no content type until it arrives.
		boolean functional = type != null && request.getAttribute(RouterFunctions.REQUEST_ATTRIBUTE) != null;
		return (functional || request.getAttribute(STREAMING) != null) && !isDownload(response);
	}

	/** A download that ended early would be saved as if it were the whole file. */
	private static boolean isDownload(HttpServletResponse response) {
		return response.containsHeader(HttpHeaders.CONTENT_DISPOSITION)
				|| response.containsHeader(HttpHeaders.CONTENT_LENGTH);
	}

	/**
	 * The result alone takes effect only once the request's own thread has returned, and
	 * that thread may be the one that sends. Spring's response wrapper orders the close
	 * with concurrent writes, and refuses it after the request has completed.
	 */
	private static void complete(HttpServletResponse response, DeferredResult<?> result) throws IOException {
		try {
			response.getOutputStream().close();
		}
		finally {
			result.setResult(null);
		}
	}

}
