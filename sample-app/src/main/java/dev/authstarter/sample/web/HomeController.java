package dev.authstarter.sample.web;

import dev.authstarter.sample.session.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;

import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
class HomeController {

	@GetMapping("/")
	String home() {
		return "home";
	}

	@GetMapping("/dashboard")
	String dashboard(@AuthSession Session<User> session, Model model) {
		model.addAttribute("current", session);
		return "dashboard";
	}

}
