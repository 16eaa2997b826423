package dev.authstarter.console;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.session.Sessions;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

import org.springframework.aop.MethodBeforeAdvice;
import org.springframework.aop.framework.ProxyFactory;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Each test has a new member of staff, signed in with MFA, and a new customer, signed in
 * without.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class AbstractConsoleTests {

	static final String CONSOLE = "/auth/console";

	static final String ACCOUNT = "/auth/console/account";

	static final List<String> ACTIONS = List.of("impersonate", "sign-out", "unlock", "reset-factors", "export", "block",
			"unblock", "delete");

	/** The kind of entry that the store refuses to add, if any. */
	volatile String refusedKind;

	@AutoClose
	final TestApp app = start();

	final HelpDesk desk = this.app.bean(HelpDesk.class);

	String staffId;

	Visitor staff;

	AccountScript.Phone staffPhone;

	String customerId;

	Visitor customer;

	private TestApp start() {
		TestClock clock = new TestClock();
		ProxyFactory store = new ProxyFactory(new MemoryStore(clock));
		store.addAdvice((MethodBeforeAdvice) (method, arguments, target) -> {
			if (method.getName().equals("putIfAbsent") && ((StoreKey) arguments[0]).kind().equals(this.refusedKind)) {
				throw new StoreUnavailableException("The test asked for it", null);
			}
		});
		return HelpDesk.app().clock(clock).bean(AuthStore.class, (AuthStore) store.getProxy()).start();
	}

	@BeforeEach
	void signInBoth() {
		this.refusedKind = null;
		this.desk.hasRecords = true;
		this.desk.deleted.clear();
		this.staffId = this.desk.add("Sam", HelpDesk.SUPPORT);
		this.staffPhone = new AccountScript(signIn(this.staffId).visitor(), this.app.clock()).addApp();
		this.staff = signIn(this.staffId).follow().submit("code", this.staffPhone.code()).visitor();
		this.customerId = this.desk.add("Customer " + UUID.randomUUID(), "ROLE_CUSTOMER");
		this.customer = signIn(this.customerId).visitor();
	}

	Answer signIn(String id) {
		return this.app.visitor().get("/auth/instant/authorize?id=" + id);
	}

	Answer act(String action, String subject, String... fields) {
		return AccountScript.call(this.staff, ACCOUNT, action,
				Stream.concat(Stream.of("subject", subject, "reason", "Ticket 4711"), Stream.of(fields))
					.toArray(String[]::new));
	}

	JsonNode view(String subject) {
		return this.staff.fetch(ACCOUNT + "?subject=" + Visitor.encode(subject)).json();
	}

	static boolean isSignedIn(Visitor visitor) {
		return visitor.fetch("/").status() == 200;
	}

	/** After an action that must not have happened. */
	void assertUntouched(String subject, Visitor browser) {
		assertThat(isSignedIn(browser)).isTrue();
		assertThat(this.app.bean(Sessions.class).list(subject)).noneMatch((session) -> session.actor().isPresent());
		assertThat(this.app.bean(Accounts.class).findBlock(subject)).isEmpty();
		assertThat(this.desk.deleted).isEmpty();
	}

}
