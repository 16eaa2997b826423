package dev.authstarter.provider.password.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.message.Message;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.address.CodeVerificationPages;
import dev.authstarter.signin.internal.address.OneTimeCodeService;

/**
 * Registers a password. The hash waits in the sealed flow until the address is proven,
 * and {@link PendingPasswordChange} stores it after the second factor.
 */
final class PasswordRegistration {

	private static final String PENDING = "pending";

	private final PasswordAccounts accounts;

	private final PasswordHasher hasher;

	private final CodeVerificationPages pages;

	PasswordRegistration(PasswordAccounts accounts, PasswordHasher hasher, AddressForm form, OneTimeCodeService codes) {
		this.accounts = accounts;
		this.hasher = hasher;
		this.pages = new CodeVerificationPages(codes, form, "register", Message.Purpose.REGISTER,
				PasswordAccounts.INVALID_EMAIL);
	}

	Outcome serve(Flow flow) {
		if (!this.accounts.registrationEnabled()) {
			return this.accounts
				.signInPage(Reply.page("password").with("field", "email").with("claims", Map.of()))
				.error(ErrorCodes.REGISTRATION_CLOSED);
		}
		return this.pages.serve(flow,
				(address) -> flow.put(PENDING,
						address.value() + " " + this.hasher.hashNew(flow, address)),
				(address) -> create(flow, address));
	}

	private Outcome create(Flow flow, Address address) {
		// A later form for another address may have got as far as its hash, but not as
		// far as its code.
		Optional<String> hash = flow.get(PENDING)
			.filter((pending) -> pending.startsWith(address.value() + " "))
			.map((pending) -> pending.substring(address.value().length() + 1));
		flow.remove(PENDING);
		if (hash.isEmpty()) {
			return address.page("register").error("no_code_sent");
		}
		this.accounts.allowed().require(address.value());
		if (this.accounts.findHash(address).isPresent()) {
			// Only now, to somebody who has proven the address, may we say so.
			return this.accounts.signInPage(address.page("password"))
				.error(PasswordAccounts.ALREADY_REGISTERED);
		}
		return PendingPasswordChange.registered(address, hash.get());
	}

}
