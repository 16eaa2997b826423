package dev.authstarter.signin.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.Flow;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.util.Assert;

/** A flow during one request. */
public final class ActiveFlow implements Flow {

	static final String SAVED = "saved flow";

	private final FlowState state;

	private final Visit visit;

	private final boolean sameBrowser;

	private final Site site;

	private final Sealer sealer;

	ActiveFlow(FlowState state, Visit visit, boolean sameBrowser, Site site, Sealer sealer) {
		this.state = state;
		this.visit = visit;
		this.sameBrowser = sameBrowser;
		this.site = site;
		this.sealer = sealer;
	}

	/** For the helpers that the built-in providers share, which also set cookies. */
	static ActiveFlow of(Flow flow) {
		return (ActiveFlow) flow;
	}

	FlowState state() {
		return this.state;
	}

	HttpServletResponse response() {
		return this.visit.response();
	}

	String provider() {
		return Objects.requireNonNull(this.state.provider);
	}

	String url(String step) {
		return this.site.route("/" + provider() + "/" + step);
	}

	@Override
	public String id() {
		return this.state.id;
	}

	@Override
	public HttpServletRequest request() {
		return this.visit.request();
	}

	@Override
	public Optional<String> field(String name) {
		return Requests.field(request(), name);
	}

	@Override
	public Map<String, String> parameters() {
		return Collections.unmodifiableMap(new LinkedHashMap<>(this.state.parameters));
	}

	@Override
	public Optional<String> clientId() {
		return Optional.ofNullable(this.state.client).map((client) -> client.get(ClientFlows.CLIENT_ID));
	}

	@Override
	public Locale locale() {
		return this.visit.locale();
	}

	@Override
	public boolean posted() {
		return Requests.isPost(request()) && !foreign();
	}

	@Override
	public boolean foreign() {
		return this.visit.foreign();
	}

	@Override
	public boolean sameBrowser() {
		return this.sameBrowser;
	}

	@Override
	public Optional<String> get(String key) {
		return Optional.ofNullable(this.state.values.get(key));
	}

	@Override
	public void put(String key, String value) {
		this.state.values.put(key, value);
	}

	@Override
	public void remove(String key) {
		this.state.values.remove(key);
	}

	@Override
	public String callbackUrl() {
		return url("callback");
	}

	@Override
	public String newState() {
		String value = Bytes.randomText(18);
		expectCallback("state", value);
		return value;
	}

	@Override
	public void expectCallback(String parameter, String value) {
		Assert.hasText(value, "The value that a callback must bring back cannot be empty");
		this.state.expectedName = parameter;
		this.state.expectedValue = value;
	}

	@Override
	public String save() {
		return this.sealer.seal(SAVED, this.state);
	}

}
