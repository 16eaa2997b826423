package dev.authstarter.emailchange;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.account.EmailChanger;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.message.SecurityNotice;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.RefreshResult;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;

import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * An application whose handler finds users by address, and creates an account for an
 * unknown one.
 */
abstract class EmailChangeSupport extends ShopTests {

	static final String PASSWORD = "correct horse battery";

	private static final AtomicInteger NUMBERS = new AtomicInteger();

	/** The application's table: user ids by address. */
	final Map<String, String> users = new ConcurrentHashMap<>();

	final List<SecurityNotice> notices = new CopyOnWriteArrayList<>();

	volatile EmailChanger changer;

	String from;

	String to;

	@Override
	@SuppressWarnings("deprecation")
	protected TestApp.Builder configure() {
		return Shop.app()
			.properties("auth.account.actions=change-email", "auth.providers.password=", "auth.providers.code=",
					"auth.providers.passkey=", "auth.second-factor.mode=optional", "auth.keys.algorithm=ES256",
					"auth.limits.requests-per-ip=1000000")
			.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())
			.bean(SecurityNoticeSender.class, this.notices::add)
			.bean(EmailChanger.class,
					(subject, oldEmail, newEmail) -> this.changer.change(subject, oldEmail, newEmail));
	}

	@BeforeEach
	void useTheTable() {
		this.changer = this::rename;
		this.shop.handler = (signIn) -> {
			String email = signIn.identity().email().orElse(signIn.identity().subject());
			return SignInResult.session(new User(
					this.users.computeIfAbsent(email, (unknown) -> "u" + NUMBERS.incrementAndGet()), email, List.of()));
		};
		this.shop.refresher = (session) -> this.users.entrySet()
			.stream()
			.filter((row) -> row.getValue().equals(session.subject()))
			.findFirst()
			.map((row) -> RefreshResult.replace(new User(row.getValue(), row.getKey(), List.of())))
			.orElse(RefreshResult.keep());
		newAddresses();
	}

	void newAddresses() {
		this.from = newAddress();
		this.to = newAddress();
		this.notices.clear();
	}

	static String newAddress() {
		return "person" + NUMBERS.incrementAndGet() + "@example.com";
	}

	EmailChanger.Result rename(String subject, String oldEmail, String newEmail) {
		this.users.put(newEmail, subject);
		this.users.remove(oldEmail, subject);
		return EmailChanger.Result.changed();
	}

	/** Gives the address a password, and signs in with it. */
	AccountScript register(String email) {
		this.app.bean(PasswordStore.class).add(email, PASSWORD);
		return account(byPassword(email).visitor());
	}

	AccountScript account(Visitor visitor) {
		return new AccountScript(visitor, this.app.clock());
	}

	Answer byPassword(String email) {
		return this.app.visitor().post("/auth/password/authorize", "email", email, "password", PASSWORD);
	}

	Answer byPasskey(SoftPasskey passkey) {
		return AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey);
	}

	/** Asks for a code, and returns it. */
	String begin(AccountScript account, String email) {
		Answer sent = account.act("email-begin", "email", email);
		assertThat(sent.status()).as("%s", sent).isEqualTo(200);
		return lastSecret();
	}

	Answer change(AccountScript account, String email) {
		return account.act("email-confirm", "code", begin(account, email));
	}

	String lastSecret() {
		return this.shop.recordingMessageSender.last().secret();
	}

	List<String> toldOfChange() {
		return this.notices.stream()
			.filter((notice) -> notice.kind().equals("email-changed"))
			.map(SecurityNotice::to)
			.toList();
	}

	/** Empty if the visitor is not signed in. */
	static String subjectOf(Visitor visitor) {
		return visitor.fetch("/auth/session").json().path("subject").asString("");
	}

	static String subjectOf(Answer signIn) {
		return subjectOf(signIn.visitor());
	}

}
