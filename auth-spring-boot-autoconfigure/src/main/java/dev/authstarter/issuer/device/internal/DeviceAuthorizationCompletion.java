package dev.authstarter.issuer.device.internal;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

import dev.authstarter.internal.Site;
import dev.authstarter.issuer.consent.internal.ConsentAttributes;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import org.jspecify.annotations.Nullable;

/**
 * Ends a device's flow: the device finds the outcome when it next polls, and the person
 * gets a page.
 */
public final class DeviceAuthorizationCompletion implements ClientFlowHandler {

	/** After any other failure, the person may type the code again. */
	private static final Set<String> FINAL_ERRORS = Set.of(ErrorCodes.ACCESS_DENIED, ErrorCodes.REJECTED,
			ErrorCodes.NOT_ALLOWED);

	private final DeviceAuthorizationService authorizations;

	private final ClientTokenService tokens;

	private final SessionRepository sessions;

	private final Site site;

	public DeviceAuthorizationCompletion(DeviceAuthorizationService authorizations, ClientTokenService tokens,
			SessionRepository sessions, Site site) {
		this.authorizations = authorizations;
		this.tokens = tokens;
		this.sessions = sessions;
		this.site = site;
	}

	@Override
	public Reply onSuccess(Map<String, String> clientRequest, SessionRequest sessionRequest, SessionRow.Source source,
			Consumer<SessionRow> beforeIssue) {
		Grant grant = new Grant(clientRequest);
		DeviceAuthorizationService.PendingAuthorization pending = this.authorizations
			.findPending(grant.require(ConsentAttributes.DEVICE_AUTHORIZATION))
			.filter((any) -> ConsentAttributes.ALLOW.equals(grant.get(ConsentAttributes.DECISION)))
			.orElseThrow(DeviceAuthorizationCompletion::noLongerPending);
		SessionRow draft = this.tokens.draft(sessionRequest, source, ConsentAttributes.removeFrom(grant));
		beforeIssue.accept(draft);
		// It is the device's, so it outlasts a sign-out in the browser that allowed it.
		SessionRow row = draft
			.withGrant(Objects.requireNonNull(draft.grant()), pending.entry().keptUntil().getEpochSecond())
			.with(source.onOtherDevice(pending.entry().agent()));
		this.sessions.save(row);
		return done(true);
	}

	@Override
	public void onSessionConfirmed(Map<String, String> clientRequest, SessionRow row) {
		boolean answered = this.sessions.rollBackUnless(row,
				() -> this.authorizations
					.findPending(new Grant(clientRequest).require(ConsentAttributes.DEVICE_AUTHORIZATION))
					.filter((pending) -> this.authorizations.decide(pending, row.id()))
					.isPresent());
		if (!answered) {
			throw noLongerPending();
		}
	}

	@Override
	public Reply onError(Map<String, String> clientRequest, String code, @Nullable String reason) {
		if (FINAL_ERRORS.contains(code)) {
			this.authorizations.findPending(new Grant(clientRequest).require(ConsentAttributes.DEVICE_AUTHORIZATION))
				.ifPresent((pending) -> this.authorizations.decide(pending, null));
		}
		Reply.View page = Reply.error(code)
			.with("retry", this.site.route(DeviceAuthorizationService.VERIFICATION_PATH));
		return code.equals(ErrorCodes.ACCESS_DENIED) ? done(false)
				: (reason != null) ? page.with("reason", reason) : page;
	}

	private static Reply done(boolean allowed) {
		return Reply.page("device-done").with("allowed", allowed);
	}

	static SignInException noLongerPending() {
		return new SignInException(UserCodeVerifier.INVALID_USER_CODE,
				"The device's request has expired, or was answered elsewhere");
	}

}
