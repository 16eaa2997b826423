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
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.session.internal.row.SessionSourceCustomizer;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignedInEvent;
import dev.authstarter.signin.internal.Admission;
import dev.authstarter.signin.internal.Creditor;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Providers;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlows;
import dev.authstarter.signin.internal.limit.Limits;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** What happens to a sign-in that the gates have let through. */
public final class Admissions {

	private static final Log logger = LogFactory.getLog(Admissions.class);

	private volatile boolean keepsIdentity;

	private volatile @Nullable SignInMemory memory;

	private final SessionDelivery delivery;

	private final Supplier<ClientFlows> clients;

	private final Providers providers;

	private final SessionCodec codec;

	private final SessionRows rows;

	private final Limits limits;

	private final Events events;

	private final ApplicationHandlers handlers;

	private final List<SessionSourceCustomizer> customizers;

	public Admissions(SessionDelivery delivery, Supplier<ClientFlows> clients, Providers providers, SessionCodec codec,
			SessionRows rows, Limits limits, Events events, ApplicationHandlers handlers,
			List<SessionSourceCustomizer> customizers) {
		this.delivery = delivery;
		this.clients = clients;
		this.providers = providers;
		this.codec = codec;
		this.rows = rows;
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
	public void rememberIn(SignInMemory signIns) {
		keepAssurance();
		this.memory = signIns;
	}

	boolean keepsIdentity(ActiveFlow flow) {
		return isAlwaysKept(flow) || flow.state().asked(ClientFlows.KEEP_IDENTITY) != null;
	}

	private boolean isAlwaysKept(ActiveFlow flow) {
		return this.keepsIdentity || flow.state().reauthentication() != null;
	}

	/**
	 * False once its provider is off, or the password or passkey that it checked is gone.
	 */
	boolean isStillVouchedFor(Recollection earlier) {
		return this.providers.find(earlier.identity().provider()).isPresent() && this.providers.find(earlier.provider())
			.filter((provider) -> earlier.dues().isEmpty()
					|| (provider instanceof Creditor creditor && creditor.stillValid(earlier.dues())))
			.isPresent();
	}

	/**
	 * Makes the changes that waited for the guards.
	 * @param collect false if the dues were collected before the handler ran
	 * @return the candidate with what is kept of its dues
	 */
	Candidate settle(Candidate candidate, boolean collect) {
		Creditor creditor = creditor(candidate).orElse(null);
		if (creditor == null || candidate.has(Candidate.REMEMBERED)) {
			return candidate;
		}
		// First, so that no failure leaves this subject's sessions beside a new password.
		creditor.admitted(candidate.dues(), candidate.subject());
		if (collect) {
			creditor.collect(candidate.dues());
		}
		return candidate.withDues(creditor.afterCollection(candidate.dues()));
	}

	private Optional<Creditor> creditor(Candidate candidate) {
		return Optional.ofNullable(candidate.draft().source().provider())
			.filter((any) -> !candidate.dues().isEmpty())
			.map((name) -> (Creditor) this.providers.require(name));
	}

	/**
	 * @param stillPasses asked once a sign-in's session is stored
	 */
	Reply admit(Candidate candidate, ActiveFlow flow, BooleanSupplier stillPasses) {
		Reply reply;
		if (candidate.has(Candidate.RESPONSE)) {
			reply = this.handlers.respondAgain(candidate, flow);
		}
		else {
			reply = candidate.has(Candidate.NO_SIGN_IN) ? issueHeir(candidate, flow)
					: issue(candidate, flow, stillPasses);
		}
		trust(candidate.trusted(), flow);
		return reply;
	}

	private Reply issueHeir(Candidate heir, ActiveFlow flow) {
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

	private Optional<Runnable> remember(Candidate candidate, SessionRow row, ActiveFlow flow) {
		String browser = row.source().browser();
		SignInMemory signIns = this.memory;
		return (signIns != null && browser != null) ? Optional.of(signIns.keep(candidate, browser, flow))
				: Optional.empty();
	}

	private SessionRow.Source source(Candidate candidate, ActiveFlow flow) {
		SessionRow.Source source = candidate.draft().source();
		for (SessionSourceCustomizer customizer : this.customizers) {
			source = customizer.customize(source, flow.request(), flow.response());
		}
		SignInMemory signIns = this.memory;
		boolean assured = isAlwaysKept(flow) || flow.state().asked(ClientFlows.KEEP_ASSURANCE) != null;
		return source.with(assured ? source.assurance() : null)
			.withIdentity(keepsIdentity(flow) ? source.identity() : null)
			.withBrowser((signIns != null && !candidate.has(Candidate.REMEMBERED)) ? signIns.browserOf(flow.request())
					: source.browser());
	}

	private Reply issue(Candidate candidate, ActiveFlow flow, BooleanSupplier stillPasses) {
		SessionRow draft = candidate.draft();
		Candidate.Terms terms = candidate.terms();
		Object record = this.codec.decode(draft.type(), draft.properties())
			.orElseThrow(() -> new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The session's record changed shape while it waited"));
		Admission admission = new Admission(record, draft.subject(), terms.ttl(), terms.refreshTtl(), terms.target(),
				terms.delivery(), false);
		SessionRow.Source source = source(candidate, flow);
		Map<String, String> client = flow.state().client();
		List<SessionRow> issued = new ArrayList<>(1);
		List<Runnable> cookies = new ArrayList<>(1);
		Consumer<SessionRow> beforeIssue = (row) -> {
			issued.add(row);
			remember(candidate, row, flow).ifPresent(cookies::add);
		};
		// A store that cannot confirm a session may not revoke it either, so nobody gets
		// it before.
		Consumer<SessionRow> confirm = (row) -> {
			creditor(candidate).ifPresent((creditor) -> confirm(creditor, candidate, row));
			confirmStanding(candidate, row, stillPasses, flow);
		};
		Reply reply = (client != null) ? this.clients.get().admit(client, admission, source, beforeIssue)
				: this.delivery.deliver(admission, source, flow, beforeIssue, confirm);
		for (SessionRow row : issued) {
			if (client != null) {
				confirm.accept(row);
				this.clients.get().handOver(client, row);
			}
			cookies.forEach(Runnable::run);
			announce(row);
		}
		return (client != null && reply instanceof Reply.Redirect redirect)
				? new Reply.Redirect(flow.state().errand().withFragment(redirect.url())) : reply;
	}

	private void confirm(Creditor creditor, Candidate candidate, SessionRow row) {
		boolean valid = false;
		try {
			creditor.sessionStored(candidate.dues(), row.subject());
			valid = creditor.stillValid(candidate.dues());
		}
		finally {
			if (!valid) {
				this.rows.revoke(row.id(), creditor.lapse().reason());
			}
		}
		if (!valid) {
			throw new SignInException(creditor.lapse().error(), creditor.lapse().detail());
		}
	}

	/**
	 * Throws if the password or passkey of a parked sign-in no longer counts. Refusing
	 * its session would come too late, since it can add a factor while it waits.
	 */
	void requireProof(Candidate candidate) {
		creditor(candidate).filter((creditor) -> !creditor.stillValid(candidate.dues())).ifPresent((creditor) -> {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, creditor.lapse().detail());
		});
	}

	/**
	 * A sign-out that ran meanwhile could not yet see the session that it should have
	 * ended.
	 */
	private void confirmStanding(Candidate candidate, SessionRow row, BooleanSupplier stillPasses, ActiveFlow flow) {
		boolean stands = false;
		try {
			requireStanding(candidate);
			if (!stillPasses.getAsBoolean()) {
				throw new SignInException(ErrorCodes.FLOW_EXPIRED, "A second factor became due during the sign-in");
			}
			this.handlers.complete(candidate, this.rows.info(row), flow);
			stands = true;
		}
		finally {
			if (!stands) {
				this.rows.revokeAlone(row.id(), SessionRevokedEvent.Reason.SIGNED_OUT);
			}
		}
	}

	/**
	 * Throws if the earlier sign-in that a candidate rests on has ended, or whoever next
	 * sits at the browser could go on with a page that was left open.
	 */
	void requireStanding(Candidate candidate) {
		String browser = candidate.draft().source().browser();
		String session = candidate.notes().getOrDefault(Candidate.FROM_SESSION, "");
		SignInMemory signIns = this.memory;
		if ((signIns != null && browser != null && !signIns.stands(candidate, browser))
				|| (!session.isEmpty() && this.rows.find(session).isEmpty())) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The remembered sign-in has ended meanwhile");
		}
	}

	void trust(List<String> names, ActiveFlow flow) {
		if (!names.isEmpty()) {
			this.limits.trust(flow, names);
		}
	}

	void announce(SessionRow row) {
		this.events.publish(new SignedIn(this.rows.info(row)));
	}

	private record SignedIn(SessionInfo session) implements SignedInEvent {
	}

}
