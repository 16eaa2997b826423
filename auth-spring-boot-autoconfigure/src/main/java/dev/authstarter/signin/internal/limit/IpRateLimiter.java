package dev.authstarter.signin.internal.limit;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

import dev.authstarter.internal.http.ClientAddress;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Counts sends and guesses in the store. An attempt is charged before it is made and
 * refunded if it should not count, so parallel requests cannot slip under a limit. All
 * counters are read before any is charged, so a request past a limit writes nothing.
 */
public final class IpRateLimiter {

	private static final String PASSWORD_GUESSES = "failures-per-account";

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

	public IpRateLimiter(AuthStore store, Sealer sealer, KnownBrowsers browsers, LimitSettings settings, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.browsers = browsers;
		this.settings = settings;
		this.clock = clock;
	}

	public Permit request(HttpServletRequest request) {
		return charge(requests(request));
	}

	/**
	 * Charges one of a network's allowance for something that anybody may ask for, and
	 * one of everybody's.
	 */
	public Permit anonymousRequest(String limit, HttpServletRequest request, long perNetwork, long inAll,
			Duration window) {
		List<Allowance> allowances = new ArrayList<>(requests(request));
		allowances.addAll(ofNetwork(limit + "-per-ip", request, perNetwork, window));
		allowances.add(allowance(limit, "", inAll, window));
		return charge(allowances);
	}

	/**
	 * Charges a guess at a secret that belongs to no account yet, in a window that is
	 * never longer than {@code maxWindow}.
	 */
	public Permit guess(String limit, HttpServletRequest request, Duration maxWindow) {
		return charge(ofNetwork(limit, request, this.settings.failuresPerAccount(),
				Collections.min(List.of(this.settings.window(), maxWindow))));
	}

	/** Charges the request and the message. A refund is of the message alone. */
	public Permit requestAndMessage(Flow flow, Address address) {
		return requestAnd(flow, messages(flow, address), () -> {
		});
	}

	/** Charges the request and the guess. A refund is of the guess alone. */
	public Permit requestAndPasswordGuess(Flow flow, Address address) {
		return requestAnd(flow, passwordGuesses(flow, address), () -> {
		});
	}

	/** Guesses at the password before say nothing about a new one. */
	public void resetPasswordGuesses(Address address) {
		this.store.take(counter(PASSWORD_GUESSES, holder(address.value(), Optional.empty())));
	}

	/** The same if this browser is known. What the known ones share stays counted. */
	public void resetKnownBrowserPasswordGuesses(Flow flow, Address address) {
		Optional<String> browser = this.browsers.idFor(address.value(), flow.request());
		if (browser.isPresent()) {
			this.store.take(counter(PASSWORD_GUESSES, holder(address.value(), browser)));
		}
	}

	/**
	 * Charges the request, one of the challenge's tries and the guess. A refund is of the
	 * guess alone.
	 */
	public Permit requestAndCodeGuess(Flow flow, Address address, String challenge) {
		requireCodeAttempts(challenge);
		return requestAnd(flow, codeGuesses(flow, address), () -> countCodeAttempt(challenge));
	}

	/**
	 * The same for a second factor.
	 * @param holder whose app's codes are guessed; null for a secret that is too long to
	 * guess
	 */
	public Permit requestAndFactorGuess(Flow flow, @Nullable String holder, String challenge) {
		requireCodeAttempts(challenge);
		return requestAnd(flow,
				(holder != null)
						? allowances("wrong-app-codes-per-day", flow, holder, WRONG_CODES_PER_DAY, Duration.ofDays(1))
						: List.of(),
				() -> countCodeAttempt(challenge));
	}

	private void requireCodeAttempts(String challenge) {
		if (!hasCodeAttempts(challenge)) {
			throw RateLimitException.attemptsExhausted();
		}
	}

	/** The count outlasts every code of the challenge, resent ones too. */
	private void countCodeAttempt(String challenge) {
		StoreEntry counter = this.store.increment(attempts(challenge), 1,
				this.clock.instant().plus(Duration.ofDays(1)));
		if (Long.parseLong(counter.value()) > this.settings.attemptsPerCode()) {
			throw RateLimitException.attemptsExhausted();
		}
	}

	public boolean hasCodeAttempts(String challenge) {
		return this.store.get(attempts(challenge)).map(Long::parseLong).orElse(0L) < this.settings.attemptsPerCode();
	}

	private StoreKey attempts(String challenge) {
		return StoreKey.of("limit", this.sealer.hash("attempts-per-code", challenge));
	}

	/**
	 * Gives this browser an allowance of its own for the addresses and factors that it
	 * has just proven.
	 */
	public void trust(Flow flow, List<String> names) {
		this.browsers.remember(names, flow.request(), ActiveFlow.of(flow).response());
	}

	private List<Allowance> requests(HttpServletRequest request) {
		return ofNetwork("requests-per-ip", request, this.settings.requestsPerIp(), this.settings.window());
	}

	private List<Allowance> ofNetwork(String limit, HttpServletRequest request, long allowed, Duration window) {
		String network = ClientAddress.of(request);
		return allowances(limit, network, ClientAddress.ipv6SitePrefix(network), allowed, window);
	}

	private List<Allowance> messages(Flow flow, Address address) {
		return allowances("messages-per-address", flow, address.value(), this.settings.messagesPerAddress(),
				this.settings.window());
	}

	private List<Allowance> passwordGuesses(Flow flow, Address address) {
		return allowances(PASSWORD_GUESSES, flow, address.value(), this.settings.failuresPerAccount(),
				this.settings.window());
	}

	/** Across flows, or a guesser would just ask for a new code after every few tries. */
	private List<Allowance> codeGuesses(Flow flow, Address address) {
		return allowances("wrong-codes-per-day", flow, address.value(), WRONG_CODES_PER_DAY, Duration.ofDays(1));
	}

	/**
	 * Known browsers share a ceiling, since whoever once had the password can have made
	 * any number of them.
	 */
	private List<Allowance> allowances(String limit, Flow flow, String name, long allowed, Duration window) {
		Optional<String> browser = this.browsers.idFor(name, flow.request());
		return allowances(limit, holder(name, browser), browser.map((any) -> name + " known browsers"), allowed,
				window);
	}

	private static String holder(String name, Optional<String> browser) {
		return name + " " + browser.orElse("");
	}

	/** The group's comes first, so that a flood from its new holders adds no entries. */
	private List<Allowance> allowances(String limit, String holder, Optional<String> group, long allowed,
			Duration window) {
		Allowance own = allowance(limit, holder, allowed, window);
		return group.map((name) -> List.of(allowance(limit, name, ALLOWANCES_PER_GROUP * allowed, window), own))
			.orElseGet(() -> List.of(own));
	}

	private Allowance allowance(String limit, String holder, long allowed, Duration window) {
		return new Allowance(limit, counter(limit, holder), allowed, window);
	}

	private StoreKey counter(String limit, String holder) {
		return StoreKey.of("limit", this.sealer.hash(limit, holder));
	}

	private Permit requestAnd(Flow flow, List<Allowance> second, Runnable between) {
		List<Allowance> first = requests(flow.request());
		first.forEach(this::requireRoom);
		second.forEach(this::requireRoom);
		countAll(first);
		between.run();
		return countAll(second);
	}

	private Permit charge(List<Allowance> allowances) {
		allowances.forEach(this::requireRoom);
		return countAll(allowances);
	}

	/** This only spares the write. Among parallel requests, the increment decides. */
	private void requireRoom(Allowance allowance) {
		StoreKey key = allowance.key();
		if (this.store.get(key).filter((count) -> Long.parseLong(count) >= allowance.allowed()).isEmpty()) {
			return;
		}
		// Only a listing tells when the window ends.
		for (StoreEntry counter : this.store.list(key.kind(), key.owner())) {
			if (Long.parseLong(counter.value()) >= allowance.allowed()) {
				throw usedUp(allowance, counter);
			}
		}
	}

	private Permit countAll(List<Allowance> allowances) {
		List<Permit> made = new ArrayList<>();
		Permit all = () -> made.forEach(Permit::refund);
		try {
			allowances.forEach((allowance) -> made.add(count(allowance)));
			return all;
		}
		catch (RateLimitException ex) {
			all.refund();
			throw ex;
		}
	}

	private Permit count(Allowance allowance) {
		StoreEntry counter = this.store.increment(allowance.key(), 1, this.clock.instant().plus(allowance.window()));
		Permit permit = () -> {
			// After its window, a refund would come out of the next one.
			if (this.clock.instant().isBefore(counter.expiresAt())) {
				this.store.increment(allowance.key(), -1, counter.expiresAt());
			}
		};
		if (Long.parseLong(counter.value()) > allowance.allowed()) {
			permit.refund();
			throw usedUp(allowance, counter);
		}
		return permit;
	}

	private RateLimitException usedUp(Allowance allowance, StoreEntry counter) {
		return new RateLimitException(ErrorCodes.TOO_MANY_REQUESTS, allowance.limit(),
				Duration.between(this.clock.instant(), counter.expiresAt()));
	}

	private record Allowance(String limit, StoreKey key, long allowed, Duration window) {
	}

	/** One counted attempt. */
	public interface Permit {

		void refund();

	}

}
