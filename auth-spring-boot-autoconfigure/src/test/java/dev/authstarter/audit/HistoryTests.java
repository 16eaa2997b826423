package dev.authstarter.audit;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

import dev.authstarter.account.Accounts;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEventHistory;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.message.SecurityNotice;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Each subject's history, and the new-device notice. */
class HistoryTests extends AuditedShopTests {

	@Test
	void historyIsNewestFirstOnThePageAndInItsJson() {
		signIn(this.ada, PASSWORD);
		advance(Duration.ofSeconds(1));
		signIn(this.app.visitor(), "wrong horse");

		assertThat(types()).containsExactly("sign_in_failed", "signed_in");
		assertThat(this.ada.get(AccountScript.PAGE).html().select("#history li").eachText()).hasSize(2)
			.allMatch((line) -> line.contains("iPhone") && line.contains("127.0.0.1"));
	}

	@Test
	void failedGuessesAreBoundedAndPushOutNothingElse() {
		signIn(this.ada, PASSWORD);
		IntStream.range(0, 60).forEach((n) -> signIn(this.app.visitor(), "wrong horse"));

		assertThat(types()).hasSize(21).endsWith("signed_in");
	}

	@Test
	void guessesAtAnAddressWithoutAnAccountStoreNoHistory() {
		this.store.calls.clear();
		signIn(this.ada, "nobody-" + this.email, "wrong horse");
		assertThat(history()).isEmpty();
		assertThat(this.store.calls).doesNotContain("putIfAbsent audit");
	}

	@Test
	void entryEndsAtExactlyTheRetention() {
		signIn(this.ada, PASSWORD);
		advance(Duration.ofDays(90).minusMillis(1));
		assertThat(history()).hasSize(1);
		advance(Duration.ofMillis(1));
		assertThat(history()).isEmpty();
	}

	@Test
	void ownerSeesThatTheyWereBlockedButNotWhy() {
		this.app.bean(Accounts.class).block(this.subject, "Suspected fraud");
		this.app.bean(Accounts.class).unblock(this.subject);
		signIn(this.ada, PASSWORD);

		assertThat(types()).containsExactly("signed_in", "account_unblocked", "account_blocked");
		assertThat(account().read().toString() + this.app.bean(Accounts.class).export(this.subject))
			.doesNotContain("fraud");
		assertThat(history()).map(AuthEvent::reason).contains(Optional.of("Suspected fraud"));
	}

	@Test
	void signInStandsIfItsEventCannotBeStored() {
		this.store.failWhile("putIfAbsent audit", () -> signIn(this.ada, PASSWORD));
		assertThat(types()).isEmpty();
		assertThat(only("signed_in").subject()).contains(this.subject);
	}

	@Test
	void newAccountWithTheSameSubjectStartsANewHistory() {
		signIn(this.ada, PASSWORD);
		this.app.bean(Accounts.class).delete(this.subject);
		assertThat(history()).isEmpty();

		this.shop.signIn(this.ada, this.email);
		assertThat(types()).containsExactly("signed_in");
	}

	@Test
	void onlyASignInFromAnUnknownBrowserAfterTheFirstIsAnnounced() {
		signIn(this.ada, PASSWORD);
		this.ada.post("/auth/logout");
		this.shop.signIn(this.ada, this.email);
		signIn(this.app.visitor(), "wrong horse");
		assertThat(this.notices).isEmpty();

		Visitor phone = signIn(this.app.visitor(), PASSWORD).visitor();
		signIn(phone, PASSWORD);

		assertThat(this.notices).singleElement().satisfies((notice) -> {
			assertThat(List.of(notice.to(), notice.kind())).containsExactly(this.email, "new-device");
			assertThat(notice.text()).contains("iPhone", "127.0.0.1");
		});
	}

	@Test
	void cookieOfAnotherAccountsBrowserHidesNoSignIn() {
		signIn(this.ada, PASSWORD);
		signIn(signedIn("mallory-" + this.email), PASSWORD);
		assertThat(this.notices).map(SecurityNotice::to).containsExactly(this.email);
	}

	@Test
	void browserWithoutCookiesIsAnnouncedThreeTimesAndDoesNotSuppressAnother() {
		IntStream.range(0, 15).forEach((n) -> signIn(this.app.visitor(), PASSWORD));
		assertThat(this.notices).hasSize(3);

		signedIn(this.email);
		assertThat(this.notices).hasSize(4);
	}

	@Test
	void accountKeepsTheSignInAndTheBrowserOfItsOnboarding() {
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.email));
		signIn(this.ada, PASSWORD).visitor().post("/welcome");
		assertThat(types()).contains("signed_in");
		this.ada.post("/auth/logout");

		this.shop.handler = Shop.AS_USER;
		signedIn(this.email);

		assertThat(this.notices).hasSize(1);
	}

	private List<String> types() {
		return account().read()
			.required("history")
			.valueStream()
			.map((event) -> event.required("type").asString())
			.toList();
	}

	private List<AuthEvent> history() {
		return this.app.bean(AuthEventHistory.class).find(List.of(this.subject));
	}

}
