package dev.authstarter.signin.internal.flow;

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
	 * Starts the id, {@code state} and link of a client's flow, so that a browser without
	 * the flow's cookie is not invited to sign in to the issuer itself. No random text
	 * has a dot.
	 */
	private static final String CLIENTS_MARK = "app.";

	private static final String GATE = "#gate";

	/**
	 * A new flow.
	 * @param client the OAuth client's request, if it is for one
	 */
	public static FlowState create(@Nullable Map<String, String> client) {
		return new FlowState(((client != null) ? CLIENTS_MARK : "") + Bytes.randomText(12), 0, 0, null, false,
				new FlowRequest(null, null, Map.of(), client), ProviderState.of(null));
	}

	public static boolean isForClient(HttpServletRequest request) {
		return Stream.of("flow", "state", "token")
			.flatMap((name) -> Requests.field(request, name).stream())
			.anyMatch((value) -> value.startsWith(CLIENTS_MARK));
	}

	String withClientPrefix(String random) {
		return (client() != null) ? CLIENTS_MARK + random : random;
	}

	public @Nullable Map<String, String> client() {
		return this.request.client();
	}

	/**
	 * One of the values that {@link ClientFlowHandler} names, if the flow is a client's.
	 */
	public @Nullable String clientParameter(String name) {
		Map<String, String> client = client();
		return (client != null) ? client.get(name) : null;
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

	/** Why a client's flow needs a new sign-in to one account, if it does. */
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
	 * The visitor chose this provider, or null for the chooser, so nothing that another
	 * one decided may carry over.
	 */
	public FlowState choosing(@Nullable String name) {
		return Objects.equals(name, provider()) ? this : startedBy(this.sessionId, false).with(ProviderState.of(name));
	}

	/**
	 * This flow in the hands of the gate at that route. A browser that did not begin it
	 * gets a copy of its own.
	 */
	FlowState waitingAt(String route, boolean sameBrowser) {
		return (sameBrowser ? startedBy(this.sessionId, false) : create(client()).with(this.request))
			.with(ProviderState.of(route.substring(1)).with(GATE, route));
	}

	/**
	 * Present while it waits at a gate. Going Back then leads there, and undoes nothing.
	 */
	public Optional<String> stepUrl(Site site) {
		return Optional.ofNullable(this.providerState.values().get(GATE))
			.map((route) -> Urls.withQuery(site.route(route), "flow", this.id));
	}

	@Override
	public String toString() {
		return "FlowState[" + this.id + "]";
	}

}
