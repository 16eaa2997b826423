package dev.authstarter.provider.password.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.message.Message;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.address.CodeVerificationPages;
import dev.authstarter.signin.internal.address.OneTimeCodeService;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

/**
 * Sets a new password after a mailed code. Codes and grants are bound to the password
 * that was current when they were issued, so one reset invalidates all others.
 */
record PasswordReset(PasswordAccounts accounts, PasswordHasher hasher, CodeVerificationPages pages,
		AccountRateLimiter limits, AuthStore store, Clock clock) {

	private static final String GRANT = "grant";

	private static final String GRANTED_TO = "granted-to";

	/** The value of a grant that 0.1.0 stored, which is bound to no password. */
	private static final String UNBOUND_GRANT = "granted";

	private static final Duration GRANT_LIFETIME = Duration.ofMinutes(15);

	static CodeVerificationPages pages(PasswordAccounts accounts, AddressForm form, OneTimeCodeService codes) {
		return new CodeVerificationPages(codes.boundTo((address) -> accounts.findHash(address).orElse("")), form,
				"change", Message.Purpose.CHANGE_PASSWORD, PasswordAccounts.INVALID_EMAIL);
	}

	Outcome serve(Flow flow) {
		if (flow.posted() && flow.field("action").filter("update"::equals).isPresent()) {
			return update(flow);
		}
		return this.pages.serve(flow, (address) -> {
		}, (address) -> grant(flow, address));
	}

	/**
	 * The grant is single-use in the store, so that a replayed flow cookie cannot set the
	 * password again.
	 */
	private Outcome grant(Flow flow, Address address) {
		if (!this.accounts.registrationEnabled() && this.accounts.findHash(address).isEmpty()) {
			return address.page("change").error(ErrorCodes.REGISTRATION_CLOSED);
		}
		String grant = Bytes.randomText(16);
		this.store.putIfAbsent(key(grant), stateHash(grant, address), this.clock.instant().plus(GRANT_LIFETIME));
		flow.put(GRANT, grant);
		flow.put(GRANTED_TO, address.value());
		return address.page("change-update");
	}

	private Outcome update(Flow flow) {
		Optional<StoreKey> grant = flow.get(GRANT).filter((held) -> isValid(held, flow)).map(PasswordReset::key);
		Reply.View restart = this.pages.form().page("change", flow).error("no_code_sent");
		if (grant.isEmpty()) {
			return restart;
		}
		Address address = Address.ofNormalised(flow.get(GRANTED_TO).orElseThrow());
		String hash;
		try {
			flow.rateLimiter().request();
			hash = this.hasher.hashNew(flow, address);
		}
		catch (SignInException ex) {
			return address.page("change-update").error(ex);
		}
		this.accounts.allowed().require(address.value());
		this.limits.resetKnownBrowserPasswordGuesses(flow, address);
		flow.preventDuplicateSubmit();
		return this.store.take(grant.get()).isPresent() ? PendingPasswordChange.reset(address, hash, flow.locale())
				: restart;
	}

	private boolean isValid(String grant, Flow flow) {
		Address address = Address.ofNormalised(flow.get(GRANTED_TO).orElseThrow());
		return this.store.get(key(grant))
			.filter((stored) -> stored.equals(UNBOUND_GRANT) || stored.equals(stateHash(grant, address)))
			.isPresent();
	}

	private String stateHash(String grant, Address address) {
		return Bytes.digest(grant + " " + this.accounts.findHash(address).orElse(""));
	}

	private static StoreKey key(String grant) {
		return StoreKey.of("password-grant", Bytes.digest(grant));
	}

}
