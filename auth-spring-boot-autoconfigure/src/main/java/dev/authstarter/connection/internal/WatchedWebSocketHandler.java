package dev.authstarter.connection.internal;

import org.jspecify.annotations.Nullable;

import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.WebSocketMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.handler.WebSocketHandlerDecorator;

/**
 * The application's handler, for the one connection that a request with a session opens.
 */
final class WatchedWebSocketHandler extends WebSocketHandlerDecorator {

	private static final CloseStatus ENDED = CloseStatus.POLICY_VIOLATION.withReason("The session has ended");

	private static final CloseStatus UNVERIFIED = CloseStatus.SERVICE_OVERLOAD
		.withReason("The session could not be checked");

	private final Credential credential;

	private final ConnectionMonitor monitor;

	/** Null unless the application's handler has been told of the connection. */
	private volatile @Nullable OpenConnection established;

	WatchedWebSocketHandler(WebSocketHandler delegate, Credential credential, ConnectionMonitor monitor) {
		super(delegate);
		this.credential = credential;
		this.monitor = monitor;
	}

	@Override
	public void afterConnectionEstablished(WebSocketSession session) throws Exception {
		OpenConnection connection = new OpenConnection(this.credential,
				(reason) -> session.close((reason == CloseReason.SESSION_ENDED) ? ENDED : UNVERIFIED));
		this.monitor.watch(connection);
		if (connection.isOpen()) {
			this.established = connection;
			super.afterConnectionEstablished(session);
		}
	}

	/** A client can delay the close by not reading, and go on sending meanwhile. */
	@Override
	public void handleMessage(WebSocketSession session, WebSocketMessage<?> message) throws Exception {
		OpenConnection connection = this.established;
		if (connection != null && connection.isOpen()) {
			super.handleMessage(session, message);
		}
	}

	@Override
	public void afterConnectionClosed(WebSocketSession session, CloseStatus status) throws Exception {
		OpenConnection connection = this.established;
		if (connection != null) {
			this.monitor.forget(connection);
			super.afterConnectionClosed(session, status);
		}
	}

}
