package com.example.enterprise;

import dev.authstarter.account.Accounts;
import dev.authstarter.scim.DirectoryListener;
import dev.authstarter.scim.DirectoryUser;

import org.springframework.stereotype.Component;

@Component
public class Leavers implements DirectoryListener {

	private final Accounts accounts;

	Leavers(Accounts accounts) {
		this.accounts = accounts;
	}

	@Override
	public void userDeleted(DirectoryUser user) {
		user.subjects().forEach(this.accounts::delete);
	}

}
