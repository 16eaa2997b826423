package dev.authstarter.provider.password.internal;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.account.AccountPageLocation;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/**
 * Leads password managers to the form (W3C, "A Well-Known URL for Changing Passwords").
 */
@Controller
record ChangePasswordUrlController(AccountPageLocation page) {

	static final String PLACEHOLDER = "<change password>";

	static final String PATH = "/.well-known/change-password";

	@GetMapping(PLACEHOLDER)
	Reply redirect() {
		return new Reply.Redirect(this.page.urlOf(PasswordAccountSection.CHANGE));
	}

}
