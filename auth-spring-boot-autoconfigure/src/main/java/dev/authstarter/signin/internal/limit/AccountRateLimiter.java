package dev.authstarter.signin.internal.limit;

import java.text.Normalizer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.RateLimitException;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Rate limits by account or address. Each attempt also counts as a request of its IP
 * address, which its permit does not refund. A request past any limit writes nothing.
 */
public final class AccountRateLimiter {

	private static final String PASSWORD_GUESSES = "failures-per-account";

	private static final String MESSAGES = "messages-per-address";

	private static final String WRONG_CODES = "wrong-codes-per-day";

	private static final String WRONG_TOTP_CODES = "wrong-app-codes-per-day";

	private static final String CODE_ATTEMPTS = "attempts-per-code";

	private static final int WRONG_CODES_PER_DAY = 20;

	private final RateLimitCounters counters;

	private final IpRateLimiter ips;

	private final KnownBrowsers browsers;

	private final LimitSettings settings;

	public AccountRateLimiter(RateLimitCounters counters, IpRateLimiter ips, KnownBrowsers browsers,
			LimitSettings settings) {
		this.counters = counters;
		this.ips = ips;
		this.browsers = browsers;
		this.settings = settings;
	}

	/**
	 * The name under which a provider's guesses at an account are counted. No address has
	 * a space, so it differs from every address and from other providers' accounts.
	 */
	public static String guessName(String provider, String account) {
		return provider + " " + Normalizer.normalize(account, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
	}

	public RateLimiter.Permit request(HttpServletRequest request) {
		return this.ips.request(request);
	}

	/**
	 * The precondition runs within the limits and before anything is counted.
	 */
	public RateLimiter.Permit message(Flow flow, String address, Runnable precondition) {
		return acquire(flow.request(),
				limits(MESSAGES, flow.request(), address, this.settings.messagesPerAddress(), this.settings.window()),
				precondition, null);
	}

	public RateLimiter.Permit passwordGuess(Flow flow, String account) {
		return passwordGuess(flow.request(), account);
	}

	public RateLimiter.Permit passwordGuess(HttpServletRequest request, String account) {
		return acquire(request,
				limits(PASSWORD_GUESSES, request, account, this.settings.failuresPerAccount(), this.settings.window()),
				null, null);
	}

	/** Counts a costly action of a signed-in user, whichever browser they use. */
	public RateLimiter.Permit action(String name, HttpServletRequest request, String subject, long max,
			Duration window) {
		return acquire(request, this.counters.limits(name, subject, Optional.empty(), max, window), null, null);
	}

	/**
	 * Clears the count of unknown browsers, since guesses at an old password say nothing
	 * about a new one.
	 */
	public void resetPasswordGuesses(Address address) {
		this.counters.reset(PASSWORD_GUESSES, unknownBrowsers(address.value()));
	}

	/**
	 * Clears the count of this browser if it is known. The total of known browsers stays.
	 */
	public void resetKnownBrowserPasswordGuesses(Flow flow, Address address) {
		this.browsers.idFor(address.value(), flow.request())
			.ifPresent(
					(browser) -> this.counters.resetMember(PASSWORD_GUESSES, knownBrowsers(address.value()), browser));
	}

	/** Clears every count of an address or other account name, for all browsers. */
	public void unlock(String account) {
		for (String name : List.of(MESSAGES, PASSWORD_GUESSES, WRONG_CODES, WRONG_TOTP_CODES)) {
			this.counters.reset(name, unknownBrowsers(account));
			this.counters.resetGroup(name, knownBrowsers(account));
		}
	}

	/**
	 * The daily limit spans flows, or an attacker could ask for a new code after every
	 * few tries.
	 */
	public RateLimiter.Permit codeGuess(Flow flow, Address address, String challenge) {
		return acquire(flow.request(), dailyLimits(WRONG_CODES, flow.request(), address.value()), null, challenge);
	}

	/**
	 * The owner is the one whose TOTP is guessed, or null for a secret that is too long
	 * to guess
	 */
	public RateLimiter.Permit factorGuess(Flow flow, @Nullable String owner, String challenge) {
		return acquire(flow.request(),
				(owner != null) ? dailyLimits(WRONG_TOTP_CODES, flow.request(), owner) : List.of(), null, challenge);
	}

	public boolean hasCodeAttempts(String challenge) {
		return this.counters.count(CODE_ATTEMPTS, challenge) < this.settings.attemptsPerCode();
	}

	private RateLimiter.Permit acquire(HttpServletRequest request, List<RateLimitCounters.Limit> limits,
			@Nullable Runnable precondition, @Nullable String challenge) {
		if (challenge != null && !hasCodeAttempts(challenge)) {
			throw RateLimitException.attemptsExhausted();
		}
		List<RateLimitCounters.Limit> requests = this.ips.requestLimits(request);
		this.counters.requireCapacity(requests);
		this.counters.requireCapacity(limits);
		if (precondition != null) {
			precondition.run();
		}
		this.counters.acquire(requests);
		// A day outlasts every code of the challenge, resent ones included.
		if (challenge != null && this.counters.increment(CODE_ATTEMPTS, challenge, Duration.ofDays(1)) > this.settings
			.attemptsPerCode()) {
			throw RateLimitException.attemptsExhausted();
		}
		return this.counters.acquire(limits);
	}

	private List<RateLimitCounters.Limit> dailyLimits(String name, HttpServletRequest request, String account) {
		return limits(name, request, account, WRONG_CODES_PER_DAY, Duration.ofDays(1));
	}

	/**
	 * Known browsers also share a limit, since anyone who once had the password can have
	 * made many.
	 */
	private List<RateLimitCounters.Limit> limits(String name, HttpServletRequest request, String account, long max,
			Duration window) {
		return this.browsers.idFor(account, request)
			.map((browser) -> this.counters.memberLimits(name, knownBrowsers(account), browser, max, window))
			.orElseGet(() -> this.counters.limits(name, unknownBrowsers(account), Optional.empty(), max, window));
	}

	private static String unknownBrowsers(String account) {
		return account + " ";
	}

	private static String knownBrowsers(String account) {
		return account + " known browsers";
	}

}
