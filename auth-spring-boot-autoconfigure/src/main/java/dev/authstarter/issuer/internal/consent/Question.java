package dev.authstarter.issuer.internal.consent;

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
import dev.authstarter.issuer.internal.IssuerSettings;
import dev.authstarter.issuer.internal.authorize.Asking;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlows;
import dev.authstarter.signin.internal.flow.Errand;

/**
 * A page with the buttons {@code allow}, {@code deny} and {@code switch}. The answer goes
 * on with the flow, and {@link AskedFlows} acts on it.
 */
public final class Question {

	private static final String SWITCH_ACCOUNT = "switch";

	private final CookieSpec answered;

	private final IssuerSettings settings;

	private final Site site;

	public Question(Site site, IssuerSettings settings) {
		this.site = site;
		this.settings = settings;
		this.answered = CookieSpec.of(site, "auth-answered", "Lax", null);
	}

	/** Empty for a flow that is no client's. */
	public static Optional<Grant> askedIn(ActiveFlow flow) {
		return Optional.ofNullable(flow.state().client()).map(Grant::new);
	}

	public Reply.View page(String name, Candidate candidate, Grant asked) {
		Map<String, Object> about = new LinkedHashMap<>();
		about.put("account", KeptIdentity.of(candidate.draft()).map(KeptIdentity::label).orElseGet(candidate::subject));
		boolean unnamed = Consent.isUnnamed(asked.require(Asking.NAME), asked.clientId());
		about.put("client", unnamed ? Asking.destination(asked).orElse("") : asked.require(Asking.NAME));
		about.put("unnamed", unnamed);
		about.put("selfNamed", asked.has(Asking.STRANGER) && !unnamed);
		about.put("publisher", Objects.toString(asked.get(Asking.PUBLISHER), ""));
		about.put("destination", Asking.destination(asked).orElse(""));
		about.put("onThisDevice", Asking.returnsToTheDevice(asked));
		about.put("resource", Objects.toString(asked.get(Grant.RESOURCE), ""));
		about.put("scopes", Consent.scopesOf(asked));
		about.put("maxSeconds", maxAccess(candidate.terms(), asked).toSeconds());
		about.put("userCode", Objects.toString(asked.get(Asking.USER_CODE), ""));
		return Reply.page(name).with("request", about);
	}

	/** How long the client can keep the session without sending the person here again. */
	private Duration maxAccess(Candidate.Terms terms, Grant asked) {
		Duration accessTtl = Objects.requireNonNullElse(terms.ttl(), this.settings.accessTtl());
		return asked.has(Asking.NO_REFRESH) ? Collections.min(List.of(accessTtl, this.settings.maxLifetime()))
				: this.settings.maxLifetime();
	}

	/** Passes once the person has allowed or denied. */
	public Gate.Step ask(Reply.View page, Candidate candidate, ActiveFlow flow) {
		String action = flow.posted() ? flow.field("action").orElse("") : "";
		if (!Set.of(Asking.ALLOW, Asking.DENY, SWITCH_ACCOUNT).contains(action)) {
			return Gate.Step.stay(candidate, page);
		}
		// A second press is known by a cookie that the first has set.
		this.answered.set(flow.response(), Bytes.randomText(16), Duration.ofMinutes(1));
		Grant asked = askedIn(flow).orElseThrow();
		if (action.equals(SWITCH_ACCOUNT)) {
			return Gate.Step.stay(candidate, switchAccount(asked, flow));
		}
		change(flow, asked.with(Asking.ANSWER, action), flow.state().errand().parameters());
		return Gate.Step.pass(candidate);
	}

	/**
	 * Takes the client's request back to the chooser, with nothing of the first account.
	 */
	private Reply switchAccount(Grant asked, ActiveFlow flow) {
		Map<String, String> parameters = new LinkedHashMap<>(flow.state().errand().parameters());
		parameters.remove("login_hint");
		parameters.merge("prompt", "select_account",
				(prompt, added) -> prompt.contains(added) ? prompt : prompt + " " + added);
		return restart(flow,
				asked.with(ClientFlows.SUBJECT, null)
					.with(ClientFlows.REAUTHENTICATE, null)
					.with(Asking.SESSION_OWNER, null)
					.flag(Asking.ALWAYS, true),
				parameters, this.site.signInUrl());
	}

	/**
	 * Sends the person back to the provider that they used, which must authenticate them.
	 */
	public Reply reauthenticate(Candidate candidate, ActiveFlow flow) {
		Map<String, String> parameters = new LinkedHashMap<>(flow.state().errand().parameters());
		parameters.put("prompt", "login");
		return restart(flow, askedIn(flow).orElseThrow().flag(ClientFlows.ANEW, true), parameters,
				this.site.route("/" + candidate.draft().source().provider() + "/authorize"));
	}

	/**
	 * The flow loses its reference to the pending sign-in, which then cannot be finished.
	 */
	private static Reply restart(ActiveFlow flow, Grant asked, Map<String, String> parameters, String url) {
		flow.press().finish();
		change(flow, asked, parameters);
		flow.change((state) -> state.choosing(null));
		return new Reply.Redirect(Urls.withQuery(url, "flow", flow.id()));
	}

	private static void change(ActiveFlow flow, Grant asked, Map<String, String> parameters) {
		flow.change((state) -> state
			.with(new Errand(state.errand().redirectTo(), state.errand().fragment(), parameters, asked.values())));
	}

}
