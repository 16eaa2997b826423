package dev.authstarter.provider.password.internal;

import java.util.List;
import java.util.Map;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.account.internal.CredentialAccountData;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.CredentialGenerations;

/**
 * Exports and deletes the password of an account, unless another account depends on it.
 */
record PasswordAccountData(PasswordStore passwords, PasswordSubjectIndex subjects, CredentialGenerations generations,
		AccountResolver accounts, SessionRepository sessions, SessionCodec codec) implements CredentialAccountData {

	@Override
	public void delete(String subject) {
		for (Address address : this.subjects.addressesOf(subject, this.accounts.resolve(subject).addresses())) {
			List<String> owners = this.accounts.findSubjectsByAddress(address.value());
			if (this.subjects.subjectsOf(address)
				.stream()
				.filter((other) -> !other.equals(subject))
				.noneMatch((other) -> owners.contains(other) || this.sessions.existsByOriginalSubject(other))) {
				deletePassword(address);
			}
		}
		this.subjects.forget(subject);
	}

	/**
	 * The deleted subjects have left the index by now. A hashed subject, such as that of
	 * an onboarding session, is no account.
	 */
	@Override
	public void deleteAddress(String address) {
		Address.email(address)
			.filter((email) -> this.subjects.subjectsOf(email).stream().allMatch(this.codec::isHashedSubject))
			.ifPresent(this::deletePassword);
	}

	private void deletePassword(Address address) {
		this.passwords.delete(address.value());
		this.generations.end(address.value());
		this.subjects.forget(address);
	}

	@Override
	public Map<String, ?> export(String subject) {
		List<Map<String, String>> exported = this.subjects
			.addressesOf(subject, this.accounts.resolve(subject).addresses())
			.stream()
			.map((address) -> Map.of("email", address.value()))
			.toList();
		return exported.isEmpty() ? Map.of() : Map.of("passwords", exported);
	}

}
