package dev.authstarter.provider.password.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.internal.Events;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.SignInRejectedException;
import dev.authstarter.signin.internal.completion.RememberedSignInHook;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.web.internal.account.AccountEmails;
import dev.authstarter.web.internal.account.AccountRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Changes the password of a signed-in user who knows the current one. Reset codes, reset
 * grants and unfinished sign-ins are bound to the old hash, so they end with it.
 */
record PasswordChangeService(PasswordAccounts accounts, PasswordHasher hasher, AccountRateLimiter limits,
		AccountResolver resolver, SessionRevoker revoker, Supplier<Optional<RememberedSignInHook>> singleSignOn) {

	static final String INVALID_PASSWORD = "invalid_password";

	private static final int MAX_ATTEMPTS = 3;

	private static final Log logger = LogFactory.getLog(PasswordChangeService.class);

	/** The first of the account's addresses that has a password. */
	Optional<Address> findAddress(SessionRow session) {
		return addressesOf(session).stream()
			.filter((address) -> this.accounts.findHash(address).isPresent())
			.findFirst();
	}

	List<Address> addressesOf(SessionRow session) {
		return AccountEmails.of(session, this.resolver.resolve(session.subject()));
	}

	void change(Address address, AccountRequest request) {
		SessionRow session = request.session();
		String current = request.field("current");
		String oldHash = verify(current, address, request.http());
		String newHash = this.hasher.hashNew(request.field("password"), request.field("repeat"), address);
		// Revoke first too, so that no failure leaves old sessions beside the new
		// password.
		revokeOthers(address, session);
		String replaced = replace(address, current, oldHash, newHash);
		afterChange(() -> revokeOthers(address, session));
		afterChange(() -> keepSingleSignOn(session, replaced, newHash));
		afterChange(() -> this.limits.resetPasswordGuesses(address));
		Events.invokeSafely(() -> this.accounts.notifier().send(address.value(), "password-changed", request.locale()));
	}

	/** Returns the stored hash. A wrong password counts as a failed sign-in does. */
	private String verify(String current, Address address, HttpServletRequest request) {
		RateLimiter.Permit guess = this.limits.passwordGuess(request, address.value());
		Optional<String> hash;
		try {
			hash = findMatchingHash(current, address);
		}
		catch (RuntimeException ex) {
			guess.refund();
			throw ex;
		}
		hash.ifPresent((matched) -> guess.refund());
		return hash.orElseThrow(PasswordChangeService::wrongPassword);
	}

	private Optional<String> findMatchingHash(String current, Address address) {
		Optional<String> stored = this.accounts.findHash(address);
		return this.hasher.verify(current, stored).flatMap((matched) -> stored);
	}

	/** Returns the hash that was replaced. */
	private String replace(Address address, String current, String oldHash, String newHash) {
		String expected = oldHash;
		for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
			if (compareAndSet(address, expected, newHash)) {
				return expected;
			}
			// A sign-in has upgraded the hash meanwhile, or another request has changed
			// it.
			expected = findMatchingHash(current, address).orElseThrow(PasswordChangeService::wrongPassword);
		}
		throw new IllegalStateException(
				"The PasswordStore repeatedly failed to replace a hash that it had just returned. "
						+ "Check its compare-and-set implementation");
	}

	/**
	 * Reads back if the store's reply is lost, so that the user learns which password
	 * works.
	 */
	private boolean compareAndSet(Address address, String expected, String newHash) {
		try {
			return this.accounts.passwords().replace(address.value(), expected, newHash);
		}
		catch (StoreUnavailableException ex) {
			if (this.accounts.findHash(address).filter(newHash::equals).isPresent()) {
				return true;
			}
			throw ex;
		}
	}

	private void revokeOthers(Address address, SessionRow kept) {
		Set<String> subjects = new LinkedHashSet<>(this.resolver.resolve(kept.subject()).subjects());
		subjects.addAll(this.accounts.subjects().subjectsOf(address));
		subjects.forEach(
				(subject) -> this.revoker.revokeAllExcept(subject, kept, SessionRevokedEvent.Reason.PASSWORD_CHANGED));
	}

	private void keepSingleSignOn(SessionRow session, String oldHash, String newHash) {
		String browser = session.source().browser();
		if (browser != null) {
			this.singleSignOn.get()
				.ifPresent((hook) -> hook.updatePendingChanges(browser,
						(changes) -> new PendingPasswordChange(changes).afterChange(oldHash, newHash)));
		}
	}

	/** An error would make the user believe that the old password still works. */
	private static void afterChange(Runnable step) {
		try {
			step.run();
		}
		catch (RuntimeException ex) {
			logger.warn(
					"A password was changed, but a later step failed. A session that began during the change may not have been revoked. Cause: "
							+ LogText.of(ex.getMessage()));
		}
	}

	private static SignInException wrongPassword() {
		return new SignInRejectedException(INVALID_PASSWORD, "auth.error.invalid_password.current");
	}

}
