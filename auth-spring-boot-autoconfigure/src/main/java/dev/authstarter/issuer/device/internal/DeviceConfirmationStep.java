package dev.authstarter.issuer.device.internal;

import dev.authstarter.issuer.consent.internal.ConsentAttributes;
import dev.authstarter.issuer.consent.internal.ConsentForm;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;

/** Asks the user to approve a device. Earlier consent never skips this step. */
public final class DeviceConfirmationStep implements BuiltInSignInStep {

	private final DeviceAuthorizationService authorizations;

	private final UserCodeVerifier userCodes;

	private final ConsentForm form;

	public DeviceConfirmationStep(DeviceAuthorizationService authorizations, UserCodeVerifier userCodes,
			ConsentForm form) {
		this.authorizations = authorizations;
		this.userCodes = userCodes;
		this.form = form;
	}

	@Override
	public String name() {
		return "device";
	}

	@Override
	public String route() {
		return DeviceAuthorizationService.VERIFICATION_PATH;
	}

	@Override
	public Phase phase() {
		return Phase.AUTHORIZATION;
	}

	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		return flow.state().clientParameter(ConsentAttributes.DEVICE_AUTHORIZATION) == null;
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		Grant grant = ConsentForm.grantOf(flow).orElseThrow();
		String key = grant.require(ConsentAttributes.DEVICE_AUTHORIZATION);
		if (this.authorizations.findPending(key).isEmpty()) {
			throw DeviceAuthorizationCompletion.noLongerPending();
		}
		if (!isRecent(pending, grant)) {
			if (grant.has(ClientFlowHandler.FORCE_LOGIN)) {
				throw new SignInException(ErrorCodes.STALE_SIGN_IN,
						"The provider was asked for a new sign-in, but its auth_time is older than auth.account.max-age");
			}
			return StepResult.respond(pending, this.form.reauthenticate(pending, flow));
		}
		boolean typed = this.userCodes.wasEnteredInThisBrowser(key, flow.request());
		// A user who was sent a link to this flow must not be shown the code that they
		// are asked to enter.
		Reply.View page = this.form
			.page("device-confirm", pending, typed ? grant : grant.with(ConsentAttributes.USER_CODE, null))
			.with("askForCode", !typed);
		boolean allows = flow.posted() && flow.field("action").filter(ConsentAttributes.ALLOW::equals).isPresent();
		if (allows && (!typed || flow.field(UserCodeVerifier.FIELD).isPresent())) {
			Reply.View again = page.with("typedCode", UserCodeVerifier.submitted(flow.request()));
			try {
				if (this.userCodes.verify(key::equals, flow.request(), flow.response()).isEmpty()) {
					return StepResult.respond(pending, again.error(UserCodeVerifier.INVALID_USER_CODE));
				}
			}
			catch (RateLimitException ex) {
				return StepResult.respond(pending, again.error(ex));
			}
		}
		return this.form.process(page, pending, flow);
	}

	/** A provider may ignore {@code max_age}, and the user can remove it from the URL. */
	private static boolean isRecent(PendingSignInState pending, Grant grant) {
		String since = grant.get(ConsentAttributes.MIN_AUTH_TIME);
		return since == null || pending.draft().assurance().authTime() >= Long.parseLong(since);
	}

}
