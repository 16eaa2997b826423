package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Takes a sign-in through the gates, and parks it at the first that has a page to show.
 */
public final class SignInStepChain {

	private static final String SETTLED = "settled";

	private static final Log logger = LogFactory.getLog(SignInStepChain.class);

	private final List<BuiltInSignInStep> gates;

	private final PendingSignInRepository pendingSignIns;

	private final SignInFinalizer finalizer;

	private final Site site;

	private volatile Consumer<SessionRow> beforeParking = (draft) -> {
	};

	public SignInStepChain(List<BuiltInSignInStep> gates, PendingSignInRepository pendingSignIns,
			SignInFinalizer finalizer, Site site) {
		this.gates = gates;
		this.pendingSignIns = pendingSignIns;
		this.finalizer = finalizer;
		this.site = site;
	}

	/** For what must know of a sign-in that waits, in order to void it. */
	public void beforeParking(Consumer<SessionRow> watcher) {
		this.beforeParking = watcher;
	}

	public boolean isEmpty() {
		return this.gates.isEmpty();
	}

	boolean guard() {
		return this.gates.stream().anyMatch(BuiltInSignInStep::guards);
	}

	boolean askForSecondFactor() {
		return this.gates.stream().anyMatch(BuiltInSignInStep::asksForSecondFactor);
	}

	boolean guardsLetPass(PendingSignInState pending, ActiveFlow flow) {
		return this.gates.stream()
			.filter(BuiltInSignInStep::guards)
			.allMatch((builtInSignInStep) -> builtInSignInStep.isSatisfied(pending, flow));
	}

	public Progress enter(PendingSignInState pending, ActiveFlow flow) {
		return advance(pending, 0, flow);
	}

	/** As {@link #enter}, but it parks nothing. */
	Progress passSilently(PendingSignInState pending, ActiveFlow flow) {
		for (BuiltInSignInStep builtInSignInStep : this.gates) {
			if (!builtInSignInStep.isSatisfied(pending, flow)) {
				throw new PageRequiredException(builtInSignInStep.silentError());
			}
		}
		return admit(pending, flow);
	}

	/**
	 * For a session that {@code replace} would issue: what parks it, if it may not pass
	 * at once.
	 */
	public Optional<Runnable> detain(PendingSignInState heir, ActiveFlow flow) {
		return this.gates.stream()
			.filter((builtInSignInStep) -> builtInSignInStep.guards() && !builtInSignInStep.isSatisfied(heir, flow))
			.findFirst()
			.map((builtInSignInStep) -> () -> park(heir, builtInSignInStep, flow));
	}

	/** Serves one request of the gate where the flow's sign-in waits. */
	public Progress resume(ActiveFlow flow) {
		PendingSignInRepository.Parked parked = this.pendingSignIns.find(flow);
		int position = this.gates.stream().map(BuiltInSignInStep::name).toList().indexOf(parked.gate());
		if (position < 0 || (flow.posted() && flow.field("action").filter("cancel"::equals).isPresent())) {
			discard(flow.state());
			throw new SignInException(ErrorCodes.ACCESS_DENIED,
					"The sign-in was cancelled at the gate " + parked.gate());
		}
		this.finalizer.requireStanding(parked.candidate());
		this.finalizer.requireProof(parked.candidate());
		BuiltInSignInStep builtInSignInStep = this.gates.get(position);
		BuiltInSignInStep.StepResult result = builtInSignInStep.serve(parked.candidate(), flow);
		Reply reply = result.reply();
		if (reply == null) {
			return pass(result.pending(), position, flow);
		}
		if (!result.pending().equals(parked.candidate())) {
			flow.submitGuard().finish();
			stay(result.pending(), builtInSignInStep, flow);
		}
		return new Progress(reply, false);
	}

	/** The sign-in that waits in this flow, if one does. */
	public Optional<PendingSignInState> pending(FlowState flow) {
		return this.pendingSignIns.peek(flow);
	}

	/** Ends the sign-in that waits in this flow. */
	public void discard(FlowState flow) {
		this.pendingSignIns.discard(flow);
	}

	/** What was spent to pass, such as a recovery code, still counts at the next try. */
	private Progress pass(PendingSignInState pending, int position, ActiveFlow flow) {
		flow.submitGuard().finish();
		try {
			this.pendingSignIns.take(flow);
			return advance(pending, position + 1, flow);
		}
		catch (StoreUnavailableException ex) {
			this.pendingSignIns.putBack(pending, this.gates.get(position), flow);
			throw ex;
		}
	}

	/** It does not fail, since the page may hold what is shown only once. */
	private void stay(PendingSignInState pending, BuiltInSignInStep builtInSignInStep, ActiveFlow flow) {
		try {
			this.pendingSignIns.take(flow);
			this.pendingSignIns.park(pending, builtInSignInStep, flow);
		}
		catch (StoreUnavailableException ex) {
			this.pendingSignIns.putBack(pending, builtInSignInStep, flow);
		}
		catch (SignInException ex) {
			logger.debug("The sign-in was voided while its gate served it. The next request is told");
		}
	}

	private Progress advance(PendingSignInState arriving, int from, ActiveFlow flow) {
		PendingSignInState pending = arriving;
		for (BuiltInSignInStep builtInSignInStep : this.gates.subList(from, this.gates.size())) {
			if (!builtInSignInStep.guards() && pending.has(PendingSignInState.RESPONSE)) {
				break;
			}
			pending = builtInSignInStep.guards() ? pending : settled(pending);
			if (!builtInSignInStep.isSatisfied(pending, flow)) {
				park(pending, builtInSignInStep, flow);
				return new Progress(new Reply.Redirect(flow.state().stepUrl(this.site).orElseThrow()), false);
			}
		}
		return admit(pending, flow);
	}

	private void park(PendingSignInState pending, BuiltInSignInStep builtInSignInStep, ActiveFlow flow) {
		this.beforeParking.accept(pending.draft());
		this.pendingSignIns.park(pending, builtInSignInStep, flow);
	}

	/**
	 * The guards are asked again once the session is stored. A factor that was turned on
	 * in between could not yet see the session that it should have ended.
	 */
	private Progress admit(PendingSignInState pending, ActiveFlow flow) {
		return new Progress(this.finalizer.complete(settled(pending), flow, () -> guardsLetPass(pending, flow)), true);
	}

	private PendingSignInState settled(PendingSignInState pending) {
		if (pending.has(SETTLED)) {
			return pending;
		}
		return this.finalizer.settle(pending, guard()).withAttribute(SETTLED, "");
	}

	/**
	 * How far a request got.
	 *
	 * @param ended false while the flow waits at a gate
	 */
	public record Progress(Reply reply, boolean ended) {
	}

}
