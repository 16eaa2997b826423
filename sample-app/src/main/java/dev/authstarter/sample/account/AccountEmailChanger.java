package dev.authstarter.sample.account;

import dev.authstarter.account.EmailChanger;

import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Stores a new address that the user has verified on the account page. */
@Component
class AccountEmailChanger implements EmailChanger {

	private final AccountRepository accounts;

	private final SignInMethods methods;

	AccountEmailChanger(AccountRepository accounts, SignInMethods methods) {
		this.accounts = accounts;
		this.methods = methods;
	}

	@Override
	@Transactional
	public Result change(String subject, String oldEmail, String newEmail) {
		if (this.accounts.byEmail(newEmail).filter((owner) -> !owner.id().equals(subject)).isPresent()
				|| this.methods.isLinkedElsewhere(newEmail, subject)) {
			return Result.refuse("refused.email-taken");
		}
		this.accounts.changeEmail(subject, oldEmail, newEmail);
		this.methods.changeEmail(subject, oldEmail, newEmail);
		return Result.changed();
	}

}
