package dev.authstarter.factor.internal;

import java.util.List;

import dev.authstarter.account.AccountData;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactories;
import dev.authstarter.signin.internal.StoredIdentity;

/** Gives a subject's passkeys, security notices and identity index its new address. */
public final class FactorEmailChange implements AccountData {

	private final FactorRepository factors;

	private final SubjectsByIdentity identities;

	private final List<String> addressProviders;

	FactorEmailChange(FactorRepository factors, SubjectsByIdentity identities, ProviderFactories providers) {
		this.factors = factors;
		this.identities = identities;
		this.addressProviders = providers.addressProviderNames();
	}

	/**
	 * Whether factors are stored under the address, or it signs in to another subject.
	 */
	public boolean isUsedByAnother(String address, String subject) {
		return this.factors.get(new FactorOwner(FactorOwner.BY_ADDRESS + address, subject, null)).hasAny()
				|| this.identities.subjectsOf(address).anyMatch((other) -> !other.equals(subject));
	}

	@Override
	public void changeEmail(String subject, String oldAddress, String newAddress) {
		this.factors.updateWithoutLinking(this.factors.ownerOf(subject),
				(set) -> withEmail(set, oldAddress, newAddress));
		this.identities.changeAddress(subject, oldAddress, newAddress);
	}

	private FactorSet withEmail(FactorSet set, String oldAddress, String newAddress) {
		FactorSet changed = oldAddress.equals(set.email()) ? set.withEmail(newAddress) : set;
		for (Passkey passkey : set.passkeys()) {
			StoredIdentity identity = passkey.identity();
			if (oldAddress.equals(identity.email())) {
				changed = changed.with(passkey
					.withIdentity(identity.withEmail(newAddress, this.addressProviders.contains(identity.provider()))));
			}
		}
		return changed;
	}

}
