package dev.authstarter.provider.link.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;

/** Short single-use tokens. The store holds only their keyed hashes. */
final class StoredLinkTokenService implements LinkTokenService {

	private static final String KIND = "link";

	/**
	 * The hash of the flow's latest token. Each saved flow thus points to the link before
	 * it.
	 */
	private static final String LATEST = "latest";

	private final AuthStore store;

	private final Sealer sealer;

	private final Clock clock;

	StoredLinkTokenService(AuthStore store, Sealer sealer, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.clock = clock;
	}

	@Override
	public String issue(Flow flow, Duration ttl) {
		String token = flow.newToken();
		this.store.putIfAbsent(key(token), flow.save(), this.clock.instant().plus(ttl));
		flow.put(LATEST, hash(token));
		return token;
	}

	@Override
	public Optional<String> find(String token) {
		return this.store.get(key(token));
	}

	@Override
	public boolean consume(String token) {
		return this.store.take(key(token)).isPresent();
	}

	@Override
	public void revoke(Flow flow, String token) {
		this.store.take(key(token))
			.flatMap(this::latestOf)
			.ifPresentOrElse((before) -> flow.put(LATEST, before), () -> flow.remove(LATEST));
	}

	/**
	 * Removes the oldest first, so that the chain is intact for a retry after a store
	 * failure.
	 */
	@Override
	public void revokeEarlier(Flow saved) {
		Deque<StoreKey> earlier = new ArrayDeque<>();
		Optional<String> hash = saved.get(LATEST);
		while (hash.isPresent()) {
			StoreKey key = StoreKey.of(KIND, hash.get());
			earlier.push(key);
			hash = this.store.get(key).flatMap(this::latestOf);
		}
		earlier.forEach(this.store::take);
	}

	private Optional<String> latestOf(String savedFlow) {
		return this.sealer.open(ActiveFlow.SAVED, savedFlow, FlowState.class)
			.map((flow) -> flow.providerState().values().get(LATEST));
	}

	private StoreKey key(String token) {
		return StoreKey.of(KIND, hash(token));
	}

	private String hash(String token) {
		return this.sealer.hash("link", token);
	}

}
