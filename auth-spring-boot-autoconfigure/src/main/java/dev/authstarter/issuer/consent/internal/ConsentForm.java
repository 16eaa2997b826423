package dev.authstarter.issuer.consent.internal;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.protocol.IssuerSettings;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.flow.FlowRequest;

/**
 * A page with the buttons {@code allow}, {@code deny} and {@code switch}. The answer goes
 * on with the flow, and {@link ConsentCompletion} acts on it.
 */
public final class ConsentForm {

	private static final String SWITCH_ACCOUNT = "switch";

	private final CookieSpec answered;

	private final IssuerSettings settings;

	private final Site site;

	public ConsentForm(Site site, IssuerSettings settings) {
		this.site = site;
		this.settings = settings;
		this.answered = CookieSpec.of(site, "auth-answered", "Lax", null);
	}

	/** Empty for a flow that is no client's. */
	public static Optional<Grant> grantOf(ActiveFlow flow) {
		return Optional.ofNullable(flow.state().client()).map(Grant::new);
	}

	public Reply.View page(String name, PendingSignInState pending, Grant grant) {
		Map<String, Object> about = new LinkedHashMap<>();
		about.put("account", StoredIdentity.of(pending.draft()).map(StoredIdentity::label).orElseGet(pending::subject));
		boolean unnamed = Consent.isUnnamed(grant.require(ConsentAttributes.CLIENT_NAME), grant.clientId());
		about.put("client", unnamed ? ConsentAttributes.destination(grant).orElse("")
				: grant.require(ConsentAttributes.CLIENT_NAME));
		about.put("unnamed", unnamed);
		about.put("selfNamed", grant.has(ConsentAttributes.DYNAMIC_CLIENT) && !unnamed);
		about.put("publisher", Objects.toString(grant.get(ConsentAttributes.PUBLISHER), ""));
		about.put("destination", ConsentAttributes.destination(grant).orElse(""));
		about.put("onThisDevice", ConsentAttributes.hasNativeRedirectUri(grant));
		about.put("resource", Objects.toString(grant.get(Grant.RESOURCE), ""));
		about.put("scopes", Consent.scopesOf(grant));
		about.put("maxSeconds", maxAccess(pending.options(), grant).toSeconds());
		about.put("userCode", Objects.toString(grant.get(ConsentAttributes.USER_CODE), ""));
		return Reply.page(name).with("request", about);
	}

	/** How long the client can keep the session without sending the person here again. */
	private Duration maxAccess(PendingSignInState.SessionOptions options, Grant grant) {
		Duration accessTtl = Objects.requireNonNullElse(options.ttl(), this.settings.accessTtl());
		return grant.has(ConsentAttributes.NO_REFRESH)
				? Collections.min(List.of(accessTtl, this.settings.maxLifetime())) : this.settings.maxLifetime();
	}

	/** Passes once the person has allowed or denied. */
	public BuiltInSignInStep.StepResult process(Reply.View page, PendingSignInState pending, ActiveFlow flow) {
		String action = flow.posted() ? flow.field("action").orElse("") : "";
		if (!Set.of(ConsentAttributes.ALLOW, ConsentAttributes.DENY, SWITCH_ACCOUNT).contains(action)) {
			return BuiltInSignInStep.StepResult.respond(pending, page);
		}
		// A second press is known by a cookie that the first has set.
		this.answered.set(flow.response(), Bytes.randomText(16), Duration.ofMinutes(1));
		Grant grant = grantOf(flow).orElseThrow();
		if (action.equals(SWITCH_ACCOUNT)) {
			return BuiltInSignInStep.StepResult.respond(pending, switchAccount(grant, flow));
		}
		change(flow, grant.with(ConsentAttributes.DECISION, action), flow.state().request().parameters());
		return BuiltInSignInStep.StepResult.proceed(pending);
	}

	/**
	 * Takes the client's request back to the chooser, with nothing of the first account.
	 */
	private Reply switchAccount(Grant grant, ActiveFlow flow) {
		Map<String, String> parameters = new LinkedHashMap<>(flow.state().request().parameters());
		parameters.remove("login_hint");
		parameters.merge("prompt", "select_account",
				(prompt, added) -> prompt.contains(added) ? prompt : prompt + " " + added);
		return restart(flow,
				grant.with(ClientFlowHandler.SUBJECT, null)
					.with(ClientFlowHandler.REAUTHENTICATE, null)
					.with(ConsentAttributes.SESSION_OWNER, null)
					.flag(ConsentAttributes.FORCE_PROMPT, true),
				parameters, this.site.signInUrl());
	}

	/**
	 * Sends the person back to the provider that they used, which must authenticate them.
	 */
	public Reply reauthenticate(PendingSignInState pending, ActiveFlow flow) {
		Map<String, String> parameters = new LinkedHashMap<>(flow.state().request().parameters());
		parameters.put("prompt", "login");
		return restart(flow, grantOf(flow).orElseThrow().flag(ClientFlowHandler.FORCE_LOGIN, true), parameters,
				this.site.route("/" + pending.draft().source().provider() + "/authorize"));
	}

	/**
	 * The flow loses its reference to the pending sign-in, which then cannot be finished.
	 */
	private static Reply restart(ActiveFlow flow, Grant grant, Map<String, String> parameters, String url) {
		flow.submitGuard().finish();
		change(flow, grant, parameters);
		flow.change((state) -> state.choosing(null));
		return new Reply.Redirect(Urls.withQuery(url, "flow", flow.id()));
	}

	private static void change(ActiveFlow flow, Grant grant, Map<String, String> parameters) {
		flow.change((state) -> state.with(
				new FlowRequest(state.request().redirectTo(), state.request().fragment(), parameters, grant.values())));
	}

}
