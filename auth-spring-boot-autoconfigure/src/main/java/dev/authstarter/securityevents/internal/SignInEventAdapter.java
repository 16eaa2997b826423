package dev.authstarter.securityevents.internal;

import java.util.Optional;
import java.util.Set;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.SignInListener;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.event.AuthenticationSuccessEvent;
import org.springframework.security.authentication.event.InteractiveAuthenticationSuccessEvent;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;

/**
 * Decides which event a sign-in or its error is. Applications lock accounts on these
 * events, so only a credential that was checked and found wrong is a bad credential.
 */
record SignInEventAdapter(SecurityEventPublisher publisher, SessionIssuer issuer) implements SignInListener {

	private static final String SUCCESS_PUBLISHED = "success-event-published";

	private static final String INTERACTIVE_PUBLISHED = "interactive-event-published";

	private static final Set<String> SERVICE_FAILURES = Set.of(ErrorCodes.UNAVAILABLE, ErrorCodes.SERVER_ERROR,
			ErrorCodes.PROVIDER_ERROR, ErrorCodes.SEND_FAILED, "invalid_id_token");

	private static final Set<String> REFUSALS = Set.of(ErrorCodes.REJECTED, ErrorCodes.NOT_ALLOWED);

	@Override
	public PendingSignInState beforeSteps(SignIn signIn, PendingSignInState pending) {
		PendingSignInState noted = EarlyEventRecorder.saw(AuthenticationSuccessEvent.class, signIn)
				? pending.withAttribute(SUCCESS_PUBLISHED, "") : pending;
		return EarlyEventRecorder.saw(InteractiveAuthenticationSuccessEvent.class, signIn)
				? noted.withAttribute(INTERACTIVE_PUBLISHED, "") : noted;
	}

	@Override
	public void onSignedIn(PendingSignInState pending, SessionRow row, ActiveFlow flow) {
		// Single sign-on checks no credential, so it must not reset a lockout counter.
		if (pending.has(PendingSignInState.REMEMBERED)) {
			return;
		}
		Authentication authentication = this.publisher.authenticationOf(this.issuer.session(row).orElseThrow(),
				flow.request());
		if (!pending.has(SUCCESS_PUBLISHED)) {
			this.publisher.publishSuccess(authentication);
		}
		if (!pending.has(INTERACTIVE_PUBLISHED)) {
			this.publisher.publishInteractiveSuccess(authentication);
		}
	}

	@Override
	public void onFailure(String provider, String error, @Nullable String clientId, HttpServletRequest request) {
		if (EarlyEventRecorder.sawFailure(request)) {
			return;
		}
		causeOf(error, FailedAttempt.of(request)).ifPresent((cause) -> this.publisher
			.publishFailure(Claimant.of(request).map(this::nameOf).orElse(""), cause, request));
	}

	private static Optional<AuthenticationException> causeOf(String error, Optional<FailedAttempt> attempt) {
		if (SERVICE_FAILURES.contains(error)) {
			// The exception itself is only logged, since it may quote what was sent.
			return Optional.of(new AuthenticationServiceException("The sign-in failed with the error " + error));
		}
		if (error.equals(ErrorCodes.TOO_MANY_REQUESTS)) {
			return Optional.empty();
		}
		return attempt.or(() -> REFUSALS.contains(error) ? Optional.of(FailedAttempt.refused()) : Optional.empty())
			.map(FailedAttempt::cause);
	}

	private String nameOf(Claimant claimant) {
		if (claimant instanceof Claimant.Named named) {
			return named.name();
		}
		SessionRow draft = ((Claimant.Pending) claimant).draft();
		// The draft has no record if the handler answered with a response of its own.
		return this.issuer.session(draft)
			.map(SecurityEventPublisher::nameOf)
			.or(() -> StoredIdentity.of(draft).map((stored) -> Claimant.named(stored.toIdentity()).name()))
			.orElse(draft.subject());
	}

}
