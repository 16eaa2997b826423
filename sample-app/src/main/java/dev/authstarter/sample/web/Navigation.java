package dev.authstarter.sample.web;

import dev.authstarter.sample.session.User;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionContext;

import org.springframework.core.env.Environment;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ModelAttribute;

/** Gives the header of every page what it shows. */
@ControllerAdvice
class Navigation {

	private final Look look;

	private final SessionContext context;

	Navigation(Environment environment, SessionContext context) {
		this.look = new Look(environment.getRequiredProperty("auth.ui.theme.title"),
				environment.matchesProfiles("demo"), environment.matchesProfiles("client"));
		this.context = context;
	}

	@ModelAttribute
	void header(Model model) {
		model.addAttribute("site", this.look);
		model.addAttribute("signedIn", this.context.session().isPresent());
		model.addAttribute("impersonating", this.context.session().flatMap(Session::actor).isPresent());
		model.addAttribute("user", this.context.get(User.class).orElse(null));
	}

	record Look(String title, boolean demo, boolean client) {
	}

}
