package dev.authstarter.provider.password.internal;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.EmailChanger;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.CredentialGenerations;

import org.springframework.util.Assert;

/**
 * Moves a password to its account's new address, with its generation, so that its
 * passkeys stay valid. One of the two addresses has the password at every moment.
 * <p>
 * The application's own {@link PasswordStore} may have the password under the new address
 * already, if it is a column of the row that the {@link EmailChanger} has updated.
 */
public record PasswordEmailChange(PasswordStore passwords, CredentialGenerations generations,
		PasswordSubjectIndex subjects) implements AccountData {

	@Override
	public void changeEmail(String subject, String oldAddress, String newAddress) {
		this.generations.copy(oldAddress, newAddress);
		this.passwords.find(oldAddress).ifPresent((hash) -> {
			store(newAddress, hash);
			this.passwords.delete(oldAddress);
		});
		if (this.passwords.find(newAddress).isPresent()) {
			this.subjects.add(Address.ofNormalised(newAddress), subject);
		}
		this.generations.end(oldAddress);
		this.subjects.forget(Address.ofNormalised(oldAddress), subject);
	}

	/** The copy of an earlier attempt is outdated if the password has changed since. */
	private void store(String address, String hash) {
		boolean stored = this.passwords.add(address, hash) || this.passwords.find(address)
			.filter((copy) -> this.passwords.replace(address, copy, hash))
			.isPresent();
		Assert.state(stored, "The PasswordStore neither added nor replaced the password of the new email address");
	}

}
