package dev.authstarter.provider.oauth2;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import dev.authstarter.account.Accounts;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Bytes;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionContext;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** Deleting an account removes its password and its confirmed email addresses. */
class ProviderAccountDataTests extends AbstractPresetTests {

	private static final String PASSWORD = "correct horse";

	private int count;

	private String email;

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Welcome.class)
			.clock(this.clock)
			.properties(site("google").byIssuer("google"))
			.properties("auth.providers.password=")
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4));
	}

	@BeforeEach
	void newAddress() {
		this.email = "user" + ++this.count + "@example.com";
	}

	@Test
	void deleteWhenSubjectHasPasswordThenRemovesItAndItsIndex() {
		List<StoreKey> before = rows("password");
		register();
		assertThat(accounts().export("id-" + this.email)).containsEntry("passwords",
				List.of(Map.of("email", this.email)));

		accounts().delete("id-" + this.email);

		assertThat(signIn().error()).isEqualTo("invalid_password");
		assertThat(rows("password")).containsExactlyInAnyOrderElementsOf(before);
	}

	@Test
	void deleteWhenAccountBeganWithOnboardingThenRemovesPassword() {
		List<StoreKey> before = rows("password");
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.email));
		register();
		this.ada.post("/welcome", "email", this.email);

		accounts().delete("id-" + this.email);

		assertThat(rows("password")).containsExactlyInAnyOrderElementsOf(before);
	}

	@Test
	void deleteWhenAnotherSubjectIsSignedInWithPasswordThenKeepsIt() {
		register();
		this.shop.handler = (signIn) -> SignInResult.session(User.of("next-owner@example.com"));
		signIn();

		accounts().delete("id-" + this.email);

		assertThat(this.app.bean(PasswordStore.class).find(this.email)).isPresent();
	}

	@Test
	void deleteWhenIndexEntryHasNoAddressThenNextSignInRepairsIt() {
		register();
		AuthStore store = this.app.bean(AuthStore.class);
		StoreKey key = store.list("subject-password", Bytes.digest("id-" + this.email)).get(0).key();
		assertThat(store.replace(key, this.email, "", AuthStore.NEVER)).isTrue();
		signIn();

		accounts().delete("id-" + this.email);

		assertThat(this.app.bean(PasswordStore.class).find(this.email)).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void deleteWhenEmailWasConfirmedThenAsksForCodeAgain(boolean onboarding) {
		MockOAuth2Server google = site("google");
		google.idToken.putAll(Map.of("sub", "account-" + this.count, "email", this.email));
		if (onboarding) {
			this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.email));
		}
		google.signIn(this.ada).follow().submit("code", this.shop.recordingMessageSender.last().secret());
		if (onboarding) {
			this.ada.post("/welcome", "email", this.email);
		}
		int confirmations = rows("confirmed-email").size();

		accounts().delete("id-" + this.email);

		assertThat(rows("confirmed-email")).hasSize(confirmations - 2);
		assertThat(google.signIn(this.app.visitor()).location()).contains("/confirm-email");
	}

	private Accounts accounts() {
		return this.app.bean(Accounts.class);
	}

	private void register() {
		this.ada
			.post("/auth/password/register", "action", "register", "email", this.email, "password", PASSWORD, "repeat",
					PASSWORD)
			.submit("code", this.shop.recordingMessageSender.last().secret());
	}

	private Answer signIn() {
		return this.app.visitor().post("/auth/password/authorize", "email", this.email, "password", PASSWORD);
	}

	/** The dummy hashes are left out, since they belong to no account. */
	private List<StoreKey> rows(String kind) {
		List<StoreKey> keys = new ArrayList<>();
		this.app.bean(AuthStore.class).forEach((entry) -> keys.add(entry.key()));
		return keys.stream().filter((key) -> key.kind().contains(kind) && !key.kind().equals("password-kind")).toList();
	}

	@RestController
	static class Welcome {

		private final SessionContext session;

		Welcome(SessionContext session) {
			this.session = session;
		}

		@PostMapping("/welcome")
		void finish(@RequestParam String email) {
			this.session.replace(User.of(email));
		}

	}

}
