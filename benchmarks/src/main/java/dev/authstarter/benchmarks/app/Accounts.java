package dev.authstarter.benchmarks.app;

import java.util.Objects;

import dev.authstarter.message.MessageSender;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;

import org.springframework.context.annotation.Bean;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The same reply three times: with no session, with ours, and with Spring's own. */
@RestController
public class Accounts {

	public static final User ADA = User.of("ada");

	private final SessionContext session;

	public Accounts(SessionContext session) {
		this.session = session;
	}

	@Bean
	static SessionTypes sessionTypes() {
		return SessionTypes.of(User.class);
	}

	@Bean
	static SignInHandler signInHandler() {
		return (signIn) -> SignInResult.session(User.of(signIn.identity().subject()));
	}

	/** Passwords need one, though no scenario sends a message. */
	@Bean
	static MessageSender messageSender() {
		return (message) -> {
			throw new UnsupportedOperationException("A benchmark sends no messages");
		};
	}

	@GetMapping("/public/me")
	User anyone() {
		return ADA;
	}

	@GetMapping("/api/me")
	User me(@AuthSession User user) {
		return user;
	}

	@GetMapping("/stock/me")
	User stock(@AuthenticationPrincipal Jwt jwt) {
		return new User(Objects.requireNonNull(jwt.getSubject()),
				(String) Objects.requireNonNull(Objects.requireNonNull(jwt.getClaimAsMap("properties")).get("email")));
	}

	@PostMapping("/public/sign-in")
	void signIn() {
		this.session.replace(ADA);
	}

}
