package dev.authstarter.signin.internal.flow;

import java.util.Optional;
import java.util.function.BiConsumer;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import org.jspecify.annotations.Nullable;

/**
 * The public {@link RateLimiter} for one request of a flow.
 */
final class FlowRateLimiter implements RateLimiter {

	private final Flow flow;

	private final AccountRateLimiter limits;

	private final BiConsumer<Flow, String> beforeSend;

	private @Nullable String guessedAccount;

	FlowRateLimiter(Flow flow, AccountRateLimiter limits, BiConsumer<Flow, String> beforeSend) {
		this.flow = flow;
		this.limits = limits;
		this.beforeSend = beforeSend;
	}

	@Override
	public Permit request() {
		return this.limits.request(this.flow.request());
	}

	@Override
	public Permit guess(String account) {
		String name = AccountRateLimiter.guessName(this.flow.provider(), account);
		this.guessedAccount = name;
		Permit permit = this.limits.passwordGuess(this.flow, name);
		Claimant.named(account).saveIfAbsentTo(this.flow.request());
		// A guess is wrong unless it is refunded.
		FailedAttempt.badCredentials().saveTo(this.flow.request());
		return () -> {
			FailedAttempt.clear(this.flow.request());
			permit.refund();
		};
	}

	@Override
	public Permit message(String address) {
		String recipient = Address.parse(address)
			.map(Address::value)
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_CLAIM,
					"The recipient is not an email address or phone number"));
		return this.limits.message(this.flow, recipient, () -> this.beforeSend.accept(this.flow, recipient));
	}

	Optional<String> guessedAccount() {
		return Optional.ofNullable(this.guessedAccount);
	}

}
