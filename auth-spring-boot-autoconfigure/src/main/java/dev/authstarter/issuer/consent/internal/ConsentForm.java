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
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.issuer.internal.IssuerSettings;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep.StepResult;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowRequest;

/**
 * The form of the consent page and of the device confirmation page, with the actions
 * {@code allow}, {@code deny} and {@code switch}. The decision is saved in the flow, and
 * {@link ConsentCompletion} applies it.
 */
public final class ConsentForm {

	private static final String SWITCH_ACCOUNT = "switch";

	private final CookieSpec submittedCookie;

	private final IssuerSettings settings;

	private final Site site;

	ConsentForm(Site site, IssuerSettings settings) {
		this.site = site;
		this.settings = settings;
		this.submittedCookie = CookieSpec.of(site, "auth-answered", "Lax", null);
	}

	public static Optional<Grant> grantOf(ActiveFlow flow) {
		return Optional.ofNullable(flow.state().client()).map(Grant::new);
	}

	public Reply.View page(String name, PendingSignInState pending, Grant grant, String userCode) {
		Map<String, Object> model = new LinkedHashMap<>();
		model.put("account", StoredIdentity.of(pending.draft()).map(StoredIdentity::label).orElseGet(pending::subject));
		boolean unnamed = Consent.isUnnamed(grant.require(ConsentAttributes.CLIENT_NAME), grant.clientId());
		model.put("client", unnamed ? ConsentAttributes.destination(grant).orElse("")
				: grant.require(ConsentAttributes.CLIENT_NAME));
		model.put("unnamed", unnamed);
		model.put("selfNamed", grant.has(ConsentAttributes.DYNAMIC_CLIENT) && !unnamed);
		model.put("publisher", Objects.toString(grant.get(ConsentAttributes.PUBLISHER), ""));
		model.put("destination", ConsentAttributes.destination(grant).orElse(""));
		model.put("onThisDevice", grant.hasNativeRedirectUri());
		model.put("resource", Objects.toString(grant.get(Grant.RESOURCE), ""));
		model.put("scopes", Consent.scopesOf(grant));
		model.put("maxSeconds", maxAccessDuration(pending.options(), grant).toSeconds());
		model.put("userCode", userCode);
		return Reply.page(name).with("request", model);
	}

	/** How long the client can keep access without asking the user again. */
	private Duration maxAccessDuration(PendingSignInState.SessionOptions options, Grant grant) {
		Duration accessTtl = Objects.requireNonNullElse(options.ttl(), this.settings.accessTtl());
		return grant.has(ConsentAttributes.NO_REFRESH)
				? Collections.min(List.of(accessTtl, this.settings.maxLifetime())) : this.settings.maxLifetime();
	}

	public StepResult process(Reply.View page, PendingSignInState pending, ActiveFlow flow) {
		String action = flow.posted() ? flow.field("action").orElse("") : "";
		if (!Set.of(ConsentAttributes.ALLOW, ConsentAttributes.DENY, SWITCH_ACCOUNT).contains(action)) {
			return StepResult.respond(pending, page);
		}
		// The duplicate-submit guard recognizes a repeated request by a cookie that the
		// first response has set.
		this.submittedCookie.set(flow.response(), Bytes.randomText(16), Duration.ofMinutes(1));
		Grant grant = grantOf(flow).orElseThrow();
		if (action.equals(SWITCH_ACCOUNT)) {
			return StepResult.respond(pending, switchAccount(grant, flow));
		}
		updateFlow(flow, grant.with(ConsentAttributes.DECISION, action), flow.state().request().parameters());
		return StepResult.proceed(pending);
	}

	/**
	 * Returns to the provider chooser, and drops everything that ties the request to the
	 * first account.
	 */
	private Reply switchAccount(Grant grant, ActiveFlow flow) {
		Map<String, String> parameters = new LinkedHashMap<>(flow.state().request().parameters());
		parameters.remove("login_hint");
		parameters.merge("prompt", "select_account",
				(prompt, added) -> prompt.contains(added) ? prompt : prompt + " " + added);
		return restart(flow,
				grant.with(Grant.SUBJECT, null)
					.with(Grant.REAUTHENTICATE, null)
					.with(ConsentAttributes.SESSION_OWNER, null)
					.with(ConsentAttributes.FORCE_PROMPT, true),
				parameters, this.site.signInUrl());
	}

	/** Sends the user back to their provider with {@code prompt=login}. */
	public Reply reauthenticate(PendingSignInState pending, ActiveFlow flow) {
		Map<String, String> parameters = new LinkedHashMap<>(flow.state().request().parameters());
		parameters.put("prompt", "login");
		return restart(flow, grantOf(flow).orElseThrow().with(Grant.FORCE_LOGIN, true), parameters,
				this.site.route("/" + pending.draft().source().provider() + "/authorize"));
	}

	/**
	 * The flow loses its reference to the pending sign-in, so that sign-in can no longer
	 * be completed.
	 */
	private static Reply restart(ActiveFlow flow, Grant grant, Map<String, String> parameters, String url) {
		flow.submitGuard().finish();
		updateFlow(flow, grant, parameters);
		flow.change((state) -> state.choosing(null));
		return new Reply.Redirect(Urls.withQuery(url, "flow", flow.id()));
	}

	private static void updateFlow(ActiveFlow flow, Grant grant, Map<String, String> parameters) {
		flow.change((state) -> state.with(
				new FlowRequest(state.request().redirectTo(), state.request().fragment(), parameters, grant.values())));
	}

}
