package dev.authstarter.signin.internal.flow;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;

/** {@link DuplicateSubmitGuard} for a form that belongs to a session and to no flow. */
public final class SessionSubmitGuard {

	private final IdempotencyStore idempotency;

	public SessionSubmitGuard(IdempotencyStore idempotency) {
		this.idempotency = idempotency;
	}

	/**
	 * Runs the action. A duplicate submit of a built-in form gets the first response
	 * instead.
	 */
	public Reply once(String sessionId, RouteRequest routeRequest, Supplier<Reply> action) {
		HttpServletRequest request = routeRequest.request();
		if (Requests.field(request, DuplicateSubmitGuard.FORM_FIELD).isEmpty()) {
			return action.get();
		}
		IdempotencyStore.Slot slot = slot(sessionId, request);
		Optional<CachedResponse> earlier = slot.await(CachedResponse.class);
		if (earlier.isEmpty() && !slot.claim()) {
			earlier = slot.await(CachedResponse.class);
		}
		return earlier.map((first) -> replay(first, routeRequest)).orElseGet(() -> run(slot, routeRequest, action));
	}

	/**
	 * As {@link #once}, for an action that is harmless to repeat and must work while the
	 * store is full.
	 */
	public Reply onceIfPossible(String sessionId, RouteRequest routeRequest, Supplier<Reply> action) {
		AtomicBoolean begun = new AtomicBoolean();
		try {
			return once(sessionId, routeRequest, () -> {
				begun.set(true);
				return action.get();
			});
		}
		catch (StoreUnavailableException ex) {
			if (begun.get()) {
				throw ex;
			}
			return action.get();
		}
	}

	/**
	 * The response to the original request, for a duplicate whose session has ended
	 * since.
	 */
	public Optional<Reply> findPreviousReply(String sessionId, RouteRequest routeRequest) {
		return Requests.field(routeRequest.request(), DuplicateSubmitGuard.FORM_FIELD)
			.flatMap((form) -> slot(sessionId, routeRequest.request()).await(CachedResponse.class))
			.map((first) -> replay(first, routeRequest));
	}

	private IdempotencyStore.Slot slot(String sessionId, HttpServletRequest request) {
		return this.idempotency
			.slot(Json.write(List.of(Requests.path(request), sessionId, new TreeMap<>(Requests.fields(request)))));
	}

	private static Reply replay(CachedResponse first, RouteRequest routeRequest) {
		first.cookies().forEach((cookie) -> routeRequest.response().addHeader(HttpHeaders.SET_COOKIE, cookie));
		return first.reply().toReply();
	}

	private static Reply run(IdempotencyStore.Slot slot, RouteRequest routeRequest, Supplier<Reply> action) {
		Reply reply = null;
		try {
			reply = action.get();
			return reply;
		}
		finally {
			if (slot.isClaimed()) {
				slot.release(Optional.ofNullable(reply)
					.flatMap(StoredReply::of)
					.map((kept) -> new CachedResponse(kept,
							List.copyOf(routeRequest.response().getHeaders(HttpHeaders.SET_COOKIE))))
					.orElse(null));
			}
		}
	}

	private record CachedResponse(StoredReply reply, List<String> cookies) {
	}

}
