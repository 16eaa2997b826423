package dev.authstarter.interop;

import dev.authstarter.session.AuthSession;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.support.TestApp;

import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application in the client role, with one protected page. */
@RestController
public class ClientRoleApp {

	public static TestApp.Builder of(String issuer) {
		return TestApp.with(ClientRoleApp.class)
			.properties("auth.client.issuer=" + issuer, "auth.client.client-id=portal");
	}

	@Bean
	SessionTypes sessionTypes() {
		return SessionTypes.of(IssuerApp.Member.class);
	}

	@GetMapping("/orders")
	String orders(@AuthSession IssuerApp.Member member) {
		return "Orders of " + member.email();
	}

}
