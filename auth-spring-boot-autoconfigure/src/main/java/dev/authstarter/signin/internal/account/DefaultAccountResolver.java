package dev.authstarter.signin.internal.account;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.account.internal.ReassignedAddresses;
import dev.authstarter.account.internal.ResolvedAccount;
import dev.authstarter.account.internal.SeparateAccountRule;
import dev.authstarter.signin.internal.Address;

/** Groups subjects into accounts. */
public final class DefaultAccountResolver implements AccountResolver {

	private final AccountIndex index;

	private final IdentityRepository identities;

	private final List<String> addressProviders;

	private final BooleanSupplier accountIsAddress;

	private final SeparateAccountRule separation;

	private final ReassignedAddresses reassigned;

	/**
	 * Creates the resolver.
	 * @param addressProviders the providers whose identities have an address as their
	 * subject
	 * @param accountIsAddress whether all subjects of an address are one account, as they
	 * are without a handler
	 */
	public DefaultAccountResolver(AccountIndex index, IdentityRepository identities, List<String> addressProviders,
			BooleanSupplier accountIsAddress, SeparateAccountRule separation, ReassignedAddresses reassigned) {
		this.reassigned = reassigned;
		this.index = index;
		this.identities = identities;
		this.addressProviders = addressProviders;
		this.accountIsAddress = accountIsAddress;
		this.separation = separation;
	}

	@Override
	public ResolvedAccount resolve(String subject) {
		return resolve(subject, List.of());
	}

	/**
	 * As {@link #resolve(String)}, with normalised addresses that the index may not know.
	 */
	ResolvedAccount resolve(String subject, List<String> moreAddresses) {
		Map<String, List<IndexedIdentity>> bySubject = new LinkedHashMap<>();
		List<IndexedIdentity> own = this.index.identitiesOf(subject);
		bySubject.put(subject, own);
		Set<String> addresses = new LinkedHashSet<>(moreAddresses);
		if (this.accountIsAddress.getAsBoolean()) {
			addressIn(subject).filter((address) -> !this.reassigned.isFormerUser(subject, address))
				.ifPresent(addresses::add);
			primaryAddresses(own).forEach(addresses::add);
			addresses.forEach((address) -> addSubjectsOf(address, bySubject));
		}
		List<IndexedIdentity> all = bySubject.values().stream().flatMap(List::stream).toList();
		all.forEach((identity) -> addresses.addAll(identity.addresses()));
		return new ResolvedAccount(List.copyOf(bySubject.keySet()), List.copyOf(addresses),
				all.stream().map(IndexedIdentity::id).distinct().toList());
	}

	/**
	 * Includes each address provider's subject even if it is unknown, since it may have
	 * data from before the index.
	 */
	private void addSubjectsOf(String address, Map<String, List<IndexedIdentity>> bySubject) {
		for (String other : findSubjectsByAddress(address)) {
			List<IndexedIdentity> found = bySubject.containsKey(other) ? List.of() : this.identities.findAll(other);
			if (primaryAddresses(found).anyMatch(address::equals) && !this.separation.isSeparate(other, address)) {
				bySubject.put(other, found);
			}
		}
		this.addressProviders.stream()
			.map((provider) -> provider + ":" + address)
			.filter((implied) -> !this.reassigned.isFormerUser(implied, address))
			.forEach((implied) -> bySubject.putIfAbsent(implied, List.of()));
	}

	private static Stream<String> primaryAddresses(List<IndexedIdentity> identities) {
		return identities.stream().flatMap((identity) -> identity.addresses().stream().limit(1));
	}

	private Optional<String> addressIn(String subject) {
		return this.addressProviders.stream()
			.filter((provider) -> subject.startsWith(provider + ":"))
			.map((provider) -> subject.substring(provider.length() + 1))
			.filter((text) -> Address.parse(text).filter((address) -> address.value().equals(text)).isPresent())
			.findFirst();
	}

	@Override
	public List<String> findSubjectsByAddress(String address) {
		return this.identities.findSubjectsByAddress(address);
	}

	@Override
	public List<String> findSubjectsByUsername(String provider, String username) {
		return this.identities.findSubjectsByUsername(provider, username);
	}

}
