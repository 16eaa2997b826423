package dev.authstarter.audit.internal;

import java.util.Set;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.SignInListener;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the events of sign-ins, their failures, and the passwords that they set.
 */
record SignInAuditListener(AuthEvents events, ClaimantResolver claimants) implements SignInListener {

	static final String SINGLE_SIGN_ON = "sso";

	private static final Set<String> FACTOR_ERRORS = Set.of(ErrorCodes.INVALID_CODE, ErrorCodes.INVALID_PASSKEY,
			ErrorCodes.TOO_MANY_ATTEMPTS, ErrorCodes.TOO_MANY_REQUESTS);

	@Override
	public void onSignedIn(PendingSignInState pending, SessionRow row, ActiveFlow flow) {
		String detail = row.assurance().hasSecondFactor() ? Assurance.MFA : null;
		describe(this.events.success(AuthEvent.SIGNED_IN), row).sessionId(row.id())
			.detail(pending.has(PendingSignInState.REMEMBERED) ? SINGLE_SIGN_ON : detail)
			.publish();
	}

	@Override
	public void onReplaced(PendingSignInState pending, SessionRow row) {
		SessionAuditListener.describe(this.events.success(AuthEvent.SESSION_CREATED), row)
			.sessionId(row.id())
			.detail((pending.options().replaces() != null) ? "step_up" : "replacement")
			.publish();
	}

	@Override
	public void onPasswordSet(boolean reset, Identity identity, @Nullable SessionRow draft) {
		AuthEvents.Builder event = this.events.success(reset ? AuthEvent.PASSWORD_RESET : AuthEvent.REGISTERED);
		((draft != null) ? describe(event, draft) : describe(event, identity)).publish();
	}

	@Override
	public void onFailure(String provider, String error, @Nullable String clientId, HttpServletRequest request) {
		Claimant claimant = Claimant.of(request).orElse(null);
		if (claimant instanceof Claimant.Pending pending) {
			boolean factor = StepUpService.FACTOR_ROUTE.equals("/" + provider) && FACTOR_ERRORS.contains(error);
			describe(this.events.failure(factor ? AuthEvent.FACTOR_FAILED : AuthEvent.SIGN_IN_FAILED, error),
					pending.draft())
				.publish();
			return;
		}
		String name = (claimant instanceof Claimant.Named named) ? named.name() : "";
		String subject = (name.isEmpty() || error.equals(ErrorCodes.UNAVAILABLE)) ? null
				: this.claimants.findSubject(provider, name).orElse(null);
		this.events.failure(AuthEvent.SIGN_IN_FAILED, error)
			.subject(subject)
			.address(TypedNames.of(name, subject != null, request).orElse(null))
			.provider(provider)
			.clientId(clientId)
			.publish();
	}

	private AuthEvents.Builder describe(AuthEvents.Builder event, SessionRow row) {
		StoredIdentity.of(row)
			.filter((identity) -> !row.actsForAnotherSubject())
			.map(StoredIdentity::toIdentity)
			.ifPresent((identity) -> {
				event.address(UserStoreProvider.loginNameOf(identity).orElse(null));
				if (row.type().isEmpty()) {
					// The handler chose no session. This is the default handler's
					// subject.
					describe(event.subject(identity.provider() + ":" + identity.subject()), identity);
				}
			});
		return SessionAuditListener.describe(event, row);
	}

	private AuthEvents.Builder describe(AuthEvents.Builder event, Identity identity) {
		return event.provider(identity.provider())
			.address(UserStoreProvider.loginNameOf(identity).orElse(null))
			.subject(this.claimants.findSubject(identity.provider(), Claimant.named(identity).name()).orElse(null));
	}

}
