package com.example.ldap;

import java.util.List;
import java.util.Map;

import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** Shows what an application sees of its signed-in user. */
@RestController
class UserController {

	static Answer signIn(Visitor visitor, String provider, String name, String password) {
		return visitor.post("/auth/" + provider + "/authorize", "username", name, "password", password);
	}

	/** A browser in which somebody has entered Ada's password. */
	static Visitor signedIn(TestApp app, String provider, String name) {
		Visitor visitor = app.visitor();
		Answer answer = signIn(visitor, provider, name, "ada-password");
		assertThat(answer.status()).as("%s at %s", name, provider).isEqualTo(303);
		return visitor;
	}

	/** The subject, name and roles of the session, or else the status. */
	static String who(Visitor visitor) {
		return show(visitor.fetch("/who"));
	}

	/** The principal's class and user name, or else the status. */
	static String principal(Visitor visitor) {
		return show(visitor.fetch("/principal"));
	}

	private static String show(Answer answer) {
		return (answer.status() == 200) ? answer.json().get("user").asString() : String.valueOf(answer.status());
	}

	@GetMapping("/who")
	Map<String, String> session(Authentication authentication, @AuthSession Session<?> session) {
		List<String> roles = authentication.getAuthorities()
			.stream()
			.map(GrantedAuthority::getAuthority)
			.filter((name) -> !name.matches("(SESSION|FACTOR)_.*"))
			.toList();
		return Map.of("user", session.subject() + " " + authentication.getName() + " " + roles);
	}

	@GetMapping("/principal")
	Map<String, String> user(@AuthenticationPrincipal Object user) {
		Object name = (user instanceof UserDetails details) ? details.getUsername() : user;
		return Map.of("user", user.getClass().getSimpleName() + " " + name);
	}

}
