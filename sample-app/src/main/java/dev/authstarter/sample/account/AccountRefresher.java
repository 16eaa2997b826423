package dev.authstarter.sample.account;

import dev.authstarter.sample.session.User;
import dev.authstarter.session.RefreshResult;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionRefresher;

import org.springframework.stereotype.Component;

/** Carries a changed name or role into sessions that are under way. */
@Component
class AccountRefresher implements SessionRefresher {

	private final AccountRepository accounts;

	AccountRefresher(AccountRepository accounts) {
		this.accounts = accounts;
	}

	@Override
	public RefreshResult refresh(Session<?> session) {
		if (!(session.properties() instanceof User user)) {
			return RefreshResult.keep();
		}
		return this.accounts.byId(user.accountId())

			.map((account) -> RefreshResult.replace(account.toSession()))
			.orElse(RefreshResult.end());
	}

}
