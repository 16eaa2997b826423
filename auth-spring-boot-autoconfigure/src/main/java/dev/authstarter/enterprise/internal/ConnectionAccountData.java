package dev.authstarter.enterprise.internal;

import java.util.Map;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.internal.ReassignedAddresses;

/**
 * Exports and deletes an account's link to a connection. Of a user whom a SCIM client
 * manages, the keyed hashes stay, so that a deactivation outlives the account.
 */
record ConnectionAccountData(EnterpriseUserRepository users, SubjectLinkRepository links,
		FederatedSessions sessions) implements AccountData, ReassignedAddresses {

	@Override
	public void delete(String subject) {
		for (String id : this.links.userIdsOf(subject)) {
			if (this.links.subjectsOf(id).stream().allMatch(subject::equals)) {
				this.users.findById(id).ifPresent(this::forget);
			}
			this.links.remove(subject, id);
		}
	}

	@Override
	public boolean isFormerUser(String subject, String address) {
		return this.links.find(subject)
			.filter((link) -> this.users.findByAddress(link.connection(), address)
				.filter((current) -> !link.users().containsKey(current.id()))
				.isPresent())
			.isPresent();
	}

	private void forget(EnterpriseUser user) {
		this.sessions.endAllOf(user);
		if (user.provisioned()) {
			this.users.update(user, (stored) -> stored.withLogin(null, stored.login()));
		}
		else {
			this.users.delete(user);
		}
	}

	@Override
	public Map<String, ?> export(String subject) {
		return this.links.find(subject).map((link) -> Map.of("connection", link.connection())).orElse(Map.of());
	}

}
