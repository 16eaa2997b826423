package dev.authstarter.signin.internal.address;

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
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.store.StoreKey;
import org.jspecify.annotations.Nullable;

/**
 * Sends and verifies six-digit codes. A random challenge in the flow binds them to one
 * address and one purpose. Attempts are counted in the store, so replaying an old flow
 * cookie cannot reset them.
 *
 * @param deliverable false for an address that gets no code, but the usual response
 * @param state if set, a code works only while this is the same as when it was sent
 */
public record OneTimeCodeService(OneTimeCodeRepository repository, MessageDispatcher dispatcher,
		AccountRateLimiter limits, Duration ttl, Predicate<Address> deliverable,
		@Nullable Function<Address, String> state) {

	private static final String CHALLENGE = "challenge";

	private static final String ADDRESS = "address";

	private static final String PURPOSE = "purpose";

	public OneTimeCodeService boundTo(Function<Address, String> stateOf) {
		return new OneTimeCodeService(this.repository, this.dispatcher, this.limits, this.ttl, this.deliverable,
				stateOf);
	}

	/** The address that this flow has sent a code to for this purpose. */
	public Optional<Address> recipient(Flow flow, Message.Purpose purpose) {
		return flow.get(PURPOSE).equals(Optional.of(purpose.name())) ? flow.get(ADDRESS).map(Address::ofNormalised)
				: Optional.empty();
	}

	/**
	 * Sends a code. A second request for the same address keeps the first code valid.
	 * @param beforeSending expensive work that may throw; it runs after the rate limits
	 */
	public void request(Flow flow, Address address, Message.Purpose purpose, Runnable beforeSending) {
		String challenge = flow.get(CHALLENGE).orElse(null);
		if (challenge == null || !recipient(flow, purpose).equals(Optional.of(address))
				|| !this.limits.hasCodeAttempts(challenge)) {
			challenge = Bytes.randomText(16);
		}
		send(flow, address, purpose, challenge, beforeSending);
		flow.put(CHALLENGE, challenge);
		flow.put(ADDRESS, address.value());
		flow.put(PURPOSE, purpose.name());
	}

	/** Sends another code, which shares the attempt limit of the earlier ones. */
	void resend(Flow flow, Address address, Message.Purpose purpose) {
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
			flow.preventDuplicateSubmit();
			if (!this.deliverable.test(address)) {
				return null;
			}
			String code = String.format(Locale.ROOT, "%06d", Bytes.randomBelow(1_000_000));
			StoreKey key = this.repository.save(challenge, code, stateOf(address), this.ttl);
			return new MessageDispatcher.Secret(code, false, key, () -> this.repository.remove(challenge, code));
		});
	}

	/**
	 * Counts an attempt, and consumes the code in the {@code code} field if it is valid.
	 */
	public boolean verify(Flow flow, Address address) {
		String challenge = flow.get(CHALLENGE).orElseThrow();
		RateLimiter.Permit guess = this.limits.codeGuess(flow, address, challenge);
		String code = digits(flow.field("code").orElse(""));
		if (!this.repository.isValid(challenge, code, () -> stateOf(address))) {
			Claimant.named(address.value()).saveIfAbsentTo(flow.request());
			FailedAttempt.badCredentials().saveTo(flow.request());
			return false;
		}
		guess.refund();
		flow.preventDuplicateSubmit();
		if (!this.repository.consume(challenge, code)) {
			return false;
		}
		List.of(CHALLENGE, ADDRESS, PURPOSE).forEach(flow::remove);
		return true;
	}

	/**
	 * Drops the spaces and dashes that users type, and maps any script's digits to ASCII.
	 */
	public static String digits(String typed) {
		return typed.codePoints()
			.filter(Character::isDigit)
			.limit(7)
			.mapToObj((digit) -> String.valueOf(Character.digit(digit, 10)))
			.collect(Collectors.joining());
	}

	private @Nullable String stateOf(Address address) {
		return (this.state != null) ? this.state.apply(address) : null;
	}

}
