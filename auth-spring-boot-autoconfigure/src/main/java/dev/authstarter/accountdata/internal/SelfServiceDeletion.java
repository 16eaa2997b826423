package dev.authstarter.accountdata.internal;

import java.util.Locale;
import java.util.Optional;

import dev.authstarter.account.Accounts;
import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.internal.Events;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.web.internal.account.AccountEmails;

/** Deletes a session's account, and tells its owner. */
record SelfServiceDeletion(Accounts accounts, AccountResolver resolver, SecurityNotifier notifier) {

	void delete(SessionRow session, Locale locale) {
		// Read first, since the deletion removes the addresses.
		Optional<Address> email = AccountEmails.of(session, this.resolver.resolve(session.subject()))
			.stream()
			.findFirst();
		this.accounts.delete(session.subject());
		email.ifPresent((to) -> Events.invokeSafely(() -> this.notifier.send(to.value(), "account-deleted", locale)));
	}

}
