package dev.authstarter.signin.internal.completion;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.DeferredCommitProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.limit.KnownBrowsers;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Commits the changes of a sign-in that has passed its steps, and issues its session.
 */
public final class SignInFinalizer {

	private static final Log logger = LogFactory.getLog(SignInFinalizer.class);

	private final SessionDelivery delivery;

	private final SignInValidator validator;

	private final ApplicationHandlers handlers;

	private final KnownBrowsers knownBrowsers;

	private final List<SessionSourceCustomizer> customizers;

	private final Supplier<Optional<RememberedSignInHook>> singleSignOn;

	public SignInFinalizer(SessionDelivery delivery, SignInValidator validator, ApplicationHandlers handlers,
			KnownBrowsers knownBrowsers, List<SessionSourceCustomizer> customizers,
			Supplier<Optional<RememberedSignInHook>> singleSignOn) {
		this.delivery = delivery;
		this.validator = validator;
		this.handlers = handlers;
		this.knownBrowsers = knownBrowsers;
		this.customizers = customizers;
		this.singleSignOn = singleSignOn;
	}

	/**
	 * Makes the changes that had to wait for MFA.
	 * @param deferred false if the provider committed before the handler ran
	 */
	PendingSignInState commit(PendingSignInState pending, boolean deferred) {
		DeferredCommitProvider provider = this.validator.providerOf(pending).orElse(null);
		if (provider == null || pending.has(PendingSignInState.REMEMBERED)) {
			return pending;
		}
		// First, so that no failure leaves the subject's old sessions beside a new
		// password.
		provider.onSubjectAccepted(pending.pendingChanges(), pending.subject());
		if (deferred) {
			provider.commit(pending.pendingChanges());
		}
		this.handlers.listeners()
			.passwordSet(pending.pendingChanges(), () -> StoredIdentity.of(pending.draft()).orElseThrow().toIdentity(),
					pending.draft());
		return pending.withPendingChanges(provider.afterCommit(pending.pendingChanges()));
	}

	Reply complete(PendingSignInState pending, ActiveFlow flow, BooleanSupplier requiresSecondFactor) {
		Reply reply;
		if (pending.has(PendingSignInState.RESPONSE)) {
			reply = this.handlers.respondAgain(pending, flow);
		}
		else {
			reply = pending.has(PendingSignInState.REPLACEMENT) ? issueReplacement(pending, flow)
					: issue(pending, flow, requiresSecondFactor);
		}
		this.knownBrowsers.remember(pending.provenAccounts(), flow.request(), flow.response());
		return reply;
	}

	private Reply issueReplacement(PendingSignInState pending, ActiveFlow flow) {
		Reply reply = this.delivery.deliverReplacement(pending, flow,
				(row) -> this.handlers.listeners().replaced(pending, row));
		try {
			remember(pending, pending.draft(), flow).ifPresent(Runnable::run);
		}
		catch (StoreUnavailableException ex) {
			// The browser has its session, so the response must not report a failure.
			logger.warn("MFA succeeded, but the store failed to record it for this browser, "
					+ "so the user may be asked for MFA again. Cause: " + LogText.of(ex.getMessage()));
		}
		return reply;
	}

	private Reply issue(PendingSignInState pending, ActiveFlow flow, BooleanSupplier requiresSecondFactor) {
		List<SessionRow> issued = new ArrayList<>(1);
		List<Runnable> cookies = new ArrayList<>(1);
		Consumer<SessionRow> beforeIssue = (row) -> {
			issued.add(row);
			remember(pending, row, flow).ifPresent(cookies::add);
		};
		Consumer<SessionRow> confirm = (row) -> this.validator.validateStored(pending, row, () -> {
			if (requiresSecondFactor.getAsBoolean()) {
				throw new SignInException(ErrorCodes.FLOW_EXPIRED, "MFA became required during the sign-in");
			}
			this.handlers.complete(pending, row, flow);
		});
		Reply reply = this.delivery.deliver(pending, source(pending, flow), flow, beforeIssue, confirm);
		cookies.forEach(Runnable::run);
		issued.forEach((row) -> this.handlers.publishSignedIn(pending, row, flow));
		return reply;
	}

	private SessionRow.Source source(PendingSignInState pending, ActiveFlow flow) {
		SessionRow.Source source = pending.draft().source();
		for (SessionSourceCustomizer customizer : this.customizers) {
			source = customizer.customize(source, flow.request(), flow.response());
		}
		RememberedSignInHook hook = this.singleSignOn.get().orElse(null);
		return (hook != null && !pending.has(PendingSignInState.REMEMBERED))
				? source.withBrowser(hook.browserId(flow.request())) : source;
	}

	private Optional<Runnable> remember(PendingSignInState pending, SessionRow row, ActiveFlow flow) {
		String browser = row.source().browser();
		return (browser != null) ? this.singleSignOn.get().map((hook) -> hook.remember(pending, browser, flow))
				: Optional.empty();
	}

}
