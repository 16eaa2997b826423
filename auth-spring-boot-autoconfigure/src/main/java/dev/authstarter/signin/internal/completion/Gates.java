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
public final class Gates {

	private static final String SETTLED = "settled";

	private static final Log logger = LogFactory.getLog(Gates.class);

	private final List<Gate> gates;

	private final Parking parking;

	private final Admissions admissions;

	private final Site site;

	private volatile Consumer<SessionRow> beforeParking = (draft) -> {
	};

	public Gates(List<Gate> gates, Parking parking, Admissions admissions, Site site) {
		this.gates = gates;
		this.parking = parking;
		this.admissions = admissions;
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
		return this.gates.stream().anyMatch(Gate::guards);
	}

	boolean askForSecondFactor() {
		return this.gates.stream().anyMatch(Gate::asksForSecondFactor);
	}

	boolean guardsLetPass(Candidate candidate, ActiveFlow flow) {
		return this.gates.stream().filter(Gate::guards).allMatch((gate) -> gate.letsPass(candidate, flow));
	}

	public Progress enter(Candidate candidate, ActiveFlow flow) {
		return advance(candidate, 0, flow);
	}

	/** As {@link #enter}, but it parks nothing. */
	Progress passSilently(Candidate candidate, ActiveFlow flow) {
		for (Gate gate : this.gates) {
			if (!gate.letsPass(candidate, flow)) {
				throw new PageRequiredException(gate.silentError());
			}
		}
		return admit(candidate, flow);
	}

	/**
	 * For a session that {@code replace} would issue: what parks it, if it may not pass
	 * at once.
	 */
	public Optional<Runnable> detain(Candidate heir, ActiveFlow flow) {
		return this.gates.stream()
			.filter((gate) -> gate.guards() && !gate.letsPass(heir, flow))
			.findFirst()
			.map((gate) -> () -> park(heir, gate, flow));
	}

	/** Serves one request of the gate where the flow's sign-in waits. */
	public Progress resume(ActiveFlow flow) {
		Parking.Parked parked = this.parking.find(flow);
		int position = this.gates.stream().map(Gate::name).toList().indexOf(parked.gate());
		if (position < 0 || (flow.posted() && flow.field("action").filter("cancel"::equals).isPresent())) {
			discard(flow.state());
			throw new SignInException(ErrorCodes.ACCESS_DENIED,
					"The sign-in was cancelled at the gate " + parked.gate());
		}
		this.admissions.requireStanding(parked.candidate());
		this.admissions.requireProof(parked.candidate());
		Gate gate = this.gates.get(position);
		Gate.Step step = gate.serve(parked.candidate(), flow);
		Reply reply = step.reply();
		if (reply == null) {
			return pass(step.candidate(), position, flow);
		}
		if (!step.candidate().equals(parked.candidate())) {
			flow.press().finish();
			stay(step.candidate(), gate, flow);
		}
		return new Progress(reply, false);
	}

	/** The sign-in that waits in this flow, if one does. */
	public Optional<Candidate> pending(FlowState flow) {
		return this.parking.peek(flow);
	}

	/** Ends the sign-in that waits in this flow. */
	public void discard(FlowState flow) {
		this.parking.discard(flow);
	}

	/** What was spent to pass, such as a recovery code, still counts at the next try. */
	private Progress pass(Candidate candidate, int position, ActiveFlow flow) {
		flow.press().finish();
		try {
			this.parking.take(flow);
			return advance(candidate, position + 1, flow);
		}
		catch (StoreUnavailableException ex) {
			this.parking.putBack(candidate, this.gates.get(position), flow);
			throw ex;
		}
	}

	/** It does not fail, since the page may hold what is shown only once. */
	private void stay(Candidate candidate, Gate gate, ActiveFlow flow) {
		try {
			this.parking.take(flow);
			this.parking.park(candidate, gate, flow);
		}
		catch (StoreUnavailableException ex) {
			this.parking.putBack(candidate, gate, flow);
		}
		catch (SignInException ex) {
			logger.debug("The sign-in was voided while its gate served it. The next request is told");
		}
	}

	private Progress advance(Candidate arriving, int from, ActiveFlow flow) {
		Candidate candidate = arriving;
		for (Gate gate : this.gates.subList(from, this.gates.size())) {
			if (!gate.guards() && candidate.has(Candidate.RESPONSE)) {
				break;
			}
			candidate = gate.guards() ? candidate : settled(candidate);
			if (!gate.letsPass(candidate, flow)) {
				park(candidate, gate, flow);
				return new Progress(new Reply.Redirect(flow.state().gateUrl(this.site).orElseThrow()), false);
			}
		}
		return admit(candidate, flow);
	}

	private void park(Candidate candidate, Gate gate, ActiveFlow flow) {
		this.beforeParking.accept(candidate.draft());
		this.parking.park(candidate, gate, flow);
	}

	/**
	 * The guards are asked again once the session is stored. A factor that was turned on
	 * in between could not yet see the session that it should have ended.
	 */
	private Progress admit(Candidate candidate, ActiveFlow flow) {
		return new Progress(this.admissions.admit(settled(candidate), flow, () -> guardsLetPass(candidate, flow)),
				true);
	}

	private Candidate settled(Candidate candidate) {
		if (candidate.has(SETTLED)) {
			return candidate;
		}
		return this.admissions.settle(candidate, guard()).noting(SETTLED, "");
	}

	/**
	 * How far a request got.
	 *
	 * @param ended false while the flow waits at a gate
	 */
	public record Progress(Reply reply, boolean ended) {
	}

}
