package dev.authstarter.sample.web;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.sample.account.SignInMethod;
import dev.authstarter.sample.account.SignInMethods;
import dev.authstarter.sample.session.ApiKey;
import dev.authstarter.sample.session.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.StepUp;
import dev.authstarter.signin.Provider;

import org.springframework.context.annotation.Profile;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;

/**
 * Adding a sign-in method needs no code here: its button posts to the provider's route.
 */
@Controller
@Profile("!client")
class SettingsController {

	private static final String RECENT = "10m";

	private static final Set<String> NOTICES = Set.of("unlinked", "ended", "key-exists");

	private final SignInMethods methods;

	private final Sessions sessions;

	private final List<Provider> providers;

	SettingsController(SignInMethods methods, Sessions sessions, List<Provider> providers) {
		this.methods = methods;
		this.sessions = sessions;
		this.providers = providers;
	}

	@GetMapping("/settings")
	String settings(@AuthSession User user, @RequestParam Optional<String> done, Model model) {
		model.addAttribute("done", done.filter(NOTICES::contains).orElse(null));
		model.addAttribute("methods", this.methods.of(user.accountId()));
		model.addAttribute("providers", this.providers.stream()
			// Passkeys are added on the account page.
			.filter((provider) -> !provider.hidden() && !provider.type().equals("passkey"))
			.map(Provider::name)
			.toList());
		model.addAttribute("keys",
				this.sessions.list(user.accountId())
					.stream()
					.flatMap((session) -> session.properties(ApiKey.class)
						.map((key) -> new Key(session.id(), key.label(), session.expiresAt()))
						.stream())
					.toList());
		return "settings";
	}

	@StepUp(maxAge = RECENT)
	@PostMapping("/settings/methods/unlink")
	String unlink(@AuthSession User user, SignInMethod method) {
		// One that is already gone, as in an old tab, is no error.
		if (this.methods.of(user.accountId()).contains(method)) {
			if (!this.methods.unlink(user.accountId(), method)) {
				throw new ResponseStatusException(HttpStatus.CONFLICT, "An account keeps its last sign-in method");
			}
			this.sessions.list(user.accountId())
				.stream()
				.filter((session) -> session.provider().filter(method.provider()::equals).isPresent())
				.forEach((session) -> this.sessions.revoke(session.id()));
		}
		return "redirect:/settings?done=unlinked";
	}

	/** A key outlasts the session, so a browser that was left open must not make one. */
	@StepUp(maxAge = RECENT)
	@PostMapping("/settings/keys")
	String createKey(@AuthSession User user, @RequestParam String label, Model model) {
		ApiKey key = new ApiKey(user.accountId(), Names.checked(label));
		// Names are unique, so reloading the page makes no second key.
		if (this.sessions.list(user.accountId())
			.stream()
			.anyMatch((session) -> session.properties(ApiKey.class).filter(key::equals).isPresent())) {
			return "redirect:/settings?done=key-exists";
		}
		model.addAttribute("token", this.sessions.create(key, Duration.ofDays(90)));
		return "key";
	}

	@StepUp(maxAge = RECENT)
	@PostMapping("/settings/sessions/revoke")
	String revoke(@AuthSession User user, @RequestParam String id) {
		// The id is user input, and could be that of anybody's session.
		if (this.sessions.list(user.accountId()).stream().anyMatch((own) -> own.id().equals(id))) {
			this.sessions.revoke(id);
		}
		return "redirect:/settings?done=ended";
	}

	record Key(String id, String label, Instant expiresAt) {
	}

}
