package dev.authstarter.factor.internal.gate;

import java.time.Clock;

import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.Holder;
import dev.authstarter.factor.internal.passkey.Passkeys;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.web.internal.security.StepUps;

/** Offers a passkey to a person who has just signed in without one, and has none. */
public final class PasskeyOfferGate implements Gate {

	private final FactorSettings settings;

	private final FactorStore store;

	private final Passkeys passkeys;

	private final SessionCodec codec;

	private final Clock clock;

	public PasskeyOfferGate(FactorSettings settings, FactorStore store, Passkeys passkeys, SessionCodec codec,
			Clock clock) {
		this.settings = settings;
		this.store = store;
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
		return StepUps.FACTOR_ROUTE;
	}

	@Override
	public boolean letsPass(Candidate candidate, ActiveFlow flow) {
		// A script that posts the forms expects no further page.
		return candidate.has(Candidate.NO_SIGN_IN) || candidate.has(Candidate.REMEMBERED)
				|| this.settings.isStale(candidate, this.clock.instant()) || !Requests.isNavigation(flow.request())
				|| this.codec.isConfined(candidate.draft()) || !this.passkeys.mayBeAddedBy(candidate.draft())
				|| !mayAdd(candidate, this.store.get(this.store.holderOf(candidate.draft())));
	}

	/**
	 * Whoever has only skipped their second factor may not add something that counts as
	 * one.
	 */
	private static boolean mayAdd(Candidate candidate, FactorSet set) {
		return set.passkeys().isEmpty() && (!set.isOn() || candidate.draft().assurance().hasSecondFactor());
	}

	@Override
	public Step serve(Candidate candidate, ActiveFlow flow) {
		Holder holder = this.store.holderOf(candidate.draft());
		Reply.View page = Reply.page("passkey-offer");
		try {
			return switch (flow.posted() ? flow.field("action").orElse("") : "") {
				case "passkey-options" ->
					Step.stay(candidate, this.passkeys.creationOptions(recent(candidate), holder));
				case "passkey-add" -> add(candidate, holder, flow);
				case "continue", "skip" -> Step.pass(candidate);
				default -> Step.stay(candidate, page);
			};
		}
		catch (SignInException ex) {
			return Step.stay(candidate, page.error(ex));
		}
	}

	private SessionRow recent(Candidate candidate) {
		if (this.settings.isStale(candidate, this.clock.instant())) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The sign-in is older than auth.account.max-age, so it adds no passkey");
		}
		return candidate.draft();
	}

	private Step add(Candidate candidate, Holder holder, ActiveFlow flow) {
		flow.claim();
		this.passkeys.add(this.passkeys.made(recent(candidate), flow.request(), flow.locale()), holder, flow.locale(),
				(before, after) -> {
					if (!mayAdd(candidate, before)) {
						throw new SignInException(ErrorCodes.PASSKEY_NOT_OFFERED, "A factor was added meanwhile");
					}
					return after;
				});
		return Step.pass(candidate);
	}

}
