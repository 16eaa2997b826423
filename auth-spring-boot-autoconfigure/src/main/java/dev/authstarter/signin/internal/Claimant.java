package dev.authstarter.signin.internal;

import java.util.Optional;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import jakarta.servlet.http.HttpServletRequest;

/**
 * The user whom a request is trying to authenticate, as far as that is known. It is left
 * on the request, so that listeners can name the user if the request fails.
 */
public sealed interface Claimant {

	static Optional<Claimant> of(HttpServletRequest request) {
		return Optional.ofNullable((Claimant) request.getAttribute(Claimant.class.getName()));
	}

	static Named named(String name) {
		return new Named(name);
	}

	/** By a user store's name for them, or else by their address or their id. */
	static Named named(Identity identity) {
		return new Named(UserStoreProvider.loginNameOf(identity)
			.orElseGet(() -> identity.provider() + ":" + identity.subject()));
	}

	default void saveTo(HttpServletRequest request) {
		request.setAttribute(Claimant.class.getName(), this);
	}

	/**
	 * For a check that a step, or a provider that knows a better name, may have called.
	 */
	default void saveIfAbsentTo(HttpServletRequest request) {
		if (of(request).isEmpty()) {
			saveTo(request);
		}
	}

	/** A user for whom no session has been chosen yet. The name may have been typed. */
	record Named(String name) implements Claimant {
	}

	/** The user of a pending sign-in. */
	record Pending(SessionRow draft) implements Claimant {
	}

}
