package dev.authstarter.sample.web;

import java.util.Optional;

import dev.authstarter.sample.account.Account;
import dev.authstarter.sample.account.AccountRepository;
import dev.authstarter.sample.account.SignInMethod;
import dev.authstarter.sample.session.Onboarding;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.SessionContext;
import dev.authstarter.web.Redirects;
import org.jspecify.annotations.Nullable;

import org.springframework.context.annotation.Profile;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@Profile("!client")
class OnboardingController {

	private final AccountRepository accounts;

	private final SessionContext context;

	private final Redirects redirects;

	OnboardingController(AccountRepository accounts, SessionContext context, Redirects redirects) {
		this.accounts = accounts;
		this.context = context;
		this.redirects = redirects;
	}

	@GetMapping("/welcome")
	String form(@AuthSession Optional<Onboarding> newcomer, @RequestParam("redirect_to") Optional<String> target,
			Model model) {
		model.addAttribute("newcomer", newcomer.orElse(null)).addAttribute("target", target.orElse(null));
		return newcomer.isPresent() ? "welcome" : "redirect:/dashboard";
	}

	@PostMapping("/welcome")
	ResponseEntity<Void> finish(@AuthSession Onboarding newcomer, @RequestParam String name,
			@RequestParam("redirect_to") @Nullable String target) {
		SignInMethod method = new SignInMethod(newcomer.provider(), newcomer.subject());
		Account account = this.accounts.register(method, newcomer.provenEmail(), Names.checked(name));
		this.context.replace(account.toSession());
		return this.redirects.to(target);
	}

}
