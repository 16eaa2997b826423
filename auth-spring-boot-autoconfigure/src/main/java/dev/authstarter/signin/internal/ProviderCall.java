package dev.authstarter.signin.internal;

import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import jakarta.servlet.http.HttpServletRequest;

/**
 * The provider that is running on this thread. Whatever it authenticates meanwhile is
 * only a first factor.
 */
public record ProviderCall(Provider provider, HttpServletRequest request) {

	private static final ThreadLocal<ProviderCall> CURRENT = new ThreadLocal<>();

	public static Optional<ProviderCall> current() {
		return Optional.ofNullable(CURRENT.get());
	}

	public Outcome run(Supplier<Outcome> call) {
		CURRENT.set(this);
		try {
			return call.get();
		}
		finally {
			CURRENT.remove();
		}
	}

}
