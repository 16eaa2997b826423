package dev.authstarter.provider.password.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Events;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.DeferredCommitProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;

import org.springframework.util.StringUtils;

/**
 * What a sign-in by password does to its account. The hash of a registration or reset,
 * and a reset's revocations, wait here until the second factor is passed.
 */
record PendingPasswordChange(PasswordAccounts accounts, AccountRateLimiter limits) implements DeferredCommitProvider {

	private static final String ADDRESS = "address";

	private static final String CHECKED = "checked";

	private static final String LANGUAGE = "language";

	static AuthenticationResult registered(Address address, String newHash) {
		return new AuthenticationResult(address.proven(), List.of(Assurance.PASSWORD),
				Map.of(ADDRESS, address.value(), AuthenticationResult.REGISTERED, newHash), null);
	}

	static AuthenticationResult signedIn(Address address, String hash) {
		return new AuthenticationResult(address.proven(), List.of(Assurance.PASSWORD),
				Map.of(ADDRESS, address.value(), CHECKED, Bytes.digest(hash)), null);
	}

	static AuthenticationResult reset(Address address, String newHash, Locale locale) {
		return AuthenticationResult.ofMessageRecipient(address, Map.of(ADDRESS, address.value(),
				AuthenticationResult.RESET, newHash, LANGUAGE, locale.toLanguageTag()));
	}

	@Override
	public void commit(Map<String, String> dues) {
		pendingHash(dues, AuthenticationResult.REGISTERED).ifPresent((hash) -> register(address(dues), hash));
		pendingHash(dues, AuthenticationResult.RESET).ifPresent((hash) -> reset(dues, hash));
	}

	/** Empty once it is stored, when only the key stays. */
	private static Optional<String> pendingHash(Map<String, String> dues, String key) {
		return Optional.ofNullable(dues.get(key)).filter(StringUtils::hasLength);
	}

	/** After a store failure it runs again, and may find its own hash. */
	private void register(Address address, String hash) {
		this.limits.resetPasswordGuesses(address);
		if (!this.accounts.add(address.value(), hash)
				&& !this.accounts.passwords().find(address.value()).equals(Optional.of(hash))) {
			throw new SignInException(PasswordAccounts.ALREADY_REGISTERED,
					"The address got a password during its registration");
		}
	}

	private void reset(Map<String, String> dues, String hash) {
		this.limits.resetPasswordGuesses(address(dues));
		// Before too, so that no failure leaves the old sessions beside a new
		// password.
		this.accounts.sessions().revokeSessions(address(dues));
		set(address(dues).value(), hash);
		try {
			this.accounts.sessions().revokeSessions(address(dues));
		}
		finally {
			Events.invokeSafely(() -> this.accounts.notices()
				.send(address(dues).value(), "password-set", Locale.forLanguageTag(dues.getOrDefault(LANGUAGE, ""))));
		}
	}

	private void set(String email, String hash) {
		PasswordStore passwords = this.accounts.passwords();
		// A sign-in may upgrade the old hash between the read and the write.
		for (int attempt = 0; attempt < 5; attempt++) {
			Optional<String> old = passwords.find(email);
			if (old.isEmpty() && !this.accounts.registrationEnabled()) {
				throw new SignInException(ErrorCodes.REGISTRATION_CLOSED, "The password was deleted during its reset");
			}
			if (old.map((current) -> passwords.replace(email, current, hash))
				.orElseGet(() -> this.accounts.add(email, hash))) {
				return;
			}
		}
		throw new IllegalStateException("The PasswordStore keeps refusing to replace a hash that it has just returned");
	}

	@Override
	public void onSubjectAccepted(Map<String, String> dues, String subject) {
		if (dues.containsKey(AuthenticationResult.RESET)) {
			// The person may have come by another provider until now.
			this.accounts.sessions().revokeSessions(subject);
		}
	}

	@Override
	public Map<String, String> afterCommit(Map<String, String> dues) {
		Map<String, String> kept = new HashMap<>(dues);
		for (String key : List.of(AuthenticationResult.REGISTERED, AuthenticationResult.RESET)) {
			pendingHash(dues, key).ifPresent((hash) -> kept.putAll(Map.of(key, "", CHECKED, Bytes.digest(hash))));
		}
		return kept;
	}

	@Override
	public void onSessionStored(Map<String, String> dues, String subject) {
		this.accounts.sessions().add(address(dues), subject);
	}

	/**
	 * A reset that ran meanwhile could not yet see the session that it should have ended.
	 */
	@Override
	public boolean isStillValid(Map<String, String> dues) {
		if (pendingHash(dues, AuthenticationResult.REGISTERED).or(() -> pendingHash(dues, AuthenticationResult.RESET))
			.isPresent()) {
			return true;
		}
		// A registration or reset that 0.2.0 remembered names no hash.
		String checked = dues.get(CHECKED);
		return this.accounts.passwords()
			.find(address(dues).value())
			.filter((hash) -> checked == null || checked.equals(Bytes.digest(hash)))
			.isPresent();
	}

	@Override
	public Invalidation invalidation() {
		return new Invalidation("invalid_password", "The password was changed during the sign-in",
				SessionRevokedEvent.Reason.PASSWORD_CHANGED);
	}

	private static Address address(Map<String, String> dues) {
		return Address.ofNormalised(Objects.requireNonNull(dues.get(ADDRESS)));
	}

}
