package dev.authstarter.signin.internal.flow;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * The request that began a flow, whichever provider serves it.
 *
 * @param fragment the fragment of the target URL, with its {@code #}
 * @param client the OAuth client's authorization request; see {@link ClientFlowHandler}
 * @param reauthentication set if only one account may sign in
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record FlowRequest(@Nullable String redirectTo, @Nullable String fragment,
		@JsonSetter(nulls = Nulls.AS_EMPTY) Map<String, String> parameters, @Nullable Map<String, String> client,
		@Nullable Reauthentication reauthentication) {

	/**
	 * Browsers never send a fragment, but keep it across redirects. A script on the first
	 * page copies it into this field.
	 */
	static final String FRAGMENT_FIELD = "auth_fragment";

	/** The format of {@code location.hash}. */
	private static final Pattern FRAGMENT = Pattern.compile("#[\\x21-\\x7e]{1,400}");

	public FlowRequest(@Nullable String redirectTo, @Nullable String fragment, Map<String, String> parameters,
			@Nullable Map<String, String> client) {
		this(redirectTo, fragment, parameters, client, null);
	}

	public FlowRequest withTarget(Optional<String> target, HttpServletRequest request) {
		FlowRequest flowRequest = new FlowRequest(target.orElse(this.redirectTo), this.fragment, this.parameters,
				this.client, this.reauthentication);
		String given = Requests.field(request, FRAGMENT_FIELD).filter(FRAGMENT.asMatchPredicate()).orElse(null);
		return flowRequest.lacksFragment()
				? new FlowRequest(flowRequest.redirectTo, given, this.parameters, this.client, this.reauthentication)
				: flowRequest;
	}

	public FlowRequest with(Map<String, String> extra) {
		return new FlowRequest(this.redirectTo, this.fragment, FlowParameters.fitting(extra), this.client,
				this.reauthentication);
	}

	public FlowRequest with(@Nullable Reauthentication expected) {
		return new FlowRequest(this.redirectTo, this.fragment, this.parameters, this.client, expected);
	}

	/**
	 * Drops the fragment, or else the largest parameter; empty if nothing is left to
	 * drop.
	 */
	Optional<FlowRequest> shrink() {
		if (this.fragment != null) {
			return Optional
				.of(new FlowRequest(this.redirectTo, null, this.parameters, this.client, this.reauthentication));
		}
		return this.parameters.isEmpty() ? Optional.empty()
				: Optional.of(with(FlowParameters.withoutLargest(this.parameters)));
	}

	public Reply.View withFragmentCapture(Reply.View page, HttpServletRequest request) {
		return (lacksFragment() && !Requests.isPost(request)) ? page.with("keepFragment", true) : page;
	}

	private boolean lacksFragment() {
		return this.fragment == null
				&& (this.client != null || (this.redirectTo != null && !this.redirectTo.contains("#")));
	}

	/**
	 * The URL with the fragment that was asked for. A browser carries it across further
	 * redirects (RFC 9110 §10.2.2).
	 */
	public String withFragment(String url) {
		return (this.fragment != null && !url.contains("#")) ? url + this.fragment : url;
	}

}
