package dev.authstarter.benchmarks;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.benchmarks.app.User;
import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Provider;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;

import org.springframework.util.Assert;

/**
 * Deletes the same accounts from an embedded store of 10,000 sessions and from one of
 * 1,000,000.
 */
final class DeletionScenario {

	private static final int ACCOUNTS = 50;

	private DeletionScenario() {
	}

	static void run() {
		try (TestApp small = start(10_000); TestApp large = start(1_000_000)) {
			new Comparison("microseconds").add("delete, 10,000", () -> microsPerDeletion(small))
				.add("delete, 1,000,000", () -> microsPerDeletion(large))
				.run(4, 11)
				.atMost(1.3, "delete, 1,000,000", "delete, 10,000");
		}
	}

	private static TestApp start(int sessions) {
		return Fixtures.appOn(Fixtures.withSessions(sessions))
			.properties("auth.base-url", "auth.keys.algorithm=ES256", "auth.audit.enabled=true",
					"auth.second-factor.mode=optional", "auth.limits.requests-per-ip=1000000")
			.bean(Provider.class, new AnyoneProvider())
			.bean(SecurityNoticeSender.class, (notice) -> {
			})
			.start();
	}

	/**
	 * Each account has a password, TOTP, recovery codes, a session, an API key and a
	 * history.
	 */
	private static double microsPerDeletion(TestApp app) {
		PasswordStore passwords = app.bean(PasswordStore.class);
		List<User> users = Stream.generate(() -> User.of(UUID.randomUUID().toString())).limit(ACCOUNTS).toList();
		for (User user : users) {
			passwords.add(user.email(), "{noop}unused");
			new AccountScript(app.visitor().get("/auth/anyone/authorize?user=" + user.id()).visitor(), app.clock())
				.addApp();
			app.bean(Sessions.class).create(user);
		}
		Accounts accounts = app.bean(Accounts.class);
		long start = System.nanoTime();
		users.forEach((user) -> accounts.delete(user.id()));
		double micros = (System.nanoTime() - start) / 1e3 / ACCOUNTS;
		Assert.state(users.stream().allMatch((user) -> passwords.find(user.email()).isEmpty()), "A password is left");
		return micros;
	}

}
