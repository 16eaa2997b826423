package dev.authstarter.factor.internal.account;

import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.SecondFactorPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.step.LinkingRule;
import dev.authstarter.web.internal.security.StepUps;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * What a change to an account needs. Ending other sessions needs a recent sign-in.
 * Changing a factor or adding a sign-in method also needs the second factor, if there is
 * one.
 */
public final class ChangeRule implements LinkingRule {

	private final FactorSettings settings;

	private final SecondFactorPolicy policy;

	private final FactorStore store;

	private final SessionRows rows;

	private final StepUps stepUps;

	public ChangeRule(FactorSettings settings, SecondFactorPolicy policy, FactorStore store, SessionRows rows,
			StepUps stepUps) {
		this.settings = settings;
		this.policy = policy;
		this.store = store;
		this.rows = rows;
		this.stepUps = stepUps;
	}

	boolean isMetBy(SessionRow row, FactorSet set) {
		return this.stepUps.isMet(need(row, set), row.assurance());
	}

	/** Whether the person's factors are in force, so that recovery codes have a use. */
	boolean needsSecondFactor(SessionRow row, FactorSet set) {
		return this.policy.isNeededForChanges(row, set);
	}

	/**
	 * Empty if the session may act.
	 * @param returnTo asked only if it may not
	 */
	Optional<Reply> refusal(AccountAction action, SessionRow row, HttpServletRequest request, Supplier<String> returnTo,
			String cancelTo) {
		StepUps.Need need = action.changesFactors() ? need(row) : new StepUps.Need(this.settings.maxAge(), false);
		if (this.stepUps.isMet(need, row.assurance())) {
			return Optional.empty();
		}
		return Optional.of(this.stepUps.ask(need, row.assurance(), request,
				new StepUps.Prompt(action.changesFactors() ? "factors" : "sessions", returnTo.get(), cancelTo)));
	}

	@Override
	public boolean permits(String sessionId) {
		SessionRow row = find(sessionId);
		return this.stepUps.isMet(need(row), row.assurance());
	}

	@Override
	public Reply ask(String sessionId, HttpServletRequest request, @Nullable String returnTo,
			@Nullable String cancelTo) {
		SessionRow row = find(sessionId);
		return this.stepUps.ask(need(row), row.assurance(), request, new StepUps.Prompt("linking", returnTo, cancelTo));
	}

	private SessionRow find(String sessionId) {
		return this.rows.find(sessionId)
			.orElseThrow(() -> new SignInException(ErrorCodes.FLOW_EXPIRED, "The session has just ended"))
			.row();
	}

	private StepUps.Need need(SessionRow row) {
		return need(row, this.store.get(this.store.holderOf(row)));
	}

	private StepUps.Need need(SessionRow row, FactorSet set) {
		return new StepUps.Need(this.settings.maxAge(), needsSecondFactor(row, set));
	}

}
