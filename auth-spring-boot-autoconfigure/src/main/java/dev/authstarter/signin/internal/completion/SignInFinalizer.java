package dev.authstarter.signin.internal.completion;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.authstarter.internal.Events;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionSourceCustomizer;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignedInEvent;
import dev.authstarter.signin.internal.DeferredCommitProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** What happens to a sign-in that the gates have let through. */
public final class SignInFinalizer {

	private static final Log logger = LogFactory.getLog(SignInFinalizer.class);

	private volatile boolean keepsIdentity;

	private volatile @Nullable RememberedSignInHook memory;

	private final SessionDelivery delivery;

	private final Supplier<ClientFlowHandler> clients;

	private final ProviderRegistry providers;

	private final SessionCodec codec;

	private final SessionRepository sessions;

	private final IpRateLimiter limits;

	private final Events events;

	private final ApplicationHandlers handlers;

	private final List<SessionSourceCustomizer> customizers;

	public SignInFinalizer(SessionDelivery delivery, Supplier<ClientFlowHandler> clients, ProviderRegistry providers,
			SessionCodec codec, SessionRepository sessions, IpRateLimiter limits, Events events,
			ApplicationHandlers handlers, List<SessionSourceCustomizer> customizers) {
		this.delivery = delivery;
		this.clients = clients;
		this.providers = providers;
		this.codec = codec;
		this.sessions = sessions;
		this.limits = limits;
		this.events = events;
		this.handlers = handlers;
		this.customizers = customizers;
	}

	/**
	 * From now on, sessions and their tokens tell when and how their holder signed in,
	 * and their rows keep the identity by which re-authentication names the account.
	 */
	public void keepAssurance() {
		this.keepsIdentity = true;
	}

	/** From now on, each sign-in in a browser is remembered. */
	public void rememberIn(RememberedSignInHook signIns) {
		keepAssurance();
		this.memory = signIns;
	}

	boolean keepsIdentity(ActiveFlow flow) {
		return isAlwaysKept(flow) || flow.state().clientParameter(ClientFlowHandler.KEEP_IDENTITY) != null;
	}

	private boolean isAlwaysKept(ActiveFlow flow) {
		return this.keepsIdentity || flow.state().reauthentication() != null;
	}

	/**
	 * False once its provider is off, or the password or passkey that it checked is gone.
	 */
	boolean isStillVouchedFor(PreviousAuthentication earlier) {
		return this.providers.find(earlier.identity().provider()).isPresent() && this.providers.find(earlier.provider())
			.filter((provider) -> earlier.pendingChanges().isEmpty()
					|| (provider instanceof DeferredCommitProvider deferredCommitProvider
							&& deferredCommitProvider.isStillValid(earlier.pendingChanges())))
			.isPresent();
	}

	/**
	 * Makes the changes that waited for the guards.
	 * @param collect false if the dues were collected before the handler ran
	 * @return the candidate with what is kept of its dues
	 */
	PendingSignInState settle(PendingSignInState pending, boolean collect) {
		DeferredCommitProvider provider = creditor(pending).orElse(null);
		if (provider == null || pending.has(PendingSignInState.REMEMBERED)) {
			return pending;
		}
		// First, so that no failure leaves this subject's sessions beside a new password.
		provider.onSubjectAccepted(pending.pendingChanges(), pending.subject());
		if (collect) {
			provider.commit(pending.pendingChanges());
		}
		return pending.withPendingChanges(provider.afterCommit(pending.pendingChanges()));
	}

	private Optional<DeferredCommitProvider> creditor(PendingSignInState pending) {
		return Optional.ofNullable(pending.draft().source().provider())
			.filter((any) -> !pending.pendingChanges().isEmpty())
			.map((name) -> (DeferredCommitProvider) this.providers.require(name));
	}

	/**
	 * @param stillPasses asked once a sign-in's session is stored
	 */
	Reply complete(PendingSignInState pending, ActiveFlow flow, BooleanSupplier stillPasses) {
		Reply reply;
		if (pending.has(PendingSignInState.RESPONSE)) {
			reply = this.handlers.respondAgain(pending, flow);
		}
		else {
			reply = pending.has(PendingSignInState.REPLACEMENT) ? issueHeir(pending, flow)
					: issue(pending, flow, stillPasses);
		}
		trust(pending.provenAccounts(), flow);
		return reply;
	}

	private Reply issueHeir(PendingSignInState heir, ActiveFlow flow) {
		Reply reply = this.delivery.deliverHeir(heir, flow);
		try {
			remember(heir, heir.draft(), flow).ifPresent(Runnable::run);
		}
		catch (StoreUnavailableException ex) {
			// The browser has its session, so the answer must not say otherwise.
			logger.warn("A second factor was passed, but could not be remembered: " + LogText.of(ex.getMessage()));
		}
		return reply;
	}

	private Optional<Runnable> remember(PendingSignInState pending, SessionRow row, ActiveFlow flow) {
		String browser = row.source().browser();
		RememberedSignInHook signIns = this.memory;
		return (signIns != null && browser != null) ? Optional.of(signIns.remember(pending, browser, flow))
				: Optional.empty();
	}

	private SessionRow.Source source(PendingSignInState pending, ActiveFlow flow) {
		SessionRow.Source source = pending.draft().source();
		for (SessionSourceCustomizer customizer : this.customizers) {
			source = customizer.customize(source, flow.request(), flow.response());
		}
		RememberedSignInHook signIns = this.memory;
		boolean assured = isAlwaysKept(flow) || flow.state().clientParameter(ClientFlowHandler.KEEP_ASSURANCE) != null;
		return source.with(assured ? source.assurance() : null)
			.withIdentity(keepsIdentity(flow) ? source.identity() : null)
			.withBrowser((signIns != null && !pending.has(PendingSignInState.REMEMBERED))
					? signIns.browserId(flow.request()) : source.browser());
	}

	private Reply issue(PendingSignInState pending, ActiveFlow flow, BooleanSupplier stillPasses) {
		SessionRow draft = pending.draft();
		PendingSignInState.SessionOptions options = pending.options();
		Object record = this.codec.decode(draft.type(), draft.properties())
			.orElseThrow(() -> new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The session's record changed shape while it waited"));
		SessionRequest sessionRequest = new SessionRequest(record, draft.subject(), options.ttl(), options.refreshTtl(),
				options.target(), options.delivery(), false);
		SessionRow.Source source = source(pending, flow);
		Map<String, String> client = flow.state().client();
		List<SessionRow> issued = new ArrayList<>(1);
		List<Runnable> cookies = new ArrayList<>(1);
		Consumer<SessionRow> beforeIssue = (row) -> {
			issued.add(row);
			remember(pending, row, flow).ifPresent(cookies::add);
		};
		// A store that cannot confirm a session may not revoke it either, so nobody gets
		// it before.
		Consumer<SessionRow> confirm = (row) -> {
			creditor(pending).ifPresent((provider) -> confirm(provider, pending, row));
			confirmStanding(pending, row, stillPasses, flow);
		};
		Reply reply = (client != null) ? this.clients.get().onSuccess(client, sessionRequest, source, beforeIssue)
				: this.delivery.deliver(sessionRequest, source, flow, beforeIssue, confirm);
		for (SessionRow row : issued) {
			if (client != null) {
				confirm.accept(row);
				this.clients.get().onSessionConfirmed(client, row);
			}
			cookies.forEach(Runnable::run);
			announce(row);
		}
		return (client != null && reply instanceof Reply.Redirect redirect)
				? new Reply.Redirect(flow.state().request().withFragment(redirect.url())) : reply;
	}

	private void confirm(DeferredCommitProvider provider, PendingSignInState pending, SessionRow row) {
		boolean valid = false;
		try {
			provider.onSessionStored(pending.pendingChanges(), row.subject());
			valid = provider.isStillValid(pending.pendingChanges());
		}
		finally {
			if (!valid) {
				this.sessions.revoke(row.id(), provider.invalidation().reason());
			}
		}
		if (!valid) {
			throw new SignInException(provider.invalidation().error(), provider.invalidation().detail());
		}
	}

	/**
	 * Throws if the password or passkey of a parked sign-in no longer counts. Refusing
	 * its session would come too late, since it can add a factor while it waits.
	 */
	void requireProof(PendingSignInState pending) {
		creditor(pending).filter((provider) -> !provider.isStillValid(pending.pendingChanges()))
			.ifPresent((provider) -> {
				throw new SignInException(ErrorCodes.FLOW_EXPIRED, provider.invalidation().detail());
			});
	}

	/**
	 * A sign-out that ran meanwhile could not yet see the session that it should have
	 * ended.
	 */
	private void confirmStanding(PendingSignInState pending, SessionRow row, BooleanSupplier stillPasses,
			ActiveFlow flow) {
		boolean stands = false;
		try {
			requireStanding(pending);
			if (!stillPasses.getAsBoolean()) {
				throw new SignInException(ErrorCodes.FLOW_EXPIRED, "A second factor became due during the sign-in");
			}
			this.handlers.complete(pending, this.sessions.info(row), flow);
			stands = true;
		}
		finally {
			if (!stands) {
				this.sessions.revokeSessionOnly(row.id(), SessionRevokedEvent.Reason.SIGNED_OUT);
			}
		}
	}

	/**
	 * Throws if the earlier sign-in that a candidate rests on has ended, or whoever next
	 * sits at the browser could go on with a page that was left open.
	 */
	void requireStanding(PendingSignInState pending) {
		String browser = pending.draft().source().browser();
		String session = pending.attributes().getOrDefault(PendingSignInState.FROM_SESSION, "");
		RememberedSignInHook signIns = this.memory;
		if ((signIns != null && browser != null && !signIns.isStillRemembered(pending, browser))
				|| (!session.isEmpty() && this.sessions.findSnapshot(session).isEmpty())) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The remembered sign-in has ended meanwhile");
		}
	}

	void trust(List<String> names, ActiveFlow flow) {
		if (!names.isEmpty()) {
			this.limits.trust(flow, names);
		}
	}

	void announce(SessionRow row) {
		this.events.publish(new SignedIn(this.sessions.info(row)));
	}

	private record SignedIn(SessionInfo session) implements SignedInEvent {
	}

}
