package dev.authstarter.signin.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;

import dev.authstarter.signin.Flow;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Counts sends and guesses in the store. An attempt is charged before it is made and
 * refunded if it should not count, so parallel requests cannot slip under a limit.
 */
public final class Limits {

	private static final int WRONG_CODES_PER_DAY = 20;

	/** How many addresses' allowances one IPv6 /48 has. */
	private static final int NETWORKS_PER_BLOCK = 10;

	private final AuthStore store;

	private final Sealer sealer;

	private final KnownBrowsers browsers;

	private final LimitSettings settings;

	private final Clock clock;

	public Limits(AuthStore store, Sealer sealer, KnownBrowsers browsers, LimitSettings settings, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.browsers = browsers;
		this.settings = settings;
		this.clock = clock;
	}

	public Charge request(HttpServletRequest request) {
		String network = ClientAddress.of(request);
		long allowed = this.settings.requestsPerIp();
		// Charged first, so that a flood from new networks of one block adds no entries.
		Optional<Charge> block = ClientAddress.blockOf(network)
			.map((prefix) -> charge("requests-per-ip", prefix, NETWORKS_PER_BLOCK * allowed, this.settings.window()));
		try {
			Charge own = charge("requests-per-ip", network, allowed, this.settings.window());
			return () -> {
				own.refund();
				block.ifPresent(Charge::refund);
			};
		}
		catch (LimitException ex) {
			block.ifPresent(Charge::refund);
			throw ex;
		}
	}

	public Charge message(Flow flow, Address address) {
		return charge("messages-per-address", holder(flow, address), this.settings.messagesPerAddress(),
				this.settings.window());
	}

	public Charge passwordGuess(Flow flow, Address address) {
		return charge("failures-per-account", holder(flow, address), this.settings.failuresPerAccount(),
				this.settings.window());
	}

	/** Across flows, or a guesser would just ask for a new code after every few tries. */
	public Charge codeGuess(Flow flow, Address address) {
		return charge("wrong-codes-per-day", holder(flow, address), WRONG_CODES_PER_DAY, Duration.ofDays(1));
	}

	/** The count outlasts every code of the challenge, resent ones too. */
	void codeAttempt(String challenge) {
		StoreEntry counter = this.store.increment(attempts(challenge), 1,
				this.clock.instant().plus(Duration.ofDays(1)));
		if (Long.parseLong(counter.value()) > this.settings.attemptsPerCode()) {
			throw LimitException.attemptsUsedUp();
		}
	}

	boolean hasCodeAttempts(String challenge) {
		return this.store.get(attempts(challenge)).map(Long::parseLong).orElse(0L) < this.settings.attemptsPerCode();
	}

	private StoreKey attempts(String challenge) {
		return StoreKey.of("limit", this.sealer.hash("attempts-per-code", challenge));
	}

	/**
	 * Gives this browser an allowance of its own for an address that it has just proven.
	 */
	public void trust(Flow flow, Address address) {
		this.browsers.remember(address, flow.request(), ActiveFlow.of(flow).response());
	}

	private String holder(Flow flow, Address address) {
		return address.value() + " " + this.browsers.idFor(address, flow.request()).orElse("");
	}

	private Charge charge(String limit, String holder, long allowed, Duration window) {
		StoreKey key = StoreKey.of("limit", this.sealer.hash(limit, holder));
		StoreEntry counter = this.store.increment(key, 1, this.clock.instant().plus(window));
		Charge charge = () -> {
			// After its window, a refund would come out of the next one.
			if (this.clock.instant().isBefore(counter.expiresAt())) {
				this.store.increment(key, -1, counter.expiresAt());
			}
		};
		if (Long.parseLong(counter.value()) > allowed) {
			charge.refund();
			throw new LimitException(ErrorCodes.TOO_MANY_REQUESTS, limit,
					Duration.between(this.clock.instant(), counter.expiresAt()));
		}
		return charge;
	}

	/** One counted attempt. */
	public interface Charge {

		void refund();

	}

}
