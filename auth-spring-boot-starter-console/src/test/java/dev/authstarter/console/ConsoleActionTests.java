package dev.authstarter.console;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

/** What staff see and do. */
class ConsoleActionTests extends AbstractConsoleTests {

	List<String> actions() {
		return ACTIONS;
	}

	private List<String> search(String text) {
		return this.staff.fetch(CONSOLE + "?q=" + Visitor.encode(text))
			.json()
			.required("results")
			.valueStream()
			.map((match) -> match.required("subject").asString())
			.toList();
	}

	@Test
	void searchFindsBySubjectAddressAndTheApplicationsNames() {
		for (String text : List.of(this.customerId, " " + this.customerId.toUpperCase(Locale.ROOT) + "@Example.com ",
				this.desk.users.get(this.customerId).name())) {
			assertThat(search(text)).as(text).containsExactly(this.customerId);
		}
		assertThat(search("nobody")).isEmpty();
		assertThat(this.staff.fetch(ACCOUNT + "?subject=nobody").status()).isEqualTo(404);
		assertThat(this.staff.fetch(CONSOLE + "?q=" + "x".repeat(513)).status()).isEqualTo(400);
	}

	@Test
	void longResultIsCutAndSaysSo() {
		IntStream.range(0, 26).forEach((n) -> this.desk.add("Smith " + n));
		Document page = this.staff.get(CONSOLE + "?q=Smith").html();
		assertThat(page.select("#results li")).hasSize(25);
		assertThat(page.text()).contains("first 25 matches");
	}

	@Test
	void accountShowsDevicesFactorsKeysAndHistoryButNoSecret() {
		AccountScript.Phone phone = new AccountScript(this.customer, this.app.clock()).addApp();
		String key = this.app.bean(Sessions.class).create(this.desk.users.get(this.customerId));

		Answer page = this.staff.get(ACCOUNT + "?subject=" + this.customerId);

		assertThat(Stream.of("#devices li", "#factors li", "#keys li").map((rows) -> page.html().select(rows).size()))
			.containsExactly(1, 2, 1);
		assertThat(page.html().select("#history li").eachAttr("data-type")).contains("signed_in", "factor_changed",
				"api_key_created");
		assertThat(page.body() + view(this.customerId)).doesNotContain(key, phone.recoveryCodes().get(0),
				this.customer.cookies().get("auth-token"));
		assertThat(page.header("Cache-Control")).contains("no-store");
	}

	@Test
	void usersTextStaysText() {
		String text = "<img src=x onerror=alert(1)> ${7*7} __${7*7}__ &subject=#/../";
		this.desk.users.put(text, new HelpDesk.Member(text, text, List.of()));
		Answer account = this.staff.get(CONSOLE + "?q=" + Visitor.encode(text)).click("#results a");
		Answer confirmation = account.click("#block");
		Answer blocked = confirmation.submit("reason", text).follow();

		for (Answer page : List.of(account, confirmation, blocked, this.staff.get(CONSOLE + "/activity"))) {
			assertThat(page.html().select("img[src=x]")).isEmpty();
			assertThat(page.html().text()).contains(text);
		}
		assertThat(this.app.bean(Accounts.class).findBlock(text).orElseThrow().reason()).contains(text);
	}

	@Test
	void viewIsRecordedOnceAndRefusedIfItCannotBe() {
		this.refusedKind = "audit";
		assertThat(this.staff.fetch(ACCOUNT + "?subject=" + this.customerId).status()).isEqualTo(503);
		this.refusedKind = null;

		view(this.customerId);
		view(this.customerId);
		assertThat(view(this.customerId).required("history")
			.valueStream()
			.filter((event) -> event.path("detail").asString("").equals("view"))).hasSize(1);
	}

	@ParameterizedTest
	@MethodSource("actions")
	void actionIsInTheActorsHistoryWithItsReason(String action) {
		Visitor before = this.staff.copy();
		assertThat(act(action, this.customerId).status()).isEqualTo(200);

		assertThat(before.fetch(CONSOLE + "/activity").json().required("history").valueStream())
			.filteredOn((event) -> event.required("type").asString().equals("console_action"))
			.map((event) -> event.required("detail").asString() + ": " + event.required("reason").asString())
			.containsExactly(action + ": Ticket 4711");
	}

	@ParameterizedTest
	@MethodSource("actions")
	void actionDoesNotHappenWithoutAReasonOrUnlessItsEventIsStored(String action) {
		for (String reason : List.of("", " \u200b\u00a0", "x".repeat(501))) {
			assertThat(AccountScript.call(this.staff, ACCOUNT, action, "subject", this.customerId, "reason", reason)
				.status()).isEqualTo(400);
		}
		this.refusedKind = "audit";
		Answer refused = act(action, this.customerId);

		assertThat(refused.status()).isEqualTo(503);
		assertThat(refused.body()).doesNotContain("Tea");
		assertUntouched(this.customerId, this.customer);
	}

	@Test
	void signOutKeepsApiKeysUnlessAsked() {
		String key = this.app.bean(Sessions.class).create(this.desk.users.get(this.customerId));
		act("sign-out", this.customerId);
		assertThat(isSignedIn(this.customer)).isFalse();
		assertThat(this.app.bean(Sessions.class).verify(key)).isPresent();

		act("sign-out", this.customerId, "revoke_keys", "true");
		assertThat(this.app.bean(Sessions.class).verify(key)).isEmpty();
	}

	@Test
	void unlockAndResetLetALockedOutUserIn() {
		AccountScript.Phone phone = new AccountScript(this.customer, this.app.clock()).addApp();
		Supplier<String> guess = () -> signIn(this.customerId).follow().submit("code", phone.app().code(-100)).error();
		assertThat(Stream.generate(guess).limit(21)).endsWith("too_many_requests");

		act("unlock", this.customerId);
		assertThat(guess.get()).isEqualTo("invalid_code");

		act("reset-factors", this.customerId);
		assertThat(isSignedIn(this.customer)).isFalse();
		assertThat(isSignedIn(signIn(this.customerId).visitor())).isTrue();
	}

	@Test
	void blockLastsForItsDurationOrUntilItIsLifted() {
		assertThat(act("block", this.customerId, "duration", "7").status()).isEqualTo(400);
		act("block", this.customerId, "duration", "5m");
		assertThat(signIn(this.customerId).error()).isEqualTo("account_blocked");
		assertThat(act("impersonate", this.customerId).error()).isEqualTo("forbidden");
		this.app.clock().advance(Duration.ofMinutes(5));
		assertThat(isSignedIn(signIn(this.customerId).visitor())).isTrue();

		act("block", this.customerId);
		act("unblock", this.customerId);
		assertThat(isSignedIn(signIn(this.customerId).visitor())).isTrue();
	}

	@Test
	void secondClickOnImpersonateGetsTheFirstOnesAnswer() {
		Answer form = this.staff.get(ACCOUNT + "?action=impersonate&subject=" + this.customerId);
		form.submit("reason", "Ticket 4711");
		assertThat(form.submit("reason", "Ticket 4711").follow().body()).isEqualTo(this.customerId);
	}

	@Test
	void exportIsADownloadWithTheApplicationsData() {
		Answer export = act("export", this.customerId);
		assertThat(export.header("Content-Disposition")).startsWith("attachment");
		assertThat(export.json().at("/orders/0").asString()).isEqualTo("Tea");
	}

	@Test
	void deletionSubmittedTwiceHappensOnceAndLeavesTheActorsEntryWithoutTheName() {
		Answer form = this.staff.get(ACCOUNT + "?action=delete&subject=" + this.customerId);
		for (int press = 0; press < 2; press++) {
			assertThat(form.submit("reason", "Asked by " + this.customerId + "@example.com")
				.follow()
				.html()
				.select("#done")
				.text()).isEqualTo("The account is deleted.");
		}

		assertThat(this.desk.deleted).containsExactly(this.customerId);
		Answer activity = this.staff.get(CONSOLE + "/activity");
		assertThat(activity.html().text()).contains("Account deleted", "a deleted account", "Asked by ***");
		assertThat(activity.body()).doesNotContain(this.customerId);
	}

}
