package dev.authstarter.emailchange;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.authstarter.account.EmailChanger;
import dev.authstarter.fixtures.PasswordTable;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

/** An application that keeps the password hashes itself. */
class EmailChangePasswordStoreTests extends EmailChangeSupport {

	private final Map<String, String> hashes = new ConcurrentHashMap<>();

	@Override
	protected TestApp.Builder configure() {
		return super.configure().bean(PasswordStore.class, new PasswordTable(this.hashes));
	}

	@ParameterizedTest
	@CsvSource({ "false,false", "true,false", "true,true" })
	void passwordAndPasskeyMove(boolean changerRenamesTheRow, boolean interrupted) {
		AccountScript account = register(this.from);
		String subject = subjectOf(account.visitor());
		SoftPasskey passkey = account.addPasskey();
		AtomicBoolean fails = new AtomicBoolean(interrupted);
		this.changer = (id, oldEmail, newEmail) -> {
			if (changerRenamesTheRow && this.hashes.containsKey(oldEmail)) {
				this.hashes.put(newEmail, this.hashes.remove(oldEmail));
			}
			EmailChanger.Result result = rename(id, oldEmail, newEmail);
			Assert.state(!fails.getAndSet(false), "The test has failed the EmailChanger");
			return result;
		};
		assertThat(change(account, this.to).status()).isEqualTo(interrupted ? 500 : 200);
		assertThat(List.of(subjectOf(byPasskey(passkey)), subjectOf(byPassword(this.to)))).containsOnly(subject);
		assertThat(this.hashes).doesNotContainKey(this.from);
	}

	@Test
	void passkeyOfAnEarlierOwnerOfTheNewAddressStaysInvalid() {
		CredentialGenerations generations = this.app.bean(CredentialGenerations.class);
		String earlier = generations.current(this.to);
		AccountScript account = register(this.from);
		SoftPasskey passkey = account.addPasskey();
		change(account, this.to);
		assertThat(generations.isCurrent(this.to, earlier)).isFalse();
		assertThat(subjectOf(byPasskey(passkey))).isEqualTo(subjectOf(account.visitor()));
	}

}
