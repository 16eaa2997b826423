package dev.authstarter.provider.password.internal;

import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.completion.AllowedEmails;

/**
 * What the three password routes share.
 *
 * @param registrationEnabled whether an address without a password may get one
 */
public record PasswordAccounts(PasswordStore passwords, PasswordHasher hasher, PasswordSubjectIndex sessions,
		CredentialGenerations tenures, AddressForm form, AllowedEmails allowed, SecurityNotifier notices,
		boolean registrationEnabled) {

	static final String INVALID_EMAIL = "invalid_email";

	static final String ALREADY_REGISTERED = "already_registered";

	/** False if the address has a password. */
	boolean add(String email, String hash) {
		return add(email, hash, this.passwords, this.tenures);
	}

	/** The same for an import, which runs with or without the password routes. */
	public static boolean add(String email, String hash, PasswordStore passwords, CredentialGenerations generations) {
		if (passwords.find(email).isEmpty()) {
			generations.end(email);
		}
		return passwords.add(email, hash);
	}

	Reply.View signInPage(Reply.View page) {
		return page.with("registration", this.registrationEnabled);
	}

}
