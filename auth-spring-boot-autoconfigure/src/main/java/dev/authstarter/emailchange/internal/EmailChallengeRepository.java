package dev.authstarter.emailchange.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionLineages;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;

/**
 * Stores the flow in which a session has asked for a code. It is in no cookie, so no
 * sign-in can continue it. It follows the session through a re-authentication.
 */
final class EmailChallengeRepository {

	private static final String KIND = "email-change-code";

	private final AuthStore store;

	private final Sealer sealer;

	private final Clock clock;

	EmailChallengeRepository(AuthStore store, Sealer sealer, AuthClock clock) {
		this.store = store;
		this.sealer = sealer;
		this.clock = clock.get();
	}

	Optional<FlowState> find(SessionRow session) {
		return this.store.get(key(session)).flatMap((sealed) -> this.sealer.open(KIND, sealed, FlowState.class));
	}

	void save(SessionRow session, FlowState flow, Duration ttl) {
		remove(session);
		this.store.putIfAbsent(key(session), this.sealer.seal(KIND, flow), this.clock.instant().plus(ttl));
	}

	void remove(SessionRow session) {
		this.store.take(key(session));
	}

	void removeAll(String subject) {
		this.store.list(KIND, Bytes.digest(subject)).forEach((entry) -> this.store.take(entry.key()));
	}

	private static StoreKey key(SessionRow session) {
		return new StoreKey(KIND, Bytes.digest(session.subject()), Bytes.digest(SessionLineages.of(session.id())));
	}

}
