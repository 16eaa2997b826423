package dev.authstarter.issuer.sso.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.Client;
import dev.authstarter.issuer.internal.ClientRegistry;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;

/**
 * Asks the user to confirm a public client with a loopback or private-use redirect URI,
 * since any program on their device can impersonate it (RFC 8252 §8.6). The step applies
 * after an upstream provider, which may have signed the user in without showing a page.
 * An SSO session is confirmed earlier, by {@link SsoAuthorizationProcessor}.
 */
record NativeAppConfirmationStep(ClientRegistry clients) implements BuiltInSignInStep {

	static final String ROUTE = "/confirm-app";

	static boolean isNativeApp(Client client, Grant grant) {
		return !client.isConfidential() && grant.hasNativeRedirectUri();
	}

	/** An issuer on loopback is a development set-up, where every client is local. */
	static boolean isEnabledFor(Site site) {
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
	public Phase phase() {
		return Phase.AUTHORIZATION;
	}

	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		Assurance assurance = pending.draft().assurance();
		// A remember-me cookie names no method, and dates from before this request.
		boolean byCookie = assurance.amr().isEmpty() && assurance.authTime() < pending.draft().createdAt();
		boolean mayHaveBeenSilent = !pending.has(PendingSignInState.REMEMBERED)
				&& (byCookie || assurance.amr().equals(List.of(Assurance.FEDERATED)));
		return !mayHaveBeenSilent || clientToConfirm(flow).isEmpty();
	}

	private Optional<Client> clientToConfirm(ActiveFlow flow) {
		return Optional.ofNullable(flow.state().client())
			.map(Grant::new)
			// Third-party clients get the consent page instead.
			.filter((grant) -> !grant.isThirdParty())
			.flatMap((grant) -> this.clients.findStatic(grant.clientId())
				.filter((client) -> isNativeApp(client, grant)));
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		if (!flow.posted()) {
			return StepResult.respond(pending,
					Reply.page("select-account")
						.with("client", clientToConfirm(flow).map(Client::name).or(flow::clientId).orElseThrow())
						.with("account", StoredIdentity.of(pending.draft()).orElseThrow().label())
						.with("nativeApp", true));
		}
		if (flow.field("action").filter("allow"::equals).isEmpty()) {
			throw new SignInException(ErrorCodes.ACCESS_DENIED,
					"The user did not confirm the sign-in to the native application");
		}
		return StepResult.proceed(pending);
	}

}
