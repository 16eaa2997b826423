package dev.authstarter.signin.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInException;
import dev.authstarter.store.StoreUnavailableException;

/**
 * A provider whose users live in a store of the application's, where they can be disabled
 * or given other roles at any time. Its identity is reused, by a passkey or by single
 * sign-on, only after that store has been asked again.
 */
public interface UserStoreProvider {

	/**
	 * The claim that says where the provider finds the user again. It is stored with the
	 * identity even where the other claims are not.
	 */
	String STORE_CLAIM = "user_store";

	/** Whether the store that authenticated this user can be asked without a password. */
	boolean canReload(Identity identity);

	/**
	 * The identity as the store has it now. For one that the application built, and that
	 * so lacks {@link #STORE_CLAIM}, the subject is taken to be a user name.
	 * @return empty if the user is disabled, locked or missing, or cannot be reloaded
	 * @throws StoreUnavailableException if the store does not answer
	 */
	Optional<Identity> reload(Identity identity);

	/**
	 * The account name that this provider passes to {@code RateLimiter.guess} for a
	 * stored user name.
	 */
	default String rateLimitNameOf(String username) {
		return username;
	}

	/** Whether an identity with these claims has a user name as its name. */
	static boolean hasUsername(Map<String, Object> claims) {
		return claims.containsKey(STORE_CLAIM);
	}

	/** What the user types to sign in: their user name, or else their address. */
	static Optional<String> loginNameOf(Identity identity) {
		return hasUsername(identity.claims()) ? identity.name() : identity.email().or(identity::phone);
	}

	/** For claims from elsewhere, which cannot set {@link #STORE_CLAIM}. */
	static Identity withoutStoreClaim(Identity identity) {
		Map<String, Object> claims = new LinkedHashMap<>(identity.claims());
		claims.remove(STORE_CLAIM);
		return identity.toBuilder().claims(claims).build();
	}

	static SignInException userNotActive() {
		SignInException refusal = new SignInException(ErrorCodes.ACCESS_DENIED,
				"The user is disabled, locked or no longer exists");
		// A user who cancels gets the same code, so listeners need the cause.
		refusal.initCause(FailedAttempt.refused().cause());
		return refusal;
	}

}
