package dev.authstarter.signin.internal.flow;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.util.Assert;

/** A flow during one request. */
public final class ActiveFlow implements Flow {

	public static final String SAVED = "saved flow";

	private final RouteRequest routeRequest;

	private boolean sameBrowser;

	private boolean readOnly;

	private final DuplicateSubmitGuard submitGuard;

	private final Site site;

	private final Sealer sealer;

	private final FlowRateLimiter rateLimiter;

	private FlowState state;

	/** Includes this request's parameters that are too large for the cookie. */
	private Map<String, String> parameters;

	public ActiveFlow(FlowState state, RouteRequest routeRequest, boolean sameBrowser, DuplicateSubmitGuard submitGuard,
			FlowServices services) {
		this.state = state;
		this.parameters = state.request().parameters();
		this.routeRequest = routeRequest;
		this.sameBrowser = sameBrowser;
		this.submitGuard = submitGuard;
		this.site = services.site();
		this.sealer = services.sealer();
		this.rateLimiter = new FlowRateLimiter(this, services.limits(), services.beforeSend());
		state.chooseLanguage(routeRequest.request());
	}

	public void change(UnaryOperator<FlowState> change) {
		this.state = change.apply(this.state);
	}

	public void waitAt(String route) {
		this.state = this.state.waitingAt(route, this.sameBrowser);
		this.sameBrowser = true;
	}

	/**
	 * Leaves the flow's cookie unchanged, for a script's request that may race with the
	 * page's form.
	 */
	public void readOnly() {
		this.readOnly = this.state.sequence() > 0;
	}

	public boolean isToBeSaved() {
		// Another browser must not get the cookie, or it would count as the one that
		// began the flow.
		return this.sameBrowser && !this.readOnly;
	}

	/**
	 * Adds the request's extra query and form values, except the provider's own fields.
	 */
	public void collectParameters(Set<String> own) {
		Map<String, String> extra = FlowParameters.extra(request());
		extra.keySet().removeAll(own);
		this.parameters = FlowParameters.merged(this.state, extra);
		this.state = this.state.with(this.state.request().with(this.parameters));
		this.state.chooseLanguage(request());
	}

	/** Adds a parameter, or replaces one. */
	public void putParameter(String name, String value) {
		Map<String, String> changed = new LinkedHashMap<>(this.parameters);
		changed.put(name, value);
		this.parameters = changed;
		this.state = this.state.with(this.state.request().with(changed));
	}

	/** For the helpers that the built-in providers share, which also set cookies. */
	public static ActiveFlow of(Flow flow) {
		return (ActiveFlow) flow;
	}

	@Override
	public void preventDuplicateSubmit() {
		this.submitGuard.claim();
	}

	/**
	 * Prefixes a value that will come back in a URL, if an OAuth client began the flow.
	 */
	public String withClientPrefix(String random) {
		return this.state.withClientPrefix(random);
	}

	public DuplicateSubmitGuard submitGuard() {
		return this.submitGuard;
	}

	public FlowState state() {
		return this.state;
	}

	public HttpServletResponse response() {
		return this.routeRequest.response();
	}

	@Override
	public String provider() {
		return Objects.requireNonNull(this.state.provider());
	}

	/** The account whose secret the provider has checked in this request. */
	public Optional<String> guessedAccount() {
		return this.rateLimiter.guessedAccount();
	}

	@Override
	public RateLimiter rateLimiter() {
		return this.rateLimiter;
	}

	@Override
	public boolean linking() {
		return this.state.linking();
	}

	@Override
	public Optional<List<String>> emailDomains() {
		return Optional.ofNullable(this.state.providerState().domains());
	}

	@Override
	public Optional<Duration> maxAge() {
		return this.state.maxAge();
	}

	@Override
	public Optional<String> uiLocales() {
		return Optional.ofNullable(this.state.clientParameter(ClientFlowHandler.LANGUAGE));
	}

	/**
	 * Only letters and digits, since mail programs cut a link at trailing punctuation.
	 */
	@Override
	public String newToken() {
		return withClientPrefix(Bytes.randomText(24).replaceAll("[_-]", "0"));
	}

	@Override
	public String url(String step) {
		return this.site.route("/" + provider() + "/" + step);
	}

	@Override
	public String id() {
		return this.state.id();
	}

	@Override
	public HttpServletRequest request() {
		return this.routeRequest.request();
	}

	@Override
	public Optional<String> field(String name) {
		return Requests.field(request(), name);
	}

	@Override
	public Map<String, String> parameters() {
		return Collections.unmodifiableMap(this.parameters);
	}

	@Override
	public Optional<String> clientId() {
		return Optional.ofNullable(this.state.client()).map((client) -> client.get(ClientFlowHandler.CLIENT_ID));
	}

	@Override
	public Locale locale() {
		return this.routeRequest.locale();
	}

	@Override
	public boolean posted() {
		return Requests.isPost(request()) && !foreign();
	}

	@Override
	public boolean foreign() {
		return this.routeRequest.foreign();
	}

	@Override
	public boolean sameBrowser() {
		return this.sameBrowser;
	}

	@Override
	public Optional<String> get(String key) {
		return Optional.ofNullable(this.state.providerState().values().get(key));
	}

	@Override
	public void put(String key, String value) {
		this.state = this.state.with(this.state.providerState().with(key, value));
	}

	@Override
	public void remove(String key) {
		this.state = this.state.with(this.state.providerState().with(key, null));
	}

	@Override
	public String callbackUrl() {
		return url("callback");
	}

	@Override
	public String newState() {
		String value = withClientPrefix(Bytes.randomText(18));
		expectCallback("state", value);
		return value;
	}

	@Override
	public void expectCallback(String parameter, String value) {
		Assert.hasText(value, "The value that the callback must return must not be empty");
		this.state = this.state.with(this.state.providerState().expecting(parameter, value));
	}

	@Override
	public String save() {
		return this.sealer.seal(SAVED, this.state);
	}

}
