package dev.authstarter.walk;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.account.Accounts;
import dev.authstarter.account.EmailChanger;
import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.SignIns;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Two nodes with every feature on, on one store that can be made to fail. */
final class Site implements AutoCloseable {

	static final List<String> RESOURCES = List.of("/notes", "/files");

	static final String OWN_PAGE = "/whoami";

	static final String REVOKE_ALL = "/public/revoke-all";

	static final String OWN_LOGIN = "/public/login";

	static final String DESK = "/public/desk";

	static final String IMPERSONATE = "/impersonate";

	/** Just past {@code auth.session.recheck}. */
	static final Duration RECHECK = Duration.ofSeconds(11);

	final FaultInjector faults = new FaultInjector();

	final List<TestApp> nodes = new ArrayList<>();

	/** The application's user table: each subject by its email address. */
	final Map<String, String> users = new ConcurrentHashMap<>();

	private final String base;

	Site() {
		int port = TestApp.freePort();
		this.base = "http://localhost:" + port;
		TestApp first = this.faults.into(node()).properties("server.port=" + port).start();
		this.nodes.add(first);
		this.nodes.add(node().clock(first.clock()).bean(AuthStore.class, first.bean(AuthStore.class)).start());
	}

	@SuppressWarnings("deprecation")
	private TestApp.Builder node() {
		String client = "auth.issuer.clients.";
		return Shop.app(RedirectingProvider.class, Routes.class)
			.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())
			.properties("auth.base-url=" + this.base, "auth.keys.algorithm=ES256", "auth.keys.rotate-every=900000d",
					"auth.limits.requests-per-ip=100000", "auth.limits.messages-per-address=1000",
					"auth.limits.failures-per-account=1000")
			.properties("auth.providers.code=", "auth.providers.password=", "auth.providers.passkey.type=passkey",
					"auth.second-factor.mode=optional", "auth.second-factor.remember-browser=30d")
			.bean(EmailChanger.class, this::changeEmail)
			.properties("auth.account.actions=change-password,change-email,export,delete")
			.properties("auth.providers.own.type=external", "auth.providers.own.login-url=" + OWN_LOGIN)
			.properties("auth.issuer.enabled=true", "auth.issuer.single-sign-on=true",
					"auth.issuer.third-parties=registration", "auth.resources.notes.path=/notes",
					"auth.resources.notes.scopes=notes", "auth.resources.files.path=/files",
					"auth.resources.files.scopes=files")
			// A third party's token must stay at its resource whatever this says.
			.properties("auth.audiences=%1$s/auth,%1$s/notes,%1$s/files,partner,tv".formatted(this.base))
			.properties(client + "shop.redirect-uris=" + Client.CALLBACK,
					client + "blog.redirect-uris=" + Client.CALLBACK, client + "blog.secret=blog-secret",
					client + "partner.redirect-uris=" + Client.CALLBACK, client + "partner.secret=partner-secret",
					client + "partner.consent=true", client + "cli.grants=device_code,refresh_token",
					client + "tv.grants=device_code,refresh_token", client + "tv.consent=true");
	}

	private EmailChanger.Result changeEmail(String subject, String oldEmail, String newEmail) {
		this.users.remove(oldEmail);
		this.users.put(newEmail, subject);
		return EmailChanger.Result.changed();
	}

	/**
	 * Forgets what each node has seen. An address that is not in the table signs in as
	 * nobody whom the model knows.
	 */
	void reset() {
		for (TestApp node : this.nodes) {
			Shop shop = node.bean(Shop.class);
			shop.reset();
			shop.handler = (signIn) -> {
				String email = signIn.identity().email().orElseThrow();
				return SignInResult.session(new User(this.users.getOrDefault(email, "stranger"), email, List.of()));
			};
		}
	}

	String url(String path) {
		return this.base + path;
	}

	TestClock clock() {
		return this.nodes.get(0).clock();
	}

	@Override
	public void close() {
		this.nodes.forEach(TestApp::close);
	}

	@RestController
	static class Routes {

		private final Sessions sessions;

		private final SignIns signIns;

		private final Accounts accounts;

		private final SessionContext context;

		Routes(Sessions sessions, SignIns signIns, Accounts accounts, SessionContext context) {
			this.accounts = accounts;
			this.context = context;
			this.sessions = sessions;
			this.signIns = signIns;
		}

		@PostMapping(OWN_LOGIN)
		void login(@RequestParam String email, HttpServletRequest request, HttpServletResponse response)
				throws IOException {
			this.signIns.complete(Identity.withSubject(email).provider("own").provenEmail(email).build(), request,
					response);
		}

		@GetMapping({ OWN_PAGE, "/notes", "/files" })
		Map<String, Object> who(@AuthSession Session<User> session) {
			return Map.of("sub", session.subject(), "amr", session.amr());
		}

		@PostMapping(DESK)
		void desk(@RequestParam String action, @RequestParam String subject, @RequestParam String email) {
			switch (action) {
				case "block" -> this.accounts.block(subject, "The walk");
				case "unblock" -> this.accounts.unblock(subject);
				case "delete" -> this.accounts.delete(subject, email);
				default -> throw new IllegalArgumentException(action);
			}
		}

		@PostMapping(IMPERSONATE)
		void impersonate(@RequestParam String subject) {
			this.context.impersonate(new User(subject, "customer@example.com", List.of()), "The walk");
		}

		@PostMapping(REVOKE_ALL)
		void revokeAll(@RequestParam String subject) {
			this.sessions.revokeAll(subject);
		}

	}

}
