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

	/**
	 * How many allowances the networks of one IPv6 /48 share, and the browsers known to
	 * one address.
	 */
	private static final int ALLOWANCES_PER_GROUP = 10;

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
		return charge("requests-per-ip", network, ClientAddress.blockOf(network), this.settings.requestsPerIp(),
				this.settings.window());
	}

	public Charge message(Flow flow, Address address) {
		return charge("messages-per-address", flow, address, this.settings.messagesPerAddress(),
				this.settings.window());
	}

	public Charge passwordGuess(Flow flow, Address address) {
		return charge("failures-per-account", flow, address, this.settings.failuresPerAccount(),
				this.settings.window());
	}

	/** Across flows, or a guesser would just ask for a new code after every few tries. */
	public Charge codeGuess(Flow flow, Address address) {
		return charge("wrong-codes-per-day", flow, address, WRONG_CODES_PER_DAY, Duration.ofDays(1));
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

	/**
	 * Known browsers share a ceiling, since whoever once had the password can have made
	 * any number of them.
	 */
	private Charge charge(String limit, Flow flow, Address address, long allowed, Duration window) {
		Optional<String> browser = this.browsers.idFor(address, flow.request());
		return charge(limit, address.value() + " " + browser.orElse(""),
				browser.map((any) -> address.value() + " known browsers"), allowed, window);
	}

	private Charge charge(String limit, String holder, Optional<String> group, long allowed, Duration window) {
		// Charged first, so that a flood from new holders of one group adds no entries.
		Optional<Charge> shared = group.map((name) -> count(limit, name, ALLOWANCES_PER_GROUP * allowed, window));
		try {
			Charge own = count(limit, holder, allowed, window);
			return () -> {
				own.refund();
				shared.ifPresent(Charge::refund);
			};
		}
		catch (LimitException ex) {
			shared.ifPresent(Charge::refund);
			throw ex;
		}
	}

	private Charge count(String limit, String holder, long allowed, Duration window) {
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
