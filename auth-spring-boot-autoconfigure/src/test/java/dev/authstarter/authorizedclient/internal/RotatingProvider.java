package dev.authstarter.authorizedclient.internal;

import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.MockHttpServer.Request;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.provider.oauth2.MockOAuth2Server;

/** A stand-in provider that numbers its tokens, and accepts each refresh token once. */
final class RotatingProvider {

	final List<Request> refreshes = new CopyOnWriteArrayList<>();

	final MockOAuth2Server site;

	volatile String account = "u1";

	/** Changes each token response. */
	volatile Consumer<Map<String, Object>> customizer = (response) -> {
	};

	/** Runs once, during the next refresh. */
	volatile Runnable duringRefresh;

	/** Answers refreshes instead, if it is set. */
	volatile Function<Request, Response> refreshFailure;

	private final AtomicInteger issued = new AtomicInteger();

	private final Set<String> valid = ConcurrentHashMap.newKeySet();

	RotatingProvider(MockHttpServer server, String name, Clock clock) {
		this.site = new MockOAuth2Server(server, name, clock);
		this.site.on("/token", this::token);
		this.site.on("/me", (request) -> Response.json(Map.of("id", this.account)));
	}

	void omit(String... fields) {
		this.customizer = (response) -> response.keySet().removeAll(List.of(fields));
	}

	private Response token(Request request) {
		String refreshToken = request.form().get("refresh_token");
		if (refreshToken != null) {
			this.refreshes.add(request);
			Runnable action = this.duringRefresh;
			this.duringRefresh = null;
			if (action != null) {
				action.run();
			}
			if (this.refreshFailure != null) {
				return this.refreshFailure.apply(request);
			}
			if (!this.valid.contains(refreshToken)) {
				return Response.json(400, "{'error':'invalid_grant'}");
			}
		}
		int number = this.issued.incrementAndGet();
		Map<String, Object> response = new HashMap<>(
				Map.of("access_token", "access-" + number, "refresh_token", "refresh-" + number, "expires_in", 3600));
		this.customizer.accept(response);
		if (response.get("refresh_token") instanceof String next) {
			this.valid.remove(String.valueOf(refreshToken));
			this.valid.add(next);
		}
		return Response.json(response);
	}

}
