package dev.authstarter.sample.account;

import dev.authstarter.account.Accounts;
import dev.authstarter.scim.DirectoryListener;
import dev.authstarter.scim.DirectoryUser;

import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;

/**
 * Keeps the user table in step with a company's directory. Accounts are found by address,
 * so an address must leave its account before a new hire gets it.
 */
@Component
@Profile("!client")
record AccountProvisioning(AccountRepository repository, Accounts accounts) implements DirectoryListener {

	@Override
	public void userUpdated(DirectoryUser before, DirectoryUser after) {
		String old = before.email().orElse(null);
		if (old == null || after.email().equals(before.email())) {
			return;
		}
		String free = after.email().filter((email) -> this.repository.byEmail(email).isEmpty()).orElse(null);
		// By subject, since a new hire may have the old address already.
		before.subjects().forEach((subject) -> this.repository.changeEmail(subject, old, free));
	}

	@Override
	public void userDeleted(DirectoryUser user) {
		user.subjects().forEach(this.accounts::delete);
	}

}
