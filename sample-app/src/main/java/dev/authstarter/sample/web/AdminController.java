package dev.authstarter.sample.web;

import dev.authstarter.sample.account.Accounts;
import dev.authstarter.session.Sessions;

import org.springframework.context.annotation.Profile;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@Profile("!client")
@PreAuthorize("hasRole('ADMIN')")
class AdminController {

	private final Accounts accounts;

	private final Sessions sessions;

	AdminController(Accounts accounts, Sessions sessions) {
		this.accounts = accounts;
		this.sessions = sessions;
	}

	@GetMapping("/admin")
	String accounts(Model model) {
		model.addAttribute("accounts", this.accounts.all());
		return "admin";
	}

	@PostMapping("/admin/accounts/{id}")
	String setDisabled(@PathVariable String id, @RequestParam boolean disabled) {
		this.accounts.setDisabled(id, disabled);
		if (disabled) {
			this.sessions.revokeAll(id);
		}
		return "redirect:/admin";
	}

}
