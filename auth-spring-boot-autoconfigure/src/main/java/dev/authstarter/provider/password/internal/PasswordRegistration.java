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
 * Registers a password. The hash stays in the encrypted flow until the address is
 * verified, and is stored after MFA.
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
			return this.accounts.signInPage(Reply.page("password").with("field", "email").with("claims", Map.of()))
				.error(ErrorCodes.REGISTRATION_CLOSED);
		}
		return this.pages.serve(flow,
				(address) -> flow.put(PENDING, address.value() + " " + this.hasher.hashNew(flow, address)),
				(address) -> create(flow, address));
	}

	private Outcome create(Flow flow, Address address) {
		// A later submission for another address may have replaced the hash, and then
		// failed to send its code.
		Optional<String> hash = flow.get(PENDING)
			.filter((pending) -> pending.startsWith(address.value() + " "))
			.map((pending) -> pending.substring(address.value().length() + 1));
		flow.remove(PENDING);
		if (hash.isEmpty()) {
			return address.page("register").error("no_code_sent");
		}
		this.accounts.allowed().require(address.value());
		if (this.accounts.findHash(address).isPresent()) {
			// Revealed only after the address is verified, to prevent account
			// enumeration.
			return this.accounts.signInPage(address.page("password")).error(PasswordAccounts.ALREADY_REGISTERED);
		}
		return PendingPasswordChange.registered(address, hash.get());
	}

}
