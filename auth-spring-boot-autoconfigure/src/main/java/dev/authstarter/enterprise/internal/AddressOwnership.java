package dev.authstarter.enterprise.internal;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.signin.internal.account.AddressReassignment;

/** Moves email addresses, and the accounts that have them, between enterprise users. */
record AddressOwnership(EnterpriseUserRepository users, SubjectLinkRepository links, ConnectionRegistry connections,
		AccountResolver accounts, AddressReassignment reassignment) {

	/** The name under which {@link StoreLocks} guards an alias. */
	static String lockOf(String hash) {
		return "alias " + hash;
	}

	/** Links the accounts that have signed in with the address, by any method. */
	void linkAccounts(EnterpriseUser user, String address) {
		this.accounts.findSubjectsByAddress(address)
			.forEach((subject) -> this.links.add(subject, user.connection(), user.id(), "",
					(other) -> this.connections.find(other).isPresent()));
	}

	/** Whether the user is active and the address is still theirs. */
	boolean isUsedBy(EnterpriseUser user, String address) {
		return user.hasAccess() && user.addresses().contains(this.users.addressHash(user.connection(), address));
	}

	/**
	 * Prepares an address that its last user no longer needs for somebody else. Their
	 * accounts stay theirs, and lose the address with its password and factors.
	 */
	void release(EnterpriseUser last, String address) {
		linkAccounts(last, address);
		this.reassignment.release(address);
		if (!last.hasAccess()) {
			this.users.update(last, EnterpriseUser::withoutReusableLogin);
		}
	}

}
