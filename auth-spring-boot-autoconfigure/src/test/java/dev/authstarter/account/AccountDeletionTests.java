package dev.authstarter.account;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Bytes;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

/** What a deletion takes and leaves, when it fails, and when a sign-in races with it. */
class AccountDeletionTests extends ShopTests {

	private static final String PASSWORD = "correct horse";

	private final InterceptingStore store = new InterceptingStore();

	private String subject;

	private String email;

	@Override
	@SuppressWarnings("deprecation")
	protected TestApp.Builder configure() {
		return this.store.into(Shop.app())
			.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())
			.bean(Provider.class, new InstantProvider())
			.properties("auth.keys.algorithm=ES256", "auth.providers.password=", "auth.providers.code=",
					"auth.second-factor.mode=optional", "auth.limits.requests-per-ip=10000");
	}

	@BeforeEach
	void newUser() {
		this.subject = UUID.randomUUID().toString();
		this.email = UUID.randomUUID() + "@example.com";
		passwords().add(this.email, PASSWORD);
		chooseSubject(this.subject);
	}

	@Test
	void passwordThatWasNeverUsedGoesWithAnAddressThatSignedInAnotherWay() {
		signedIn(this.email);
		accounts().delete(this.subject);
		assertThat(entriesNamingTheUser()).isEmpty();
	}

	@Test
	void importedPasswordGoesOnlyIfItsAddressIsGiven() {
		accounts().delete(this.subject);
		assertThat(passwords().find(this.email)).isPresent();

		accounts().delete(this.subject, " " + this.email.toUpperCase(Locale.ROOT));
		assertThat(passwords().find(this.email)).isEmpty();
	}

	@Test
	void malformedAddressIsNamedAndNothingIsDeleted() {
		Visitor browser = byPassword().visitor();
		assertThatIllegalArgumentException().isThrownBy(() -> accounts().delete(this.subject, "ada at example"))
			.withMessageContaining("ada at example");
		assertThat(isSignedIn(browser)).isTrue();
	}

	@Test
	void addressOfASessionFromBeforeTheIndexIsFoundEvenByARetry() {
		signedIn(this.email);
		dropIndex();

		this.store.failWhile("take password", () -> assertThatExceptionOfType(StoreUnavailableException.class)
			.isThrownBy(() -> accounts().delete(this.subject)));
		accounts().delete(this.subject);

		assertThat(entriesNamingTheUser()).isEmpty();
	}

	@Test
	void passwordStaysUntilTheLastSubjectThatSignsInWithItIsDeleted() {
		chooseSubject("other-" + this.subject);
		byPassword().visitor().post("/auth/logout");
		advance(Duration.ofHours(1));
		chooseSubject(this.subject);
		byPassword();

		accounts().delete(this.subject, this.email);
		assertThat(passwords().find(this.email)).isPresent();

		accounts().delete("other-" + this.subject);
		assertThat(entriesNamingTheUser()).isEmpty();
	}

	@Test
	void passwordGoesAlthoughAnotherSubjectSignsInByLink() {
		byPassword();
		chooseSubject("other");
		Visitor other = signedIn(this.email);

		accounts().delete(this.subject);

		assertThat(passwords().find(this.email)).isEmpty();
		assertThat(isSignedIn(other)).isTrue();
	}

	@Test
	void unusedLinksAndCodesEnd() {
		byPassword();
		this.ada.post("/auth/link/authorize", "email", this.email);
		String link = secret();
		Answer asked = this.app.visitor().post("/auth/code/authorize", "email", this.email);

		accounts().delete(this.subject);

		assertThat(this.ada.get(link).error()).isEqualTo("invalid_link");
		assertThat(asked.submit("code", secret()).error()).isEqualTo("invalid_code");
	}

	@Test
	void failureOfAnyKindOfCallNeverLeavesThePasswordWithoutItsMfaAndCanBeRepeated() {
		withMfa();
		this.store.calls.clear();
		accounts().delete(this.subject);
		List<String> calls = this.store.calls.stream().filter((call) -> !call.endsWith(" keys")).distinct().toList();
		assertThat(calls).hasSizeGreaterThan(20);

		for (String call : calls) {
			newUser();
			withMfa();
			this.store.failWhile(call, () -> catchThrowable(() -> accounts().delete(this.subject)));
			if (passwords().find(this.email).isPresent()) {
				assertThat(byPassword().location()).as(call).contains(AccountScript.FACTOR);
			}
			accounts().delete(this.subject);
			assertThat(entriesNamingTheUser()).as(call).isEmpty();
		}
	}

	@Test
	void deletionAtAnyPointOfAPasswordSignInLeavesNothing() {
		byPassword();
		this.store.calls.clear();
		byPassword();
		for (String call : this.store.calls.stream().filter((each) -> !each.endsWith(" keys")).distinct().toList()) {
			newUser();
			byPassword();
			this.store.before(call, () -> accounts().delete(this.subject));

			Visitor browser = byPassword().visitor();

			assertThat(isSignedIn(browser)).as(call).isFalse();
			assertThat(entriesNamingTheUser()).as(call).isEmpty();
		}
	}

	@Test
	void signInWhoseHandlerFoundTheAccountBeforeItsDeletionIsRefused() {
		signedIn(this.email);
		SignInHandler table = this.shop.handler;
		this.shop.handler = (signIn) -> {
			SignInResult found = table.handle(signIn);
			accounts().delete(this.subject);
			return found;
		};

		assertThat(this.shop.signIn(this.ada, this.email).error()).isEqualTo("flow_expired");
		assertThat(entriesNamingTheUser()).isEmpty();

		this.shop.handler = table;
		assertThat(isSignedIn(signedIn(this.email))).as("a new sign-in in the same instant").isTrue();
	}

	@Test
	void signInThatBecomesPendingAfterTheDeletionCannotEnrollAFactor() {
		SignInHandler table = this.shop.handler;
		this.shop.handler = (signIn) -> {
			accounts().delete(this.subject);
			return ((SignInResult.NewSession) table.handle(signIn)).requireSecondFactor();
		};
		assertThat(this.shop.signIn(this.ada, this.email).follow().error()).isEqualTo("flow_expired");
	}

	@Test
	void signInThatCompletesDuringTheDeletionLeavesNothing() {
		signedIn(this.email);
		List<Visitor> late = new ArrayList<>();
		this.store.before("increment account-deleted", () -> late.add(signedIn(this.email)));

		accounts().delete(this.subject);

		assertThat(late).hasSize(1).noneMatch(AccountDeletionTests::isSignedIn);
		assertThat(entriesNamingTheUser()).isEmpty();
	}

	@Test
	void passwordOfAnotherSubjectFromBeforeTheIndexStays() {
		chooseSubject("other");
		byPassword().visitor().post("/auth/logout");
		dropIndex();
		chooseSubject(this.subject);
		signedIn(this.email);

		accounts().delete(this.subject);

		assertThat(passwords().find(this.email)).isPresent();
	}

	@Test
	void refusedSignInAddsNoAddressToTheAccount() {
		signedIn("own-" + this.email);
		this.store.before("putIfAbsent session", () -> accounts().block(this.subject, "Spam"));
		assertThat(this.shop.signIn(this.ada, this.email).error()).isEqualTo("account_blocked");

		accounts().delete(this.subject);

		assertThat(passwords().find(this.email)).isPresent();
	}

	@Test
	void exportListsTheIdentities() {
		byPassword();
		signedIn(this.email);
		assertThat(accounts().export(this.subject)).containsEntry("identities",
				List.of(Map.of("provider", "link", "subject", this.email, "email", this.email),
						Map.of("provider", "password", "subject", this.email, "email", this.email)));
	}

	private void dropIndex() {
		entries().stream()
			.map(StoreEntry::key)
			.filter((key) -> key.kind().matches("account-(identity|lookup)"))
			.forEach(this.app.bean(AuthStore.class)::take);
	}

	private void withMfa() {
		new AccountScript(byPassword().visitor(), this.app.clock()).addApp();
	}

	private void chooseSubject(String chosen) {
		this.shop.handler = (signIn) -> SignInResult
			.session(new User(chosen, signIn.identity().email().orElseThrow(), List.of()));
	}

	private Answer byPassword() {
		return this.app.visitor().post("/auth/password/authorize", "email", this.email, "password", PASSWORD);
	}

	private static boolean isSignedIn(Visitor visitor) {
		return visitor.fetch("/api/me").status() == 200;
	}

	private List<StoreKey> entriesNamingTheUser() {
		return entries().stream()
			.filter((entry) -> Stream.of(this.subject, this.email)
				.anyMatch(
						(name) -> entry.value().contains(name) || entry.key().toString().contains(Bytes.digest(name))))
			.map(StoreEntry::key)
			.toList();
	}

	private List<StoreEntry> entries() {
		List<StoreEntry> entries = new ArrayList<>();
		this.app.bean(AuthStore.class).forEach(entries::add);
		return entries;
	}

	private String secret() {
		return this.shop.recordingMessageSender.last().secret();
	}

	private Accounts accounts() {
		return this.app.bean(Accounts.class);
	}

	private PasswordStore passwords() {
		return this.app.bean(PasswordStore.class);
	}

}
