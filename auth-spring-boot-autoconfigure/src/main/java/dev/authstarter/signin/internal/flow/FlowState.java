package dev.authstarter.signin.internal.flow;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.Nulls;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * What a flow's sealed cookie holds, as one flat JSON object.
 *
 * @param savedAt epoch milliseconds of the last step
 * @param sequence orders this browser's flows, which a clock cannot do within one tick
 * @param sessionId the browser's session when the flow began, since a callback from
 * another site may come without its cookie
 * @param linking whether that session asked to add a sign-in method
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
public record FlowState(String id, @JsonSetter(nulls = Nulls.AS_EMPTY) long savedAt,
		@JsonSetter(nulls = Nulls.AS_EMPTY) long sequence, @Nullable String sessionId,
		@JsonSetter(nulls = Nulls.AS_EMPTY) boolean linking, @JsonUnwrapped FlowRequest request,
		@JsonUnwrapped ProviderState providerState) {

	/**
	 * Prefixes the id, {@code state} and link token of a client's flow, so that a browser
	 * without the flow's cookie is sent back to the client and not to the issuer's own
	 * sign-in. No random value has a dot.
	 */
	private static final String CLIENT_PREFIX = "app.";

	/** SAML's name for {@code state}. */
	public static final String RELAY_STATE = "RelayState";

	private static final String STEP_ROUTE = "#gate";

	/**
	 * A new flow.
	 * @param client the OAuth client's request, if it is for one
	 */
	public static FlowState create(@Nullable Map<String, String> client) {
		return new FlowState(((client != null) ? CLIENT_PREFIX : "") + Bytes.randomText(12), 0, 0, null, false,
				new FlowRequest(null, null, Map.of(), client), ProviderState.of(null));
	}

	public static boolean isForClient(HttpServletRequest request) {
		return Stream.of("flow", "state", RELAY_STATE, "token")
			.flatMap((name) -> Requests.field(request, name).stream())
			.anyMatch((value) -> value.startsWith(CLIENT_PREFIX));
	}

	String withClientPrefix(String random) {
		return (client() != null) ? CLIENT_PREFIX + random : random;
	}

	public @Nullable Map<String, String> client() {
		return this.request.client();
	}

	/** A value of the client's authorization request; see {@link ClientFlowHandler}. */
	public @Nullable String clientParameter(String name) {
		Map<String, String> client = client();
		return (client != null) ? client.get(name) : null;
	}

	/**
	 * The shortest {@code max_age} that the client or the URL asked for; zero for
	 * {@code prompt=login}.
	 */
	Optional<Duration> maxAge() {
		Map<String, String> parameters = this.request.parameters();
		if (List.of(parameters.getOrDefault("prompt", "").split(" ", -1)).contains("login")
				|| clientParameter(ClientFlowHandler.FORCE_LOGIN) != null) {
			return Optional.of(Duration.ZERO);
		}
		return Stream.of(clientParameter(ClientFlowHandler.MAX_AGE), parameters.get("max_age"))
			.filter((seconds) -> seconds != null && seconds.matches("\\d{1,18}"))
			.map(Long::valueOf)
			.min(Comparator.naturalOrder())
			.map(Duration::ofSeconds);
	}

	public void chooseLanguage(HttpServletRequest request) {
		RouteRequest.applyUiLocales(this.request.parameters().get("ui_locales"), request);
		RouteRequest.applyLanguage(clientParameter(ClientFlowHandler.LANGUAGE), request);
	}

	public @Nullable Reauthentication reauthentication() {
		return this.request.reauthentication();
	}

	/**
	 * Whether a client has named the account, by an ID token or by one of its sessions.
	 */
	public boolean namesAccount() {
		return clientParameter(ClientFlowHandler.SUBJECT) != null
				|| (client() != null && this.request.parameters().containsKey(Reauthentication.SESSION_PARAMETER));
	}

	/** The reason why a client's flow must re-authenticate one account, if it must. */
	public Optional<String> clientReauthenticationReason() {
		// The person has chosen "Use another account".
		if (this.request.parameters().getOrDefault("prompt", "").contains("select_account")) {
			return Optional.empty();
		}
		boolean stepUp = namesAccount() && (clientParameter(ClientFlowHandler.FORCE_LOGIN) != null
				|| clientParameter(ClientFlowHandler.MAX_AGE) != null);
		return Optional.ofNullable(clientParameter(ClientFlowHandler.REAUTHENTICATE))
			.or(() -> stepUp ? Optional.of(Reauthentication.STEP_UP) : Optional.empty());
	}

	/** For templates: {@code sign-in}, {@code linking} or {@code reauthentication}. */
	public String purpose() {
		if (this.linking) {
			return "linking";
		}
		return (reauthentication() != null) ? "reauthentication" : "sign-in";
	}

	public @Nullable String provider() {
		return this.providerState.provider();
	}

	public FlowState with(FlowRequest changed) {
		return new FlowState(this.id, this.savedAt, this.sequence, this.sessionId, this.linking, changed,
				this.providerState);
	}

	public FlowState with(ProviderState changed) {
		return new FlowState(this.id, this.savedAt, this.sequence, this.sessionId, this.linking, this.request, changed);
	}

	FlowState saved(long at, long position) {
		return new FlowState(this.id, at, position, this.sessionId, this.linking, this.request, this.providerState);
	}

	public FlowState startedBy(@Nullable String session, boolean toLink) {
		return new FlowState(this.id, this.savedAt, this.sequence, session, toLink, this.request, this.providerState);
	}

	/**
	 * Switches to a provider, or to the chooser for null, and drops the previous
	 * provider's state.
	 */
	public FlowState choosing(@Nullable String name) {
		return Objects.equals(name, provider()) ? with(this.providerState.interrupting(null))
				: startedBy(this.sessionId, false).with(ProviderState.of(name));
	}

	/**
	 * As {@link #choosing}, for a page that the user may have reached with the Back
	 * button. A provider that waits for its callback can still receive it.
	 */
	public FlowState returningTo(@Nullable String name) {
		if (Objects.equals(name, provider())) {
			return this;
		}
		ProviderState left = (this.providerState.awaitsCallback() && !this.linking) ? this.providerState
				: this.providerState.interrupted();
		return choosing(name).with(ProviderState.of(name).interrupting(left));
	}

	/** This flow, and the same at the provider that it has interrupted, if any. */
	public Stream<FlowState> withInterrupted() {
		return Stream.concat(Stream.of(this), Stream.ofNullable(this.providerState.interrupted()).map(this::with));
	}

	/**
	 * This flow, waiting at the sign-in step with that route. A browser that did not
	 * begin it gets a new flow.
	 */
	FlowState waitingAt(String route, boolean sameBrowser) {
		return (sameBrowser ? startedBy(this.sessionId, false) : create(client()).with(this.request))
			.with(ProviderState.of(route.substring(1)).with(STEP_ROUTE, route));
	}

	/**
	 * Present while the flow waits at a sign-in step. Earlier pages then redirect there.
	 */
	public Optional<String> stepUrl(Site site) {
		return Optional.ofNullable(this.providerState.values().get(STEP_ROUTE))
			.map((route) -> Urls.withQuery(site.route(route), "flow", this.id));
	}

	@Override
	public String toString() {
		return "FlowState[" + this.id + "]";
	}

}
