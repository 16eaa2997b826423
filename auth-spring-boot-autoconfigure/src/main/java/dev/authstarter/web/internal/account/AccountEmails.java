package dev.authstarter.web.internal.account;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.account.internal.ResolvedAccount;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Address;

/** Finds the email addresses of a session's account. */
public final class AccountEmails {

	private AccountEmails() {
	}

	/**
	 * The address that the session signed in with comes first, unless the account no
	 * longer has it. It is the only one for a session that is older than the index.
	 */
	public static List<Address> of(SessionRow session, ResolvedAccount account) {
		Stream<String> own = Stream.ofNullable(session.source().email())
			.filter((email) -> !session.actsForAnotherSubject())
			.filter((email) -> account.addresses().isEmpty() || account.addresses().contains(email));
		return Stream.concat(own, account.addresses().stream())
			.distinct()
			.flatMap((address) -> Address.email(address).stream())
			.toList();
	}

}
