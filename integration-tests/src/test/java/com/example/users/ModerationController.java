package com.example.users;

import java.time.Clock;
import java.time.Duration;

import dev.authstarter.account.Accounts;

import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ModerationController {

	private final Accounts accounts;

	private final Clock clock;

	ModerationController(Accounts accounts, Clock clock) {
		this.accounts = accounts;
		this.clock = clock;
	}

	// Your security chain must restrict /admin/** to staff.
	@PostMapping("/admin/users/{id}/suspend")
	void suspend(@PathVariable String id, @RequestParam String reason) {
		this.accounts.block(id, reason, this.clock.instant().plus(Duration.ofDays(7)));
	}

}
