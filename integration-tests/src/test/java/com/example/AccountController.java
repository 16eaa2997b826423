package com.example;

import dev.authstarter.account.Accounts;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import dev.authstarter.session.StepUp;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class AccountController {

	private final Accounts accounts;

	AccountController(Accounts accounts) {
		this.accounts = accounts;
	}

	@StepUp(maxAge = "10m")
	@PostMapping("/account/delete")
	void delete(@AuthSession Session<User> session) {
		this.accounts.delete(session.subject());
	}

}
