package dev.authstarter.factor;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.PasswordTable;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Deleting an account as the manual describes leaves nothing of it in the store. */
class RemoveAllFactorsTests extends FactorTests {

	private final PasswordTable passwords = new PasswordTable(new ConcurrentHashMap<>());

	@Override
	protected TestApp.Builder configure() {
		return super.configure().bean(PasswordStore.class, this.passwords);
	}

	private Set<StoreKey> lastingKeys() {
		Set<StoreKey> keys = new HashSet<>();
		this.app.bean(AuthStore.class).forEach((entry) -> {
			if (entry.expiresAt().equals(AuthStore.NEVER)) {
				keys.add(entry.key());
			}
		});
		return keys;
	}

	private void useEverythingAndDelete() {
		signInAndAddPasskey();
		AccountScript.Phone phone = this.account.addApp();
		verify(atMfaStep(), phone.code());
		verify(OAuthApp.of(this.app).authorize("user", this.user).visitor(), phone.recoveryCodes().get(0));
		sessions().revokeAll(subject());
		this.app.bean(Factors.class).removeAll(subject());
		this.passwords.delete(this.email);
	}

	@Test
	void nothingStaysThoughTheApplicationKeepsThePasswords() {
		// The first account also creates entries that belong to no user, such as keys.
		useEverythingAndDelete();
		Set<StoreKey> before = lastingKeys();
		this.ada = this.app.visitor();
		meetPerson();
		useEverythingAndDelete();
		assertThat(lastingKeys()).isSubsetOf(before);
	}

	@Test
	void nothingStaysOfAnAccountThatBeganWithOnboarding() {
		useEverythingAndDelete();
		Set<StoreKey> before = lastingKeys();
		this.ada = this.app.visitor();
		meetPerson();
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.email));
		byPassword(this.ada);
		this.ada.post("/welcome/as", "email", this.email);
		sessions().revokeAll(subject());
		this.app.bean(Factors.class).removeAll(subject());
		assertThat(lastingKeys()).isSubsetOf(before);
	}

}
