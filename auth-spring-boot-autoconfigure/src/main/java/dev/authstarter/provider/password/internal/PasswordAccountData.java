package dev.authstarter.provider.password.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.account.internal.CredentialAccountData;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.ProviderRegistry;

import org.springframework.beans.factory.ObjectProvider;

/**
 * Exports and deletes the password of an account, unless another account depends on it.
 */
record PasswordAccountData(PasswordStore passwords, PasswordSubjectIndex subjects, CredentialGenerations generations,
		AccountResolver accounts, SessionRepository sessions, SessionCodec codec,
		ObjectProvider<ProviderRegistry> providers) implements CredentialAccountData {

	@Override
	public void delete(String subject) {
		addressesOf(subject).stream()
			.filter((address) -> !isUsedByAnother(address, subject))
			.forEach(this::deletePassword);
		this.subjects.forget(subject);
	}

	private List<Address> addressesOf(String subject) {
		return this.subjects.addressesOf(subject, this.accounts.resolve(subject).addresses());
	}

	/**
	 * A subject that has not signed in since 0.2.0 counts only while it has a session.
	 */
	private boolean isUsedByAnother(Address address, String subject) {
		Stream<String> signedIn = this.subjects.subjectsOf(address)
			.stream()
			.filter((other) -> !this.codec.isHashedSubject(other) && this.sessions.existsByOriginalSubject(other));
		return Stream.concat(signedIn, indexedUsersOf(address)).anyMatch((other) -> !other.equals(subject));
	}

	private Stream<String> indexedUsersOf(Address address) {
		return this.accounts.findSubjectsByAddress(address.value())
			.stream()
			.filter((other) -> this.accounts.resolve(other)
				.identities()
				.stream()
				.anyMatch((identity) -> identity.subject().equals(address.value()) && this.providers.getObject()
					.findBean(identity.provider())
					.filter(PasswordProvider.class::isInstance)
					.isPresent()));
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

	@Override
	public void releaseAddress(String address) {
		deletePassword(Address.ofNormalised(address));
	}

	private void deletePassword(Address address) {
		this.passwords.delete(address.value());
		this.generations.end(address.value());
		this.subjects.forget(address);
	}

	@Override
	public Map<String, ?> export(String subject) {
		List<Map<String, String>> exported = addressesOf(subject).stream()
			.map((address) -> Map.of("email", address.value()))
			.toList();
		return exported.isEmpty() ? Map.of() : Map.of("passwords", exported);
	}

}
