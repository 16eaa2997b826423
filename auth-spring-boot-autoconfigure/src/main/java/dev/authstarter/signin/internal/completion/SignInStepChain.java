package dev.authstarter.signin.internal.completion;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInStep;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Takes a sign-in through the {@link SignInStep} beans. It is stored at the first step
 * that has a page to show, and gets its session after the last.
 */
public final class SignInStepChain {

	/** The path below which an application's steps are served. */
	public static final String APPLICATION_ROUTES = "/step/";

	private static final String COMMITTED = "settled";

	private static final Log logger = LogFactory.getLog(SignInStepChain.class);

	private final List<RegisteredStep> steps;

	private final PendingSignInRepository repository;

	private final SignInValidator validator;

	private final SignInFinalizer finalizer;

	private final Site site;

	public SignInStepChain(List<SignInStep> beans, SessionCodec codec, PendingSignInRepository repository,
			SignInValidator validator, SignInFinalizer finalizer, Site site) {
		this.steps = beans.stream()
			.map((bean) -> RegisteredStep.of(bean, codec))
			.sorted(Comparator.comparing(RegisteredStep::phase))
			.toList();
		Set<String> ids = new HashSet<>();
		for (RegisteredStep step : this.steps) {
			if (!ids.add(step.id())) {
				throw new SetupException("Two SignInStep beans are named '%s'.".formatted(step.bean().name()),
						"Rename one.");
			}
		}
		this.repository = repository;
		this.validator = validator;
		this.finalizer = finalizer;
		this.site = site;
	}

	public boolean isEmpty() {
		return this.steps.isEmpty();
	}

	public List<String> applicationRoutes() {
		return this.steps.stream().filter((step) -> !step.isBuiltIn()).map(RegisteredStep::route).toList();
	}

	boolean hasSecondFactor() {
		return this.steps.stream().anyMatch(RegisteredStep::isSecondFactor);
	}

	boolean requiresSecondFactor(PendingSignInState pending, ActiveFlow flow) {
		return this.steps.stream().anyMatch((step) -> step.isSecondFactor() && step.isRequired(pending, flow));
	}

	public Progress enter(PendingSignInState pending, ActiveFlow flow) {
		return advance(pending, 0, flow);
	}

	/**
	 * As {@link #enter}, but throws {@link PageRequiredException} in place of any page.
	 */
	Progress enterSilently(PendingSignInState pending, ActiveFlow flow) {
		for (RegisteredStep step : this.steps) {
			if (step.isRequired(pending, flow)) {
				throw new PageRequiredException(step.silentError());
			}
		}
		return complete(pending, flow);
	}

	/**
	 * For a session from {@code replace}: if it must pass a step, the action that stores
	 * it there.
	 */
	public Optional<Runnable> intercept(PendingSignInState replacement, ActiveFlow flow) {
		return this.steps.stream()
			.filter((step) -> (step.isSecondFactor() || !step.isBuiltIn()) && step.isRequired(replacement, flow))
			.findFirst()
			.map((step) -> () -> this.repository.save(replacement, step, flow));
	}

	/** Handles one request at the step where the flow's sign-in waits. */
	public Progress resume(ActiveFlow flow) {
		PendingSignInRepository.Entry entry = this.repository.require(flow.state());
		int position = this.steps.stream().map(RegisteredStep::id).toList().indexOf(entry.step());
		if (position < 0 || (flow.posted() && flow.field("action").filter("cancel"::equals).isPresent())) {
			this.repository.discard(flow.state());
			throw new SignInException(ErrorCodes.ACCESS_DENIED,
					"The sign-in was cancelled at the step " + entry.step());
		}
		new Claimant.Pending(entry.pending().draft()).saveTo(flow.request());
		this.validator.validateAtStep(entry.pending());
		RegisteredStep step = this.steps.get(position);
		BuiltInSignInStep.StepResult result = serve(step, entry.pending(), flow);
		Reply reply = result.reply();
		if (reply == null) {
			return pass(result.pending(), position, flow);
		}
		if (!result.pending().equals(entry.pending())) {
			flow.submitGuard().finish();
			update(result.pending(), step, flow);
		}
		return new Progress(reply, false);
	}

	/**
	 * A refusal by the application is final, even for a browser that keeps the flow's
	 * cookie.
	 */
	private BuiltInSignInStep.StepResult serve(RegisteredStep step, PendingSignInState pending, ActiveFlow flow) {
		try {
			return step.serve(pending, flow);
		}
		catch (SignInException ex) {
			if (!step.isBuiltIn() && !ErrorCodes.isTransient(ex.code())) {
				this.repository.discard(flow.state());
			}
			throw ex;
		}
	}

	/**
	 * After a store failure, what was spent to pass, such as a recovery code, still
	 * counts.
	 */
	private Progress pass(PendingSignInState pending, int position, ActiveFlow flow) {
		flow.submitGuard().finish();
		try {
			this.repository.consume(flow.state());
			return advance(pending, position + 1, flow);
		}
		catch (StoreUnavailableException ex) {
			this.repository.restore(pending, this.steps.get(position), flow.state());
			throw ex;
		}
	}

	/** Never fails, since the page may hold something that is shown only once. */
	private void update(PendingSignInState pending, RegisteredStep step, ActiveFlow flow) {
		try {
			this.repository.consume(flow.state());
			this.repository.save(pending, step, flow);
		}
		catch (StoreUnavailableException ex) {
			this.repository.restore(pending, step, flow.state());
		}
		catch (SignInException ex) {
			logger.debug("The pending sign-in was revoked during a step. The next request reports it");
		}
	}

	private Progress advance(PendingSignInState initial, int from, ActiveFlow flow) {
		PendingSignInState pending = initial;
		for (RegisteredStep step : this.steps.subList(from, this.steps.size())) {
			pending = step.isSecondFactor() ? pending : commit(pending);
			if (step.isRequired(pending, flow)) {
				this.repository.save(pending, step, flow);
				return new Progress(new Reply.Redirect(flow.state().stepUrl(this.site).orElseThrow()), false);
			}
		}
		return complete(pending, flow);
	}

	/**
	 * MFA is checked again once the session is stored, since turning it on in between
	 * could not revoke a session that did not exist yet.
	 */
	private Progress complete(PendingSignInState pending, ActiveFlow flow) {
		return new Progress(this.finalizer.complete(commit(pending), flow, () -> requiresSecondFactor(pending, flow)),
				true);
	}

	private PendingSignInState commit(PendingSignInState pending) {
		return pending.has(COMMITTED) ? pending
				: this.finalizer.commit(pending, hasSecondFactor()).withAttribute(COMMITTED, "");
	}

	/** The response to a request, and whether the flow has ended with it. */
	public record Progress(Reply reply, boolean ended) {
	}

}
