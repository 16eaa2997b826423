package dev.authstarter.test.app;

import java.util.Collection;
import java.util.List;

import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionAuthorities;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.StepUp;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * An application whose production settings need a database, a key and a provider's
 * secret.
 */
@SpringBootApplication
public class Bookshop {

	@SessionType("reader")
	public record Reader(@SessionSubject String id, boolean admin) implements SessionAuthorities {

		@Override
		public Collection<String> authorities() {
			return this.admin ? List.of("ROLE_ADMIN") : List.of();
		}

	}

	@SessionType(value = "newcomer", paths = "/welcome")
	public record Newcomer(String email) {
	}

	@RestController
	public static class Books {

		private final SessionContext session;

		Books(SessionContext session) {
			this.session = session;
		}

		@StepUp(maxAge = "10m")
		@RequestMapping("/payout")
		String payout(@AuthSession Session<Reader> session) {
			return session.amr().toString();
		}

		@AllowImpersonation
		@PostMapping("/search")
		String search(@AuthSession Session<Reader> session) {
			return session.actor().orElse("nobody") + " as " + session.subject();
		}

		@RequestMapping("/me")
		String me(@AuthSession Reader reader) {
			return reader.id();
		}

		@RequestMapping({ "/", "/books", "/welcome" })
		public String type() {
			return this.session.type();
		}

	}

}
