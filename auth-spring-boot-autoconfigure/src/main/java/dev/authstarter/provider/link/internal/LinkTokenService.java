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
import org.jspecify.annotations.Nullable;

/**
 * Issues the tokens of magic links, each of which restores the flow that asked for it. A
 * token is single-use, and only its keyed hash is stored. In stateless mode the token is
 * the encrypted flow, and can be reused until it expires.
 */
final class LinkTokenService {

	/** The store kind and the sealer purpose. */
	private static final String LINK = "link";

	/**
	 * The hash of the flow's latest token, so each saved flow points to the link before
	 * it.
	 */
	private static final String LATEST = "latest";

	private final AuthStore store;

	private final boolean stateless;

	private final Sealer sealer;

	private final Clock clock;

	LinkTokenService(AuthStore store, boolean stateless, Sealer sealer, Clock clock) {
		this.store = store;
		this.stateless = stateless;
		this.sealer = sealer;
		this.clock = clock;
	}

	/**
	 * The token ends in a letter or digit, since mail clients drop trailing punctuation.
	 */
	String issue(Flow flow, Duration ttl) {
		if (this.stateless) {
			return this.sealer.seal(LINK, new Link(flow.save(), this.clock.millis() + ttl.toMillis()));
		}
		String token = flow.newToken();
		this.store.putIfAbsent(key(token), flow.save(), this.clock.instant().plus(ttl));
		flow.put(LATEST, this.sealer.hash(LINK, token));
		return token;
	}

	Optional<String> findSavedFlow(String token) {
		return this.stateless ? this.sealer.open(LINK, token, Link.class)
			.filter((link) -> this.clock.millis() < link.expiresAt())
			.map(Link::flow) : this.store.get(key(token));
	}

	/**
	 * Revokes the flow's earlier links, and is true for the one caller that may sign in.
	 */
	boolean consume(Flow restored, String token) {
		if (this.stateless) {
			return findSavedFlow(token).isPresent();
		}
		Deque<StoreKey> earlier = new ArrayDeque<>();
		Optional<String> hash = restored.get(LATEST);
		while (hash.isPresent()) {
			StoreKey key = StoreKey.of(LINK, hash.get());
			earlier.push(key);
			hash = this.store.get(key).flatMap(this::latestOf);
		}
		// Oldest first, so that the chain is intact for a retry after a store failure.
		earlier.forEach(this.store::take);
		return this.store.take(key(token)).isPresent();
	}

	/** Revokes the flow's latest link, after it could not be sent. */
	void revoke(Flow flow, String token) {
		if (!this.stateless) {
			this.store.take(key(token))
				.flatMap(this::latestOf)
				.ifPresentOrElse((before) -> flow.put(LATEST, before), () -> flow.remove(LATEST));
		}
	}

	private Optional<String> latestOf(String savedFlow) {
		return this.sealer.open(ActiveFlow.SAVED, savedFlow, FlowState.class)
			.map((flow) -> flow.providerState().values().get(LATEST));
	}

	@Nullable StoreKey storeKeyOf(String token) {
		return this.stateless ? null : key(token);
	}

	private StoreKey key(String token) {
		return StoreKey.of(LINK, this.sealer.hash(LINK, token));
	}

	private record Link(String flow, long expiresAt) {
	}

}
