package com.example.support;

import com.example.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.SessionContext;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
class SupportController {

	private final SessionContext context;

	SupportController(SessionContext context) {
		this.context = context;
	}

	@PostMapping("/support/view-as")
	String viewAs(@AuthSession User me, @RequestParam String email, @RequestParam String reason) {
		User customer = new User(email);
		if (!isStaff(me) || isStaff(customer)) {
			throw new AccessDeniedException("Only staff may impersonate, and only customers");
		}
		this.context.impersonate(customer, reason);
		return "redirect:/";
	}

	private static boolean isStaff(User user) {
		return user.email().endsWith("@staff.example.com");
	}

}
