package dev.authstarter.provider.password.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.message.Message;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.address.CodeVerificationPages;
import dev.authstarter.signin.internal.address.OneTimeCodeService;

/**
 * Registers a password. The hash waits in the sealed flow until the address is proven,
 * and {@link PendingPasswordChange} stores it after the second factor.
 */
public final class PasswordRegistration {

	private static final String PENDING = "pending";

	private final PasswordAccounts passwordAccounts;

	private final CodeVerificationPages dialog;

	public PasswordRegistration(PasswordAccounts passwordAccounts, OneTimeCodeService codes) {
		this.passwordAccounts = passwordAccounts;
		this.dialog = new CodeVerificationPages(codes, passwordAccounts.form(), "register", Message.Purpose.REGISTER,
				PasswordAccounts.INVALID_EMAIL);
	}

	Outcome serve(Flow flow) {
		if (!this.passwordAccounts.registrationEnabled()) {
			return this.passwordAccounts
				.signInPage(Reply.page("password").with("field", "email").with("claims", Map.of()))
				.error(ErrorCodes.REGISTRATION_CLOSED);
		}
		return this.dialog.serve(flow,
				(address) -> flow.put(PENDING,
						address.value() + " " + this.passwordAccounts.hasher().hashNew(flow, address)),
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
		this.passwordAccounts.allowed().require(address.value());
		if (this.passwordAccounts.passwords().find(address.value()).isPresent()) {
			// Only now, to somebody who has proven the address, may we say so.
			return this.passwordAccounts.signInPage(address.page("password"))
				.error(PasswordAccounts.ALREADY_REGISTERED);
		}
		return PendingPasswordChange.registered(address, hash.get());
	}

}
