package com.example.extensions;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.session.SessionInfo;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.web.PageContext;
import dev.authstarter.web.PageCustomizer;

import org.springframework.stereotype.Component;

/**
 * Adds a field to the built-in sign-in forms, and records it once the sign-in is
 * complete.
 */
@Component
public class Referrals implements PageCustomizer, SignInCompletionHandler {

	private static final Set<String> PAGES = Set.of("link", "code", "password", "register");

	private final Map<String, String> codes = new ConcurrentHashMap<>();

	@Override
	public void customize(PageContext page) {
		if (PAGES.contains(page.name())) {
			page.addSection(PageContext.Slot.FORM, "referral");
		}
	}

	@Override
	public void onCompletion(SignIn signIn, SessionInfo session) {
		String code = signIn.parameters().getOrDefault("referral", "");
		if (!code.isBlank()) {
			this.codes.put(session.subject(), code);
		}
	}

	/** The code that the user last entered. It is user input. */
	public Optional<String> codeOf(String subject) {
		return Optional.ofNullable(this.codes.get(subject));
	}

}
