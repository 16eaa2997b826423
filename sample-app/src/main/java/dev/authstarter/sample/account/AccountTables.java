package dev.authstarter.sample.account;

import java.util.Map;

import dev.authstarter.account.AccountData;

import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Includes this application's tables when an account is exported or deleted. */
@Component
class AccountTables implements AccountData {

	private final AccountRepository accounts;

	private final SignInMethods methods;

	AccountTables(AccountRepository accounts, SignInMethods methods) {
		this.accounts = accounts;
		this.methods = methods;
	}

	@Override
	public Map<String, ?> export(String subject) {
		return this.accounts.byId(subject)
			.map((account) -> Map.of("profile", account, "signInMethods", this.methods.of(subject)))
			.orElse(Map.of());
	}

	@Override
	@Transactional
	public void delete(String subject) {
		this.methods.deleteAll(subject);
		this.accounts.delete(subject);
	}

}
