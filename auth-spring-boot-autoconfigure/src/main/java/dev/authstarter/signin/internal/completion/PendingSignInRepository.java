package dev.authstarter.signin.internal.completion;

import java.time.Clock;
import java.util.List;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a sign-in while it waits at a gate. Only its flow's cookie names the entry, which
 * lies under the subject, so that ending that subject's sessions ends it too.
 */
public final class PendingSignInRepository implements SessionRepository.Dependents {

	private static final Log logger = LogFactory.getLog(PendingSignInRepository.class);

	private static final String KIND = "parked";

	private static final String TICKET = "#ticket";

	private final AuthStore store;

	private final Clock clock;

	public PendingSignInRepository(AuthStore store, Clock clock) {
		this.store = store;
		this.clock = clock;
	}

	/** Binds the sign-in to this browser, whichever one began it. */
	void park(PendingSignInState pending, BuiltInSignInStep builtInSignInStep, ActiveFlow flow) {
		StoreKey key = new StoreKey(KIND, Bytes.digest(pending.subject()), Bytes.randomText(16));
		put(key, pending, builtInSignInStep);
		flow.waitAt(builtInSignInStep.route());
		flow.put(TICKET, key.owner() + " " + key.name());
	}

	/** After a store failure, under the ticket that the browser already has. */
	void putBack(PendingSignInState pending, BuiltInSignInStep builtInSignInStep, ActiveFlow flow) {
		try {
			this.store.take(key(flow));
			put(key(flow), pending, builtInSignInStep);
		}
		catch (StoreUnavailableException ex) {
			logger.warn("A parked sign-in could not be put back: " + LogText.of(ex.getMessage()));
		}
	}

	private void put(StoreKey key, PendingSignInState pending, BuiltInSignInStep builtInSignInStep) {
		this.store.putIfAbsent(key, Json.write(new Parked(builtInSignInStep.name(), pending)),
				this.clock.instant().plus(FlowCookies.LIFETIME));
	}

	Parked find(ActiveFlow flow) {
		return this.store.get(key(flow))
			.map((text) -> Json.read(text, Parked.class))
			.orElseThrow(PendingSignInRepository::gone);
	}

	Optional<PendingSignInState> peek(FlowState flow) {
		return flow.providerState().values().containsKey(TICKET)
				? this.store.get(key(flow)).map((text) -> Json.read(text, Parked.class).candidate()) : Optional.empty();
	}

	/** Of any number of requests, one gets past this. */
	void take(ActiveFlow flow) {
		if (this.store.take(key(flow)).isEmpty()) {
			throw gone();
		}
	}

	void discard(FlowState flow) {
		this.store.take(key(flow));
	}

	private static StoreKey key(ActiveFlow flow) {
		return key(flow.state());
	}

	private static StoreKey key(FlowState flow) {
		String ticket = Optional.ofNullable(flow.providerState().values().get(TICKET))
			.orElseThrow(PendingSignInRepository::gone);
		List<String> parts = List.of(ticket.split(" ", -1));
		return new StoreKey(KIND, parts.get(0), parts.get(1));
	}

	private static SignInException gone() {
		return new SignInException(ErrorCodes.FLOW_EXPIRED, "The parked sign-in has expired, was used, or was voided");
	}

	@Override
	public void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
		this.store.list(KIND, Bytes.digest(subject))
			.stream()
			.filter((entry) -> kept == null || !becomes(kept, entry))
			.forEach((entry) -> this.store.take(entry.key()));
	}

	/** Whether the kept session is this sign-in's draft, or the one that it steps up. */
	private static boolean becomes(SessionRow kept, StoreEntry entry) {
		PendingSignInState pending = Json.read(entry.value(), Parked.class).candidate();
		return kept.id().equals(pending.draft().id()) || kept.id().equals(pending.options().replaces());
	}

	record Parked(String gate, PendingSignInState candidate) {
	}

}
