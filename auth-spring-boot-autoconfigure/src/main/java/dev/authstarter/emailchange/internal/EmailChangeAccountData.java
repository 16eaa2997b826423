package dev.authstarter.emailchange.internal;

import java.util.Map;

import dev.authstarter.account.AccountData;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;

/** Exports and deletes a subject's unfinished email change with its account. */
record EmailChangeAccountData(EmailChangeRepository changes, EmailChallengeRepository challenges,
		ObjectProvider<AccountData> accountData) implements AccountData, Ordered {

	/** Early, since the password may have moved already, and must not outlive its MFA. */
	@Override
	public int getOrder() {
		return HIGHEST_PRECEDENCE;
	}

	/** The account's data may be under either address, whichever the index has. */
	@Override
	public void delete(String subject) {
		this.challenges.removeAll(subject);
		this.changes.findBySubject(subject).ifPresent((change) -> {
			if (change.accepted() && this.changes.extendReservations(change)) {
				this.accountData.orderedStream().forEach((data) -> change.addresses().forEach(data::deleteAddress));
			}
			this.changes.remove(change);
		});
	}

	@Override
	public Map<String, ?> export(String subject) {
		return this.changes.findBySubject(subject)
			.map((change) -> Map.of("unfinishedEmail", change.to()))
			.orElse(Map.of());
	}

}
