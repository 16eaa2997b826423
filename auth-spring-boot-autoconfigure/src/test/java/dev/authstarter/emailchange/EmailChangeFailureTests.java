package dev.authstarter.emailchange;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.Accounts;
import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A change that fails at any call leaves the user able to sign in, and can be repeated.
 */
class EmailChangeFailureTests extends EmailChangeSupport {

	final FaultInjector faults = new FaultInjector();

	private volatile boolean applicationDataIsBroken;

	private AccountScript account;

	private String subject;

	private SoftPasskey passkey;

	private AccountScript.Phone phone;

	@Override
	protected TestApp.Builder configure() {
		return this.faults.into(super.configure()).bean(AccountData.class, new AccountData() {

			@Override
			public void changeEmail(String subject, String oldAddress, String newAddress) {
				Assert.state(!EmailChangeFailureTests.this.applicationDataIsBroken, "The test has failed this bean");
			}

		});
	}

	/** Returns the code for a new account's change. */
	private String prepare() {
		newAddresses();
		this.account = register(this.from);
		this.subject = subjectOf(this.account.visitor());
		this.passkey = this.account.addPasskey();
		this.phone = this.account.addApp();
		return begin(this.account, this.to);
	}

	/** Each way to go on can finish the change, so each has to come first. */
	static Stream<Arguments> failures() {
		return Stream.of(Arguments.of(Next.PASSWORD, false), Arguments.of(Next.PASSKEY, true),
				Arguments.of(Next.REPEAT, true));
	}

	@ParameterizedTest
	@MethodSource("failures")
	void failureOfEachCallInTurn(Next next, boolean afterEffect) {
		Set<String> failed = new HashSet<>();
		for (int call = 0;; call++) {
			String code = prepare();
			this.faults.arm(call, afterEffect);
			Answer answer = this.account.act("email-confirm", "code", code);
			String name = this.faults.disarm().orElse(null);
			if (name == null) {
				break;
			}
			failed.add(name);
			try {
				goOn(next, code);
			}
			catch (AssertionError ex) {
				throw new AssertionError("After call %d, %s, failed with %s".formatted(call, name, answer), ex);
			}
		}
		assertThat(failed).contains("putIfAbsent email-change", "replace factors", "take email-change");
	}

	@ParameterizedTest
	@CsvSource({ "PASSWORD,false", "PASSWORD,true", "PASSKEY,false", "PASSKEY,true", "REPEAT,false", "REPEAT,true" })
	void failureOfTheEmailChanger(Next next, boolean afterEffect) {
		String code = prepare();
		interrupt(code, afterEffect);
		this.changer = this::rename;
		assertThat(this.account.read().get("unfinishedEmail").asString()).isEqualTo(this.to);
		goOn(next, code);
	}

	private void interrupt(String code, boolean afterEffect) {
		this.changer = (id, oldEmail, newEmail) -> {
			if (afterEffect) {
				rename(id, oldEmail, newEmail);
			}
			throw new IllegalStateException("The test has failed the EmailChanger");
		};
		assertThat(this.account.act("email-confirm", "code", code).status()).isEqualTo(500);
	}

	private void goOn(Next next, String code) {
		if (next == Next.PASSWORD) {
			assertPasswordSignsIn();
		}
		if (next != Next.REPEAT) {
			this.account = (next == Next.PASSKEY || subjectOf(this.account.visitor()).isEmpty()) ? signInByPasskey()
					: this.account;
		}
		else if (this.account.act("email-confirm", "code", code).status() == 401) {
			this.account = signInByPasskey();
		}
		if (!this.users.containsKey(this.to)) {
			assertThat(change(this.account, this.to).status()).isEqualTo(200);
		}
		assertThat(toldOfChange()).containsOnly(this.from);
		assertThat(this.app.bean(PasswordStore.class).find(this.from)).isEmpty();
		assertPasswordSignsIn();
		assertThat(signInByPasskey().read().path("email").asString()).isEqualTo(this.to);
		assertThat(this.users).doesNotContainKey(this.from).containsEntry(this.to, this.subject);
	}

	private AccountScript signInByPasskey() {
		Answer answer = byPasskey(this.passkey);
		assertThat(subjectOf(answer)).as("%s", answer).isEqualTo(this.subject);
		return account(answer.visitor());
	}

	private void assertPasswordSignsIn() {
		Answer asked = byPassword(this.from);
		asked = asked.error().equals("invalid_password") ? byPassword(this.to) : asked;
		assertThat(asked.location()).as("%s", asked).contains(AccountScript.FACTOR);
		assertThat(subjectOf(
				AccountScript.call(asked.visitor(), AccountScript.FACTOR, "verify", "code", this.phone.code())))
			.isEqualTo(this.subject);
		advance(Duration.ofSeconds(30));
	}

	@Test
	void emailChangerThatAlwaysFailsCancelsTheChangeAtTheNextSignIn() {
		interrupt(prepare(), false);
		assertPasswordSignsIn();
		assertThat(signInByPasskey().read().has("unfinishedEmail")).isFalse();
		this.changer = this::rename;
		assertThat(change(register(newAddress()), this.to).status()).isEqualTo(200);
	}

	@Test
	void emailChangerThatAlwaysFailsAfterItsUpdateIsOvertakenByTheNewAddress() {
		interrupt(prepare(), true);
		assertThat(this.shop.signIn(this.ada, this.to).location()).contains(AccountScript.FACTOR);
		assertPasswordSignsIn();
		signInByPasskey();
	}

	@Test
	void oldMailboxGivesNothingOnceTheApplicationHasTheNewAddress() {
		interrupt(prepare(), true);
		this.changer = this::rename;
		assertThat(this.shop.signIn(this.ada, this.from).error()).isEqualTo("email_changed");
		assertThat(this.users).doesNotContainKey(this.from);
	}

	@Test
	void interruptedChangeKeepsItsAddressAndCanBeFinishedOnThePage() {
		interrupt(prepare(), false);
		this.changer = this::rename;
		assertThat(change(register(newAddress()), this.to).error()).isEqualTo("email_taken");
		Answer page = this.account.visitor().get(AccountScript.PAGE);
		assertThat(page.html().select("#email-finish")).isNotEmpty();
		assertThat(page.submit().follow().html().select("#done")).isNotEmpty();
	}

	@Test
	void interruptedChangeGivesWayToAnotherAddress() {
		interrupt(prepare(), false);
		this.changer = this::rename;
		String third = newAddress();
		assertThat(change(this.account, third).json().path("email").asString()).isEqualTo(third);
		assertThat(this.users).containsEntry(third, this.subject).doesNotContainKeys(this.from, this.to);
		signInByPasskey();
	}

	@Test
	void brokenBeanOfTheApplicationDoesNotLockTheUserOut() {
		String code = prepare();
		this.applicationDataIsBroken = true;
		try {
			assertThat(this.account.act("email-confirm", "code", code).status()).isEqualTo(500);
			assertPasswordSignsIn();
			signInByPasskey();
		}
		finally {
			this.applicationDataIsBroken = false;
		}
		goOn(Next.PASSKEY, code);
	}

	@Test
	void deletionRemovesAnInterruptedChange() {
		interrupt(prepare(), false);
		this.changer = this::rename;
		this.app.bean(Accounts.class).delete(this.subject);
		assertThat(subjectOf(signedIn(this.to))).isNotEmpty().isNotEqualTo(this.subject);
	}

	enum Next {

		PASSWORD, PASSKEY, REPEAT

	}

}
