package dev.authstarter.passkey.internal;

import java.time.Clock;

import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.security.StepUpService;

/** Offers a passkey to a person who has just signed in without one, and has none. */
public final class PasskeyOfferStep implements BuiltInSignInStep {

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final Passkeys passkeys;

	private final SessionCodec codec;

	private final Clock clock;

	public PasskeyOfferStep(FactorSettings settings, FactorRepository factors, Passkeys passkeys, SessionCodec codec,
			Clock clock) {
		this.settings = settings;
		this.factors = factors;
		this.passkeys = passkeys;
		this.codec = codec;
		this.clock = clock;
	}

	@Override
	public String name() {
		return "passkey-offer";
	}

	@Override
	public String route() {
		return StepUpService.FACTOR_ROUTE;
	}

	@Override
	public boolean isSatisfied(PendingSignInState pending, ActiveFlow flow) {
		// A script that posts the forms expects no further page.
		return pending.has(PendingSignInState.REPLACEMENT) || pending.has(PendingSignInState.REMEMBERED)
				|| this.settings.isStale(pending, this.clock.instant()) || !Requests.isNavigation(flow.request())
				|| this.codec.isPathRestricted(pending.draft()) || !this.passkeys.canRegister(pending.draft())
				|| !mayAdd(pending, this.factors.get(this.factors.ownerOf(pending.draft())));
	}

	/**
	 * Whoever has only skipped their second factor may not add something that counts as
	 * one.
	 */
	private static boolean mayAdd(PendingSignInState pending, FactorSet set) {
		return set.passkeys().isEmpty() && (!set.isOn() || pending.draft().assurance().hasSecondFactor());
	}

	@Override
	public StepResult serve(PendingSignInState pending, ActiveFlow flow) {
		FactorOwner owner = this.factors.ownerOf(pending.draft());
		Reply.View page = Reply.page("passkey-offer");
		try {
			return switch (flow.posted() ? flow.field("action").orElse("") : "") {
				case "passkey-options" ->
					StepResult.respond(pending, this.passkeys.creationOptions(recent(pending), owner));
				case "passkey-add" -> add(pending, owner, flow);
				case "continue", "skip" -> StepResult.proceed(pending);
				default -> StepResult.respond(pending, page);
			};
		}
		catch (SignInException ex) {
			return StepResult.respond(pending, page.error(ex));
		}
	}

	private SessionRow recent(PendingSignInState pending) {
		if (this.settings.isStale(pending, this.clock.instant())) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The sign-in is older than auth.account.max-age, so it adds no passkey");
		}
		return pending.draft();
	}

	private StepResult add(PendingSignInState pending, FactorOwner owner, ActiveFlow flow) {
		flow.preventDuplicateSubmit();
		this.passkeys.add(this.passkeys.verifyRegistration(recent(pending), flow.request(), flow.locale()), owner,
				flow.locale(), (before, after) -> {
					if (!mayAdd(pending, before)) {
						throw new SignInException(ErrorCodes.PASSKEY_NOT_OFFERED, "A factor was added meanwhile");
					}
					return after;
				});
		return StepResult.proceed(pending);
	}

}
