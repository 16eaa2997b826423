package dev.authstarter.signin.internal.account;

import java.util.List;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.internal.AccountDataBeans;
import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.account.internal.CredentialAccountData;
import dev.authstarter.session.internal.lifecycle.BestEffort;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;

/** Separates an email address from its accounts, because another person is getting it. */
public record AddressReassignment(AccountResolver accounts, AccountIndex index, AccountDataBeans beans,
		SessionRevoker revoker) {

	/** The index goes last, so that a repeated call completes a failed one. */
	public void release(String address) {
		List<String> subjects = this.accounts.findSubjectsByAddress(address);
		for (AccountData bean : this.beans.builtIn()) {
			bean.deleteAddress(address);
			if (bean instanceof CredentialAccountData credentials) {
				credentials.releaseAddress(address);
			}
		}
		BestEffort.forEach(subjects,
				(subject) -> this.revoker.revokeOthers(subject, null, (row) -> address.equals(row.source().email())));
		subjects.forEach((subject) -> this.index.removeAddress(subject, address));
	}

}
