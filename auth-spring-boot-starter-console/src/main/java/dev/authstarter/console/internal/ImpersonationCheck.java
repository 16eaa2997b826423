package dev.authstarter.console.internal;

import java.util.Set;
import java.util.TreeSet;

import dev.authstarter.account.Accounts;

/** Chooses the record to impersonate, which must give the actor no new authority. */
record ImpersonationCheck(ConsoleProperties properties, SessionRecords records, ConsoleAuthorities authorities,
		Accounts accounts) {

	Object requireRecord(TargetAccount target, StaffSession actor) {
		Object record = this.records.find(target.subject())
			.orElseThrow(() -> ConsoleException.forbidden(
					"This account cannot be impersonated, because no AccountSearch bean has a session record for it."));
		if (this.accounts.findBlock(target.subject()).isPresent()) {
			throw ConsoleException.forbidden("A blocked account cannot be impersonated.");
		}
		Set<String> gained = new TreeSet<>(this.authorities.of(record));
		gained.removeAll(actor.authorities());
		gained.removeAll(this.authorities.reachableFrom(this.properties.impersonationAuthorities()));
		if (!gained.isEmpty()) {
			throw ConsoleException.forbidden(
					"Impersonating this account would give you authorities that you lack, and that auth.console.impersonation-authorities does not list: %s."
						.formatted(String.join(", ", gained)));
		}
		return record;
	}

}
