package dev.authstarter.connection.internal;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;
import org.springframework.web.socket.server.HandshakeInterceptor;

/** An application's sockets and streams, none of which knows about the starter. */
@RestController
@EnableWebSocket
class StreamingEndpoints extends TextWebSocketHandler implements WebSocketConfigurer, HandshakeInterceptor {

	final BlockingQueue<WebSocketSession> sockets = new LinkedBlockingQueue<>();

	final BlockingQueue<ResponseBodyEmitter> emitters = new LinkedBlockingQueue<>();

	final BlockingQueue<DeferredResult<String>> polls = new LinkedBlockingQueue<>();

	/** The paths of streams that the application has seen end. */
	final BlockingQueue<String> completed = new LinkedBlockingQueue<>();

	final List<String> received = new CopyOnWriteArrayList<>();

	volatile Runnable duringHandshake = () -> {
	};

	void reset() {
		Stream.of(this.sockets, this.emitters, this.polls, this.completed, this.received).forEach(Collection::clear);
		this.duringHandshake = () -> {
		};
	}

	@Override
	public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
		registry.addHandler(this, "/socket", "/public/socket").addInterceptors(this);
		registry.addHandler(this, "/sockjs").withSockJS();
	}

	@Override
	public boolean beforeHandshake(ServerHttpRequest request, ServerHttpResponse response, WebSocketHandler handler,
			Map<String, Object> attributes) {
		this.duringHandshake.run();
		return request.getURI().getQuery() == null;
	}

	@Override
	public void afterHandshake(ServerHttpRequest request, ServerHttpResponse response, WebSocketHandler handler,
			Exception failure) {
	}

	@Override
	public void afterConnectionEstablished(WebSocketSession session) throws IOException {
		session.sendMessage(new TextMessage("hello"));
		this.sockets.add(session);
	}

	@Override
	protected void handleTextMessage(WebSocketSession session, TextMessage message) throws IOException {
		this.received.add(message.getPayload());
		session.sendMessage(message);
	}

	@GetMapping({ "/events", "/public/events" })
	SseEmitter events(HttpServletRequest request) throws IOException {
		return greet(new SseEmitter(0L), request);
	}

	@GetMapping("/entity")
	ResponseEntity<SseEmitter> entity(HttpServletRequest request) throws IOException {
		return ResponseEntity.ok(events(request));
	}

	@GetMapping("/later")
	CompletableFuture<SseEmitter> later(HttpServletRequest request) throws IOException {
		return CompletableFuture.completedFuture(events(request));
	}

	@GetMapping("/lines")
	ResponseBodyEmitter lines(HttpServletRequest request) throws IOException {
		return greet(new ResponseBodyEmitter(0L), request);
	}

	@GetMapping("/download")
	ResponseEntity<ResponseBodyEmitter> download(HttpServletRequest request) throws IOException {
		return ResponseEntity.ok().header("Content-Disposition", "attachment; filename=a.csv").body(lines(request));
	}

	@GetMapping("/poll")
	DeferredResult<String> poll() {
		DeferredResult<String> result = new DeferredResult<>();
		this.polls.add(result);
		return result;
	}

	private <T extends ResponseBodyEmitter> T greet(T emitter, HttpServletRequest request) throws IOException {
		String path = request.getRequestURI();
		emitter.onCompletion(() -> this.completed.add(path));
		emitter.send("hello\n");
		this.emitters.add(emitter);
		return emitter;
	}

	@Bean
	RouterFunction<ServerResponse> functionalStreams() {
		return RouterFunctions.route().GET("/functional", (request) -> ServerResponse.sse((sse) -> {
			sse.onComplete(() -> this.completed.add("/functional"));
			send(sse);
		})).GET("/busy", (request) -> ServerResponse.sse((sse) -> {
			boolean open = true;
			while (open) {
				open = send(sse);
			}
			this.completed.add("/busy");
		})).build();
	}

	private static boolean send(ServerResponse.SseBuilder sse) {
		try {
			sse.send("hello");
			return true;
		}
		catch (IOException ex) {
			return false;
		}
	}

}
