package dev.authstarter.signin.internal.flow;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;

/**
 * Makes a request that sends or spends something idempotent. On a double click, a browser
 * discards the first response with its cookies, so the first request claims the work and
 * the duplicate gets a copy of its response.
 */
public final class DuplicateSubmitGuard {

	/**
	 * A random value in each built-in form, which distinguishes a duplicate from a submit
	 * of the next page.
	 */
	static final String FORM_FIELD = "auth_form";

	/** Without that field, only a request within this time counts as a duplicate. */
	private static final Duration DOUBLE_CLICK = Duration.ofSeconds(3);

	private final IdempotencyStore idempotency;

	private final RouteRequest routeRequest;

	private final FlowCookies.Jar jar;

	private IdempotencyStore.@Nullable Slot slot;

	private @Nullable InitialState initialState;

	private boolean hadEffect;

	private boolean finished;

	public DuplicateSubmitGuard(IdempotencyStore idempotency, RouteRequest routeRequest, FlowCookies.Jar jar) {
		this.idempotency = idempotency;
		this.routeRequest = routeRequest;
		this.jar = jar;
	}

	/**
	 * The response to the original request, if this one is its duplicate. Nothing is
	 * claimed before this is called.
	 * @param scope distinguishes this browser's request from another's with the same
	 * fields
	 */
	public Optional<Reply> findPreviousReply(String scope) {
		HttpServletRequest request = this.routeRequest.request();
		Map<String, String> fields = new TreeMap<>(Requests.fields(request));
		fields.remove(FlowParameters.REPOSTED);
		this.slot = this.idempotency.slot(Json.write(List.of(Requests.path(request), scope, fields)));
		return this.slot.await(CachedResponse.class).flatMap(this::replay);
	}

	private Optional<Reply> replay(CachedResponse cached) {
		if (continuesAtALaterStep(cached)) {
			return Optional.empty();
		}
		if (wasLostByThisBrowser(cached)) {
			cached.cookies()
				.forEach((cookie) -> this.routeRequest.response().addHeader(HttpHeaders.SET_COOKIE, cookie));
		}
		else if (!wasGivenToThisBrowser(cached)) {
			return Optional.empty();
		}
		return Optional.of(cached.reply().toReply());
	}

	/** A script sends identical fields at each step that only asks it to continue. */
	private boolean continuesAtALaterStep(CachedResponse cached) {
		HttpServletRequest request = this.routeRequest.request();
		return !hasFormId() && !isQuick(cached) && "continue".equals(request.getParameter("action"))
				&& this.jar.named(cached.before().flow())
					.filter((held) -> held.sequence() != cached.before().sequence())
					.isPresent();
	}

	private boolean wasLostByThisBrowser(CachedResponse cached) {
		InitialState first = cached.before();
		Optional<FlowState> held = this.jar.named(first.flow());
		if (held.isPresent()) {
			return cached.finished() || held.get().sequence() == first.sequence();
		}
		if (this.routeRequest.foreign()) {
			return false;
		}
		if (!first.held()) {
			// A link was confirmed in a browser that never had the flow's cookie.
			return cached.finished() && hasFormId();
		}
		// The form began the flow, so the flow holds nothing but the form's own fields.
		return first.sequence() == 0 && !cached.finished() && isQuick(cached)
				&& Objects.equals(first.session(), sessionId());
	}

	private boolean wasGivenToThisBrowser(CachedResponse cached) {
		if (!cached.finished()) {
			return this.jar.named(cached.before().flow()).isPresent() && (hasFormId() || isQuick(cached));
		}
		return Stream.of(Objects.requireNonNullElse(this.routeRequest.request().getCookies(), new Cookie[0]))
			.filter((cookie) -> StringUtils.hasLength(cookie.getValue()))
			.anyMatch((cookie) -> cached.cookies()
				.stream()
				.anyMatch((set) -> Bytes.constantTimeEquals(set.substring(0, set.indexOf(';')),
						cookie.getName() + "=" + cookie.getValue())));
	}

	private boolean hasFormId() {
		return Requests.isPost(this.routeRequest.request())
				&& Requests.field(this.routeRequest.request(), FORM_FIELD).isPresent();
	}

	private boolean isQuick(CachedResponse cached) {
		return Requests.isUserActivated(this.routeRequest.request())
				&& this.idempotency.now() - cached.at() < DOUBLE_CLICK.toMillis();
	}

	private @Nullable String sessionId() {
		return RequestSession.of(this.routeRequest.request())
			.map(RequestSession::session)
			.map(VerifiedSession::id)
			.orElse(null);
	}

	/** Records the flow's state at the start of the request. */
	public void recordFlow(FlowState flow, boolean held) {
		this.initialState = new InitialState(flow.id(), flow.sequence(), held, sessionId());
	}

	void claim() {
		reserve();
		this.hadEffect = true;
	}

	/** Makes duplicates wait, but stores no response unless {@link #claim()} follows. */
	public void reserve() {
		if (this.slot != null && !this.slot.isClaimed() && !this.slot.claim()) {
			throw new ConcurrentDuplicateException();
		}
	}

	public void finish() {
		claim();
		this.finished = true;
	}

	public boolean hadEffect() {
		return this.hadEffect;
	}

	/** Called on a refusal, which may only mean that a duplicate has spent the code. */
	public void restartIfDuplicate() {
		if (this.slot != null && !this.slot.isClaimed() && this.slot.hasChanged()) {
			FailedAttempt.clear(this.routeRequest.request());
			throw new ConcurrentDuplicateException();
		}
	}

	/** Stores the response for duplicates, unless it is a transient error. */
	public void end(@Nullable Reply reply) {
		if (this.slot == null || !this.slot.isClaimed()) {
			return;
		}
		InitialState first = Objects.requireNonNull(this.initialState);
		boolean retryable = reply instanceof Reply.View view && (view.status() >= 500 || view.status() == 429);
		this.slot.release(Optional.ofNullable((this.hadEffect && !retryable) ? reply : null)
			.flatMap(StoredReply::of)
			.map((kept) -> new CachedResponse(first, this.idempotency.now(), this.finished, kept,
					List.copyOf(this.routeRequest.response().getHeaders(HttpHeaders.SET_COOKIE))))
			.orElse(null));
	}

	/**
	 * A duplicate claimed the work first. The request restarts and gets that one's
	 * response.
	 */
	public static final class ConcurrentDuplicateException extends RuntimeException {

		private ConcurrentDuplicateException() {
			super(null, null, false, false);
		}

	}

	private record InitialState(String flow, long sequence, boolean held, @Nullable String session) {
	}

	private record CachedResponse(InitialState before, long at, boolean finished, StoredReply reply,
			List<String> cookies) {

		@Override
		public String toString() {
			return "CachedResponse[hidden]";
		}

	}

}
