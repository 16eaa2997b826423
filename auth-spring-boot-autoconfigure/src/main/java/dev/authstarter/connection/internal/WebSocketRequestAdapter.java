package dev.authstarter.connection.internal;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.server.support.WebSocketHttpRequestHandler;
import org.springframework.web.socket.sockjs.support.SockJsHttpRequestHandler;

/**
 * Puts a {@link WatchedWebSocketHandler} around the handler of each WebSocket or SockJS
 * request that has a session. Spring offers decorators only for STOMP, but every kind of
 * endpoint is served by one of these two request handlers.
 */
final class WebSocketRequestAdapter implements HandlerAdapter, Ordered {

	private static final Log logger = LogFactory.getLog(WebSocketRequestAdapter.class);

	private static final Set<Class<?>> HANDLERS = Set.of(WebSocketHttpRequestHandler.class,
			SockJsHttpRequestHandler.class);

	private final Map<Class<?>, Boolean> replaceable = new ConcurrentHashMap<>();

	private final CredentialReader credentials;

	private final ConnectionMonitor monitor;

	WebSocketRequestAdapter(CredentialReader credentials, ConnectionMonitor monitor) {
		this.credentials = credentials;
		this.monitor = monitor;
	}

	@Override
	public int getOrder() {
		return Ordered.LOWEST_PRECEDENCE - 1;
	}

	@Override
	public boolean supports(Object handler) {
		return (handler instanceof WebSocketHttpRequestHandler || handler instanceof SockJsHttpRequestHandler)
				&& this.replaceable.computeIfAbsent(handler.getClass(), WebSocketRequestAdapter::isReplaceable);
	}

	/**
	 * A subclass's own {@code handleRequest} may make checks that must not be skipped.
	 */
	private static boolean isReplaceable(Class<?> type) {
		if (HANDLERS.contains(type) || HANDLERS
			.contains(ClassUtils.getMethod(type, "handleRequest", HttpServletRequest.class, HttpServletResponse.class)
				.getDeclaringClass())) {
			return true;
		}
		logger.warn(("%s overrides handleRequest, so its WebSockets stay open when their session ends. "
				+ "Use a HandshakeInterceptor instead, or close them when Sessions.isLive returns false.")
			.formatted(type.getName()));
		return false;
	}

	@Override
	public @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws ServletException, IOException {
		this.credentials.read(request)
			.map((credential) -> watched(handler, credential))
			.orElse((HttpRequestHandler) handler)
			.handleRequest(request, response);
		return null;
	}

	private HttpRequestHandler watched(Object handler, Credential credential) {
		if (handler instanceof SockJsHttpRequestHandler sockJs) {
			return new SockJsHttpRequestHandler(sockJs.getSockJsService(),
					new WatchedWebSocketHandler(sockJs.getWebSocketHandler(), credential, this.monitor));
		}
		WebSocketHttpRequestHandler original = (WebSocketHttpRequestHandler) handler;
		WebSocketHttpRequestHandler copy = new WebSocketHttpRequestHandler(
				new WatchedWebSocketHandler(original.getWebSocketHandler(), credential, this.monitor),
				original.getHandshakeHandler()) {

			/** The original has added its decorators already. */
			@Override
			protected WebSocketHandler decorate(WebSocketHandler decorated) {
				return decorated;
			}

		};
		copy.setHandshakeInterceptors(original.getHandshakeInterceptors());
		return copy;
	}

}
