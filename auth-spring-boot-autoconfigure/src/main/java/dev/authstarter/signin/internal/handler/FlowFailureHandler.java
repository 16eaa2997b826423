package dev.authstarter.signin.internal.handler;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.authstarter.internal.Events;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.RequestObservations;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionTooLargeException;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInFailedEvent;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.FailureReference;
import dev.authstarter.signin.internal.ProviderRequiredException;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.SignInListeners;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.Reauthentication;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationEventPublisher;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.firewall.RequestRejectedException;

/**
 * Turns an exception in a flow into one log line, one event, and an error page or OAuth
 * error.
 */
public final class FlowFailureHandler {

	private static final Log logger = LogFactory.getLog(FlowFailureHandler.class);

	/** The errors that Back or a duplicate submit causes after the flow has ended. */
	private static final Set<String> ALREADY_ENDED = Set.of(ErrorCodes.FLOW_MISSING, ErrorCodes.STATE_MISMATCH,
			ErrorCodes.INVALID_LINK);

	private static final int MAX_REFERENCED_CAUSE = 1000;

	private final Site site;

	private final RedirectTargets redirects;

	private final Supplier<ClientFlowHandler> clients;

	private final Events events;

	private final SignInListeners listeners;

	public FlowFailureHandler(Site site, RedirectTargets redirects, Supplier<ClientFlowHandler> clients,
			ApplicationEventPublisher events, SignInListeners listeners) {
		this.site = site;
		this.redirects = redirects;
		this.clients = clients;
		this.events = new Events(events);
		this.listeners = listeners;
	}

	/**
	 * @param state the flow, only if this browser holds it
	 */
	Reply reply(RuntimeException failure, @Nullable String provider, @Nullable FlowState state, FlowCookies.Jar jar,
			HttpServletRequest request) {
		if (state == null && failure instanceof SignInException refusal && ALREADY_ENDED.contains(refusal.code())
				&& isDone(provider, jar, request)) {
			return new Reply.Redirect(this.redirects.resolveOrDefault(request.getParameter(RedirectTargets.PARAMETER)));
		}
		Reply.View page = page(failure, provider, request);
		String code = String.valueOf(page.model().get("error"));
		if (provider != null) {
			if (failure instanceof SignInException && failure.getCause() instanceof AuthenticationException cause) {
				new FailedAttempt(cause).saveTo(request);
			}
			publish(provider, code, state, request);
			page = page.with("provider", provider);
		}
		if (failure instanceof ProviderRequiredException required
				&& ((state != null) ? !state.linking() : !FlowState.isForClient(request))) {
			return page.with("retry", urlOf(required, state, jar, request));
		}
		if (state == null) {
			return withoutFlow(page, provider, jar, request);
		}
		if (ErrorCodes.isTransient(code) && (state.linking() || jar.named(state.id()).isPresent())) {
			return page.with("retry", resume(state, jar));
		}
		if (state.reauthentication() != null && (state.client() == null || code.equals(ErrorCodes.ANOTHER_ACCOUNT))) {
			// A retry must not turn into a sign-in that accepts any account.
			jar.save(state.choosing(null));
			return Reauthentication.withCancelAndSwitchLinks(page, this.site, state)
				.with("retry", Reauthentication.url(this.site, state, null));
		}
		jar.remove(state);
		if (state.client() != null) {
			return this.clients.get().onError(state.client(), code, description(page, code));
		}
		if (state.linking()) {
			// On the sign-in page, the method that was to be linked would create a second
			// account.
			return page.with("retry", this.redirects.resolveOrDefault(state.request().redirectTo()));
		}
		String retry = Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER, state.request().redirectTo());
		return page.with("retry", Urls.withQuery(retry, state.request().parameters()));
	}

	/** What an OAuth client is told besides the error code. */
	private static @Nullable String description(Reply.View page, String code) {
		Object reference = page.model().get("reference");
		return (String) page.model()
			.getOrDefault("reason", (reference != null) ? "%s (reference %s)".formatted(code, reference) : null);
	}

	/** Keeps the flow, so that the sign-in still ends at its client or target. */
	private String urlOf(ProviderRequiredException required, @Nullable FlowState state, FlowCookies.Jar jar,
			HttpServletRequest request) {
		String url = Urls.withQuery(this.site.route("/" + required.provider() + "/authorize"), "login_hint",
				required.loginHint());
		if (state == null) {
			return Urls.withQuery(url, RedirectTargets.PARAMETER, this.redirects.requested(request).orElse(null));
		}
		jar.save(state.choosing(null));
		return Urls.withQuery(url, "flow", state.id());
	}

	/**
	 * Whether a failure before the flow was activated still belongs to the flow that the
	 * request names.
	 */
	static boolean concernsFlow(RuntimeException failure) {
		return failure instanceof StoreUnavailableException || (failure instanceof SignInException refusal
				&& (ErrorCodes.isTransient(refusal.code()) || refusal.code().equals(ErrorCodes.FLOW_EXPIRED)));
	}

	/**
	 * A signed-in user who has begun no new flow with this provider needs no error page.
	 */
	private static boolean isDone(@Nullable String provider, FlowCookies.Jar jar, HttpServletRequest request) {
		return Requests.isNavigation(request)
				&& !FlowState.isForClient(
						request)
				&& RequestSession.of(request)
					.filter((found) -> !found.bearer())
					.map(RequestSession::session)
					.filter((session) -> request.getParameter("flow") != null || jar
						.newest((flow) -> Objects.equals(provider, flow.provider()) && !jar.isExpired(flow)
								&& (flow.client() != null || session.id().equals(flow.sessionId())))
						.isEmpty())
					.isPresent();
	}

	private Reply withoutFlow(Reply.View page, @Nullable String provider, FlowCookies.Jar jar,
			HttpServletRequest request) {
		boolean forClient = FlowState.isForClient(request);
		// After an expired link, the browser may still have its flow and so its redirect
		// target.
		Optional<FlowState> left = jar.newest((flow) -> Objects.equals(provider, flow.provider())
				&& !jar.isExpired(flow) && (flow.client() != null) == forClient
				&& ErrorCodes.INVALID_LINK.equals(page.model().get("error")));
		if (left.filter((flow) -> forClient || flow.linking() || flow.reauthentication() != null).isPresent()) {
			return page.with("retry", resume(left.get(), jar));
		}
		if (forClient) {
			return page.with("beginAtClient", true);
		}
		return page.with("retry",
				Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER,
						left.map((flow) -> flow.request().redirectTo())
							.or(() -> this.redirects.requested(request))
							.orElse(null)));
	}

	/**
	 * The retry URL. A linking flow skips the chooser, where it would become a plain
	 * sign-in.
	 */
	private String resume(FlowState state, FlowCookies.Jar jar) {
		if (state.linking() && jar.named(state.id()).isEmpty()) {
			jar.save(state);
		}
		return state.stepUrl(this.site)
			.orElseGet(() -> Urls.withQuery(
					state.linking() ? this.site.route("/" + state.provider() + "/authorize") : this.site.signInUrl(),
					"flow", state.id()));
	}

	/** For an error that a provider or step shows on its own page. */
	void publishFailure(String provider, String code, @Nullable FlowState state, HttpServletRequest request) {
		RequestObservations.recordIfServerError(request, ErrorCodes.status(code),
				new SignInException(code, "The sign-in failed with the error " + code));
		publish(provider, code, state, request);
	}

	private void publish(String provider, String code, @Nullable FlowState state, HttpServletRequest request) {
		this.events.publish(new Failed(provider, code));
		this.listeners.failed(provider, code,
				(state != null) ? state.clientParameter(ClientFlowHandler.CLIENT_ID) : null, request);
	}

	/** As {@link #pageWithReference}, and records a server error. */
	public static Reply.View page(RuntimeException failure, @Nullable String provider, HttpServletRequest request) {
		Reply.View page = pageWithReference(failure, provider, request);
		RequestObservations.recordIfServerError(request, page.status(), failure);
		return page;
	}

	/** Logs an exception at the level that fits it, and returns its error page. */
	public static Reply.View page(RuntimeException failure, @Nullable String provider) {
		return log(failure, describe(provider), LogText::of);
	}

	/** The log line has the whole cause, since somebody will look it up. */
	public static Reply.View pageWithReference(RuntimeException failure, @Nullable String provider,
			HttpServletRequest request) {
		return FailureReference.of(request)
			.map((reference) -> log(failure, describe(provider) + " with reference " + reference,
					(cause) -> LogText.of(cause, MAX_REFERENCED_CAUSE))
				.with("reference", reference))
			.orElseGet(() -> page(failure, provider));
	}

	private static String describe(@Nullable String provider) {
		return (provider != null) ? "Sign-in with '" + provider + "' failed" : "An authentication request failed";
	}

	private static Reply.View log(RuntimeException failure, String what, Function<@Nullable String, String> cause) {
		if (failure instanceof SignInException refusal) {
			String line = "%s (%s): %s".formatted(what, LogText.of(refusal.code()), cause.apply(refusal.getMessage()));
			if (ErrorCodes.status(refusal.code()) >= 500) {
				logger.warn(line);
			}
			else {
				logger.info(line);
			}
			return (refusal instanceof ProviderRequiredException) ? Reply.error(refusal.code())
					: Reply.page("error").error(refusal);
		}
		if (failure instanceof RequestRejectedException) {
			// Its message quotes the header or parameter.
			logger.info(what + ": Spring Security's firewall rejected a header or parameter");
			return Reply.error(ErrorCodes.INVALID_REQUEST);
		}
		if (failure instanceof StoreUnavailableException) {
			logger.warn(what + ": " + LogText.of(failure.getMessage()));
			return Reply.error(ErrorCodes.UNAVAILABLE).with("retryAfter", 5L);
		}
		if (failure instanceof SessionTooLargeException large) {
			logger.error(what + ": " + large.getMessage());
			return Reply.error(ErrorCodes.SESSION_TOO_LARGE)
				.with("errorArguments", List.of("" + large.size(), "" + large.limit()));
		}
		logger.error(what, failure);
		return Reply.error(ErrorCodes.SERVER_ERROR);
	}

	private record Failed(String provider, String error) implements SignInFailedEvent {
	}

}
