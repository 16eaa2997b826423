package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.Session;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.Reauthentication;

/**
 * Combines the handler's result with how the user authenticated.
 */
public final class PendingSignInFactory {

	private final SessionIssuer issuer;

	private final SessionCodec codec;

	private final SessionDelivery delivery;

	private final SessionRepository sessions;

	public PendingSignInFactory(SessionIssuer issuer, SessionCodec codec, SessionDelivery delivery,
			SessionRepository sessions) {
		this.issuer = issuer;
		this.codec = codec;
		this.delivery = delivery;
		this.sessions = sessions;
	}

	PendingSignInState create(SignInResult result, SignIn signIn, AuthenticationResult authentication,
			Provider provider, ActiveFlow flow) {
		PendingSignInState pending = create(result, signIn, provider.name(), flow);
		SessionRow draft = pending.draft();
		// The application may sign in a user of its own store without naming a method.
		boolean builtIn = provider instanceof ConfiguredProvider && !(provider instanceof UserStoreProvider);
		List<String> amr = (builtIn && authentication.amr().isEmpty()) ? List.of(Assurance.FEDERATED)
				: authentication.amr();
		long authTime = (authentication.authTime() != null)
				? Math.min(authentication.authTime().getEpochSecond(), draft.createdAt()) : draft.createdAt();
		PendingSignInState authenticated = new PendingSignInState(draft.with(new Assurance(Math.max(1, authTime), amr)),
				pending.options(), authentication.pendingChanges(), provenAccounts(authentication, provider, flow),
				pending.attributes());
		// A passkey counts as its subject's second factor, and so does a linking session
		// that passed MFA.
		return signIn.passkeySubject()
			.or(() -> signIn.startedBy()
				.filter((session) -> session.amr().contains(Assurance.MFA))
				.map(Session::subject))
			.map((subject) -> authenticated.withAttribute(PendingSignInState.FACTOR_PASSED_FOR + subject, ""))
			.orElse(authenticated);
	}

	/**
	 * A custom subject or a user name may look like an address that its user does not
	 * own.
	 */
	static List<String> provenAccounts(AuthenticationResult authentication, Provider provider, ActiveFlow flow) {
		boolean byAddress = provider instanceof ConfiguredProvider && !(provider instanceof UserStoreProvider);
		return (byAddress ? authentication.provenAddress() : flow.guessedAccount()).stream().toList();
	}

	PendingSignInState create(SignInResult result, SignIn signIn, PreviousAuthentication previous, ActiveFlow flow) {
		PendingSignInState pending = create(result, signIn, previous.provider(), flow)
			.withPendingChanges(previous.pendingChanges())
			.withAttribute(PendingSignInState.REMEMBERED, previous.key())
			.withAttribute(PendingSignInState.FROM_SESSION, Objects.toString(previous.sessionId(), ""));
		SessionRow draft = pending.draft();
		Assurance assurance = previous.assuranceFor(draft.subject());
		for (Map.Entry<String, Assurance> passed : previous.factors().entrySet()) {
			if (passed.getValue().hasSecondFactor()) {
				pending = pending.withAttribute(PendingSignInState.FACTOR_PASSED_FOR + passed.getKey(), "");
				// A record with no subject stands for the user who passed this factor.
				assurance = this.codec.hasStableSubject(draft) ? assurance : passed.getValue();
			}
		}
		return pending.with(draft.with(draft.source().with(assurance).withBrowser(previous.browser())));
	}

	private PendingSignInState create(SignInResult result, SignIn signIn, String provider, ActiveFlow flow) {
		boolean factorRequired = result instanceof SessionRequest request && request.factorRequired();
		SessionRow.Source source = new SessionRow.Source(provider, flow.clientId().orElse(null),
				Requests.userAgent(flow.request()))
			.withIdentity(
					Json.write(StoredIdentity.of(signIn.identity(), signIn.tenant().orElse(null), factorRequired)))
			.withEmail(signIn.identity().email().orElse(""));
		if (result instanceof SessionRequest request) {
			return new PendingSignInState(
					this.issuer.draft(request.record(), request.subject(), request.ttl(), SessionRow.Delivery.TOKEN,
							source),
					new PendingSignInState.SessionOptions(request.ttl(), request.refreshTtl(), request.target(),
							request.delivery(), null),
					Map.of(), List.of(), Map.of(PendingSignInState.FIRST_FACTOR_VERIFIED, ""));
		}
		// No session type has an empty name, so this row can never become a session.
		SessionRow row = this.issuer.draft(new IdentitySession(provider, Bytes.randomText(16), null, null), null, null,
				SessionRow.Delivery.TOKEN, source);
		return new PendingSignInState(
				row.renewed(new SessionCodec.Encoded("", "{}", row.subject()), row.createdAt(), row.expiresAt()),
				PendingSignInState.SessionOptions.DEFAULT, Map.of(), List.of(),
				Map.of(PendingSignInState.FIRST_FACTOR_VERIFIED, "", PendingSignInState.RESPONSE, ""));
	}

	/**
	 * Refuses a re-authentication that ends in another account. A restricted session of
	 * the same identity, such as a choice of organisation, names no account yet and may
	 * go on.
	 */
	void requireExpectedAccount(SessionRow draft, Identity identity, ActiveFlow flow) {
		Reauthentication expected = flow.state().reauthentication();
		if (expected == null || expected.isMetBy(draft.subject(), identity)) {
			return;
		}
		if (!this.codec.isPathRestricted(draft) || this.codec.hasStableSubject(draft)
				|| !replacesSessionOf(identity, flow)) {
			throw new SignInException(ErrorCodes.ANOTHER_ACCOUNT, "The user re-authenticated with a different account");
		}
	}

	private boolean replacesSessionOf(Identity identity, ActiveFlow flow) {
		return this.delivery.replacedSessionIds(flow)
			.stream()
			.flatMap((id) -> this.sessions.findById(id).stream())
			.filter((row) -> !row.actsForAnotherSubject())
			.flatMap((row) -> StoredIdentity.of(row).stream())
			.anyMatch((stored) -> stored.provider().equals(identity.provider())
					&& stored.subject().equals(identity.subject()));
	}

}
