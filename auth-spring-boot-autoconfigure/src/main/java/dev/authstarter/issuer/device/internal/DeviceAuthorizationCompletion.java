package dev.authstarter.issuer.device.internal;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

import dev.authstarter.internal.Site;
import dev.authstarter.issuer.consent.internal.ConsentAttributes;
import dev.authstarter.issuer.device.internal.DeviceAuthorizationService.PendingAuthorization;
import dev.authstarter.issuer.internal.ClientTokenService;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import org.jspecify.annotations.Nullable;

/**
 * Ends a device's flow: it stores the decision for the device's next poll, and shows the
 * user the result. Other flows are passed on.
 */
record DeviceAuthorizationCompletion(ClientFlowHandler next, DeviceAuthorizationService authorizations,
		ClientTokenService tokens, SessionRepository sessions, Site site) implements ClientFlowHandler {

	/** After any other error, the user may enter the code again. */
	private static final Set<String> FINAL_ERRORS = Set.of(ErrorCodes.ACCESS_DENIED, ErrorCodes.REJECTED,
			ErrorCodes.NOT_ALLOWED, ErrorCodes.ACCOUNT_BLOCKED);

	@Override
	public Reply onSuccess(Map<String, String> clientRequest, SessionRequest sessionRequest, SessionRow.Source source,
			Consumer<SessionRow> beforeIssue) {
		Grant grant = new Grant(clientRequest);
		if (!grant.has(DeviceSignIn.AUTHORIZATION_KEY)) {
			return this.next.onSuccess(clientRequest, sessionRequest, source, beforeIssue);
		}
		if (!ConsentAttributes.ALLOW.equals(grant.get(ConsentAttributes.DECISION))) {
			throw noLongerPending();
		}
		DeviceAuthorizationService.Entry request = findPending(grant)
			.orElseThrow(DeviceAuthorizationCompletion::noLongerPending)
			.entry();
		SessionRow draft = this.tokens.draft(sessionRequest, source, grant);
		beforeIssue.accept(draft);
		// The session belongs to the device, so it survives a sign-out in this browser.
		this.tokens.save(draft.withGrant(Objects.requireNonNull(draft.grant()), request.keptUntil().getEpochSecond())
			.with(source.onOtherDevice(request.agent())));
		return resultPage(true);
	}

	@Override
	public void onSessionConfirmed(Map<String, String> clientRequest, SessionRow row) {
		Grant grant = new Grant(clientRequest);
		if (!grant.has(DeviceSignIn.AUTHORIZATION_KEY)) {
			this.next.onSessionConfirmed(clientRequest, row);
		}
		else if (!this.sessions.rollBackUnless(row, () -> decide(grant, row.id()))) {
			throw noLongerPending();
		}
	}

	@Override
	public Reply onError(Map<String, String> clientRequest, String code, @Nullable String reason) {
		Grant grant = new Grant(clientRequest);
		if (!grant.has(DeviceSignIn.AUTHORIZATION_KEY)) {
			return this.next.onError(clientRequest, code, reason);
		}
		if (FINAL_ERRORS.contains(code)) {
			decide(grant, null);
		}
		if (code.equals(ErrorCodes.ACCESS_DENIED)) {
			return resultPage(false);
		}
		Reply.View page = Reply.error(code).with("retry", this.site.route(DeviceVerificationController.PATH));
		return (reason != null) ? page.with("reason", reason) : page;
	}

	private boolean decide(Grant grant, @Nullable String sessionId) {
		return findPending(grant).map((pending) -> this.authorizations.decide(pending, sessionId)).orElse(false);
	}

	private Optional<PendingAuthorization> findPending(Grant grant) {
		return this.authorizations.findPending(grant.require(DeviceSignIn.AUTHORIZATION_KEY));
	}

	private static Reply resultPage(boolean allowed) {
		return Reply.page("device-done").with("allowed", allowed);
	}

	static SignInException noLongerPending() {
		return new SignInException(UserCodeVerifier.INVALID_USER_CODE,
				"The device authorization request has expired, or was already approved or denied");
	}

}
