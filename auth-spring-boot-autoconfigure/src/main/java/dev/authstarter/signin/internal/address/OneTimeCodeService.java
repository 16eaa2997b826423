package dev.authstarter.signin.internal.address;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import dev.authstarter.internal.Bytes;
import dev.authstarter.message.Message;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;
import org.jspecify.annotations.Nullable;

/**
 * Six-digit codes. A flow's challenge ties them to one address and one purpose; the
 * codes' keyed hashes and the tries are in the store, where an old copy of the cookie
 * cannot reset them.
 */
public final class OneTimeCodeService {

	private static final String KIND = "code";

	private static final String CHALLENGE = "challenge";

	private static final String ADDRESS = "address";

	private static final String PURPOSE = "purpose";

	/** The value of a code that is tied to nothing more. */
	private static final String UNBOUND = "sent";

	private final AuthStore store;

	private final Sealer sealer;

	private final MessageDispatcher dispatcher;

	private final AccountRateLimiter limits;

	private final Predicate<Address> deliverable;

	private final Duration ttl;

	private final Clock clock;

	private final @Nullable Function<Address, String> state;

	/**
	 * @param deliverable false for an address that is to get no code, and not be told so
	 */
	public OneTimeCodeService(AuthStore store, Sealer sealer, MessageDispatcher dispatcher, AccountRateLimiter limits,
			Predicate<Address> deliverable, Duration ttl, Clock clock) {
		this(store, sealer, dispatcher, limits, deliverable, ttl, clock, null);
	}

	private OneTimeCodeService(AuthStore store, Sealer sealer, MessageDispatcher dispatcher, AccountRateLimiter limits,
			Predicate<Address> deliverable, Duration ttl, Clock clock, @Nullable Function<Address, String> state) {
		this.state = state;
		this.deliverable = deliverable;
		this.store = store;
		this.sealer = sealer;
		this.dispatcher = dispatcher;
		this.limits = limits;
		this.ttl = ttl;
		this.clock = clock;
	}

	/**
	 * Codes that work only while the address's state is what it was when they were sent.
	 */
	public OneTimeCodeService boundTo(Function<Address, String> stateOf) {
		return new OneTimeCodeService(this.store, this.sealer, this.dispatcher, this.limits, this.deliverable, this.ttl,
				this.clock, stateOf);
	}

	/** The address that this flow has sent a code to, for this purpose. */
	public Optional<Address> recipient(Flow flow, Message.Purpose purpose) {
		return flow.get(PURPOSE)
			.filter(purpose.name()::equals)
			.flatMap((same) -> flow.get(ADDRESS))
			.map(Address::ofNormalised);
	}

	/**
	 * Sends a code. Asking twice for one address keeps the first code working.
	 * @param beforeSending costly work that may refuse; it runs only within the limits
	 */
	public void request(Flow flow, Address address, Message.Purpose purpose, Runnable beforeSending) {
		String challenge = recipient(flow, purpose).filter(address::equals)
			.flatMap((same) -> flow.get(CHALLENGE))
			.filter(this.limits::hasCodeAttempts)
			.orElseGet(() -> Bytes.randomText(16));
		send(flow, address, purpose, challenge, beforeSending);
		flow.put(CHALLENGE, challenge);
		flow.put(ADDRESS, address.value());
		flow.put(PURPOSE, purpose.name());
	}

	/** Sends one more code, which shares the tries of the earlier ones. */
	public void resend(Flow flow, Address address, Message.Purpose purpose) {
		String challenge = flow.get(CHALLENGE).orElseThrow();
		if (!this.limits.hasCodeAttempts(challenge)) {
			throw RateLimitException.attemptsExhausted();
		}
		send(flow, address, purpose, challenge, () -> {
		});
	}

	private void send(Flow flow, Address address, Message.Purpose purpose, String challenge, Runnable beforeSending) {
		this.dispatcher.send(flow, address, purpose, this.ttl, () -> {
			beforeSending.run();
			ActiveFlow.of(flow).preventDuplicateSubmit();
			if (!this.deliverable.test(address)) {
				return null;
			}
			String code = String.format(Locale.ROOT, "%06d", Bytes.randomBelow(1_000_000));
			StoreKey key = key(challenge, code);
			this.store.putIfAbsent(key, stateHash(address, challenge), this.clock.instant().plus(this.ttl));
			return new MessageDispatcher.Secret(code, false, () -> this.store.take(key));
		});
	}

	/** Spends the code in the form's {@code code} field, or one try. */
	public boolean verify(Flow flow, Address address) {
		String challenge = flow.get(CHALLENGE).orElseThrow();
		RateLimiter.Permit guess = this.limits.codeGuess(flow, address, challenge);
		StoreKey key = key(challenge, digits(flow.field("code").orElse("")));
		if (this.store.get(key)
			.filter((mark) -> mark.equals(UNBOUND) || mark.equals(stateHash(address, challenge)))
			.isEmpty()) {
			return false;
		}
		guess.refund();
		ActiveFlow.of(flow).preventDuplicateSubmit();
		// The typed one goes last, so that it still works if the store fails meanwhile.
		this.store.list(KIND, key.owner())
			.stream()
			.map(StoreEntry::key)
			.filter((other) -> !other.equals(key))
			.forEach(this.store::take);
		if (this.store.take(key).isEmpty()) {
			return false;
		}
		List.of(CHALLENGE, ADDRESS, PURPOSE).forEach(flow::remove);

		return true;
	}

	/** People type spaces and dashes, and the digits of their own script. */
	public static String digits(String typed) {
		return typed.codePoints()
			.filter(Character::isDigit)
			.limit(7)
			.mapToObj((digit) -> String.valueOf(Character.digit(digit, 10)))
			.collect(Collectors.joining());
	}

	private String stateHash(Address address, String challenge) {
		return (this.state != null) ? this.sealer.hash("code state", challenge + " " + this.state.apply(address))
				: UNBOUND;
	}

	private StoreKey key(String challenge, String code) {
		return new StoreKey(KIND, this.sealer.hash("challenge", challenge),
				this.sealer.hash("code", challenge + " " + code));
	}

}
