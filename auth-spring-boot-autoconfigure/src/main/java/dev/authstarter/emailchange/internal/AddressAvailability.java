package dev.authstarter.emailchange.internal;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.factor.internal.FactorEmailChange;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.block.AccountBlockService;
import dev.authstarter.signin.internal.CredentialGenerations;

/**
 * Decides whether an address is free for a subject. To prevent account enumeration, ask
 * only once the user has verified it.
 */
record AddressAvailability(AccountResolver accounts, PasswordStore passwords, CredentialGenerations generations,
		FactorEmailChange factors, AccountBlockService blocks, SessionCodec codec) {

	/**
	 * If the address is free, also ends any generation that a deleted password has left
	 * there.
	 */
	boolean claim(String address, String subject) {
		boolean taken = this.passwords.find(address).isPresent() || hasOtherSubject(address, subject)
				|| this.factors.isUsedByAnother(address, subject) || this.blocks.isAddressBlocked(address);
		if (!taken) {
			this.generations.end(address);
		}
		return !taken;
	}

	/** A hashed subject, such as that of an abandoned onboarding, is no account. */
	private boolean hasOtherSubject(String address, String subject) {
		return this.accounts.findSubjectsByAddress(address)
			.stream()
			.anyMatch((other) -> !other.equals(subject) && !this.codec.isHashedSubject(other));
	}

}
