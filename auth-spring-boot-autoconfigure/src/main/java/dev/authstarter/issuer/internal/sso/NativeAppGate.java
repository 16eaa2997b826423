package dev.authstarter.issuer.internal.sso;

import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;

import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Clients;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.step.GateSteps;
import dev.authstarter.web.internal.route.Callers;
import dev.authstarter.web.internal.route.FlowGate;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * Has the person confirm a public client whose redirect URI is on loopback or has a
 * private scheme, since any program on their device can claim that (RFC 8252 §8.6). A
 * remembered sign-in is confirmed before it is used. This gate asks after an upstream
 * provider, which may have answered with no page of its own.
 */
public final class NativeAppGate implements Gate {

	private static final String ROUTE = "/confirm-app";

	private final Clients clients;

	private final BiPredicate<Client, Grant> needsConfirmation;

	public NativeAppGate(Clients clients, BiPredicate<Client, Grant> needsConfirmation) {
		this.clients = clients;
		this.needsConfirmation = needsConfirmation;
	}

	/** An issuer that is itself on loopback is a developer's, and so are its clients. */
	public static boolean appliesAt(Site site) {
		return site.configured() && !site.origin().loopback();
	}

	@Override
	public String name() {
		return "native-app";
	}

	@Override
	public String route() {
		return ROUTE;
	}

	@Override
	public boolean letsPass(Candidate candidate, ActiveFlow flow) {
		boolean mayHaveBeenSilent = !candidate.has(Candidate.REMEMBERED)
				&& candidate.draft().assurance().amr().equals(List.of(Assurance.FEDERATED));
		return !mayHaveBeenSilent || clientToConfirm(flow).isEmpty();
	}

	private Optional<Client> clientToConfirm(ActiveFlow flow) {
		return Optional.ofNullable(flow.state().client())
			.map(Grant::new)
			// A third party's own consent page asks instead.
			.filter((asked) -> !asked.isThirdParty())
			.flatMap((asked) -> this.clients.known(asked.clientId())
				.filter((client) -> this.needsConfirmation.test(client, asked)));
	}

	@Override
	public Step serve(Candidate candidate, ActiveFlow flow) {
		if (!flow.posted()) {
			return Step.stay(candidate,
					Reply.page("select-account")
						.with("client", clientToConfirm(flow).map(Client::name).or(flow::clientId).orElseThrow())
						.with("account", KeptIdentity.of(candidate.draft()).orElseThrow().label())
						.with("nativeApp", true));
		}
		if (flow.field("action").filter("allow"::equals).isEmpty()) {
			throw new SignInException(ErrorCodes.ACCESS_DENIED, "The person did not confirm the app");
		}
		return Step.pass(candidate);
	}

	/** Serves the gate's page and form. */
	@Controller
	@Callers(Callers.Scripts.NONE)
	public record Page(GateSteps steps) {

		@RequestMapping(path = ROUTE, method = { RequestMethod.GET, RequestMethod.POST })
		Reply serve(Visit visit) {
			return visit.request().getMethod().equals("HEAD") ? FlowGate.ignore() : this.steps.serve(ROUTE, visit);
		}

	}

}
