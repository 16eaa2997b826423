package dev.authstarter.provider.link.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;

import dev.authstarter.signin.Flow;
import dev.authstarter.token.internal.Sealer;

/**
 * Without a store, the token is the encrypted flow, and can be reused until it expires.
 */
final class StatelessLinkTokenService implements LinkTokenService {

	private static final String PURPOSE = "link";

	private final Sealer sealer;

	private final Clock clock;

	StatelessLinkTokenService(Sealer sealer, Clock clock) {
		this.sealer = sealer;
		this.clock = clock;
	}

	@Override
	public String issue(Flow flow, Duration ttl) {
		return this.sealer.seal(PURPOSE, new Link(flow.save(), this.clock.millis() + ttl.toMillis()));
	}

	@Override
	public Optional<String> find(String token) {
		return this.sealer.open(PURPOSE, token, Link.class)
			.filter((link) -> this.clock.millis() < link.expiresAt())
			.map(Link::flow);
	}

	@Override
	public boolean consume(String token) {
		return find(token).isPresent();
	}

	private record Link(String flow, long expiresAt) {
	}

}
