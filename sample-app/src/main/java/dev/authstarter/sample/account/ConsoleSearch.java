package dev.authstarter.sample.account;

import java.util.List;
import java.util.Optional;

import dev.authstarter.console.AccountSearch;
import dev.authstarter.sample.session.User;

import org.springframework.stereotype.Component;

/** Lets the support console find people by name or address, and impersonate them. */
@Component
record ConsoleSearch(AccountRepository accounts) implements AccountSearch {

	@Override
	public List<Match> search(String text, int limit) {
		return this.accounts.search(text, limit).stream().map(ConsoleSearch::match).toList();
	}

	@Override
	public Optional<User> findSessionRecord(String subject) {
		return this.accounts.byId(subject).map(Account::toSession);
	}

	private static Match match(Account account) {
		return new Match(account.id(), account.name() + ((account.email() != null) ? " · " + account.email() : ""));
	}

}
