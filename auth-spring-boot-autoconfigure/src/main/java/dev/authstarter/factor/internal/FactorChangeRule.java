package dev.authstarter.factor.internal;

import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.accountpage.internal.BuiltInAccountAction;
import dev.authstarter.mfa.internal.MfaPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.handler.LinkingRule;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * What a change to an account needs. Ending other sessions needs a recent sign-in.
 * Changing a factor or adding a sign-in method also needs the second factor, if there is
 * one.
 */
public final class FactorChangeRule implements LinkingRule {

	private final FactorSettings settings;

	private final MfaPolicy policy;

	private final FactorRepository factors;

	private final SessionRepository sessions;

	private final StepUpService stepUp;

	public FactorChangeRule(FactorSettings settings, MfaPolicy policy, FactorRepository factors,
			SessionRepository sessions, StepUpService stepUp) {
		this.settings = settings;
		this.policy = policy;
		this.factors = factors;
		this.sessions = sessions;
		this.stepUp = stepUp;
	}

	public boolean isMetBy(SessionRow row, FactorSet set) {
		return this.stepUp.isSatisfied(need(row, set), row.assurance());
	}

	/** Whether the person's factors are in force, so that recovery codes have a use. */
	public boolean needsSecondFactor(SessionRow row, FactorSet set) {
		return this.policy.isNeededForChanges(row, set);
	}

	/**
	 * Empty if the session may act.
	 * @param returnTo asked only if it may not
	 */
	public Optional<Reply> refusal(BuiltInAccountAction action, SessionRow row, HttpServletRequest request,
			Supplier<String> returnTo, String cancelTo) {
		StepUpService.Requirement requirement = action.changesFactors() ? need(row)
				: new StepUpService.Requirement(this.settings.maxAge(), false);
		if (this.stepUp.isSatisfied(requirement, row.assurance())) {
			return Optional.empty();
		}
		return Optional.of(this.stepUp.challenge(requirement, row.assurance(), request,
				new StepUpService.Prompt(action.changesFactors() ? "factors" : "sessions", returnTo.get(), cancelTo)));
	}

	@Override
	public boolean permits(String sessionId) {
		SessionRow row = find(sessionId);
		return this.stepUp.isSatisfied(need(row), row.assurance());
	}

	@Override
	public Reply ask(String sessionId, HttpServletRequest request, @Nullable String returnTo,
			@Nullable String cancelTo) {
		SessionRow row = find(sessionId);
		return this.stepUp.challenge(need(row), row.assurance(), request,
				new StepUpService.Prompt("linking", returnTo, cancelTo));
	}

	private SessionRow find(String sessionId) {
		return this.sessions.findSnapshot(sessionId)
			.orElseThrow(() -> new SignInException(ErrorCodes.FLOW_EXPIRED, "The session has just ended"))
			.row();
	}

	private StepUpService.Requirement need(SessionRow row) {
		return need(row, this.factors.get(this.factors.ownerOf(row)));
	}

	private StepUpService.Requirement need(SessionRow row, FactorSet set) {
		return new StepUpService.Requirement(this.settings.maxAge(), needsSecondFactor(row, set));
	}

}
