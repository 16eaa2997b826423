package dev.authstarter.console;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Who may use the console, and on whom. */
class ConsoleAccessTests extends AbstractConsoleTests {

	List<String> actions() {
		return ACTIONS;
	}

	private List<Answer> everyRequest(Visitor visitor, String bearer) {
		String query = "?subject=" + this.customerId;
		return Stream
			.of(visitor.request("GET", CONSOLE + "?q=Customer"), visitor.request("GET", CONSOLE + "/activity"),
					visitor.request("GET", ACCOUNT + query),
					visitor.request("POST", ACCOUNT)
						.form("action", "block", "subject", this.customerId, "reason", "Spam"))
			.map((call) -> ((bearer != null) ? call.bearer(bearer) : call).header("Accept", "application/json").send())
			.toList();
	}

	private void assertRefused(Visitor visitor, String bearer, int status, String error) {
		assertThat(everyRequest(visitor, bearer)).allSatisfy((answer) -> {
			assertThat(List.of(answer.status(), answer.error())).as("%s", answer).containsExactly(status, error);
			assertThat(answer.body()).doesNotContain(this.desk.users.get(this.customerId).name());
		});
		assertUntouched(this.customerId, this.customer);
	}

	@Test
	void anonymousUserIsSentToSignIn() {
		assertRefused(this.app.visitor(), null, 401, "no_session");
		assertThat(this.app.visitor().get(CONSOLE).location()).contains("/auth?redirect_to=");
	}

	@Test
	void userWithoutTheAuthorityIsRefused() {
		assertRefused(this.customer, null, 403, "forbidden");
	}

	@Test
	void withdrawnAuthorityCountsAtOnce() {
		this.desk.users.put(this.staffId, new HelpDesk.Member(this.staffId, "Sam", List.of()));
		assertRefused(this.staff, null, 403, "forbidden");
	}

	@Test
	void staffWithoutAFactorCannotEnrollOneHere() {
		Visitor newcomer = signIn(this.desk.add("New", HelpDesk.SUPPORT)).visitor();
		assertRefused(newcomer, null, 403, "factor_required");
		assertThat(newcomer.get(CONSOLE).html().select("#setup").attr("href")).endsWith(AccountScript.PAGE);
	}

	@Test
	void signInCountsForExactlyThirtyMinutes() {
		this.app.clock().advance(Duration.ofMinutes(30).minusSeconds(1));
		assertThat(this.staff.fetch(CONSOLE).status()).isEqualTo(200);
		this.app.clock().advance(Duration.ofSeconds(2));
		assertRefused(this.staff, null, 401, "insufficient_user_authentication");
	}

	@Test
	void formThatWasLeftOpenIsShownAgainAfterReauthenticationAndNotSubmitted() {
		Answer form = this.staff.get(ACCOUNT + "?action=block&subject=" + this.customerId);
		this.app.clock().advance(Duration.ofMinutes(31));

		Answer prompt = form.submit("reason", "Spam").follow();
		String provider = prompt.html().expectFirst("[data-provider=instant]").attr("href");
		Answer again = this.staff.open(provider + "&id=" + this.staffId)
			.submit("code", this.staffPhone.code())
			.follow();

		assertThat(again.html().select("form [name=action]").val()).isEqualTo("block");
		assertUntouched(this.customerId, this.customer);
	}

	@Test
	void bearerTokensAndApiKeysAreRefused() {
		assertRefused(this.app.visitor(), this.staff.cookies().get("auth-token"), 403, "forbidden");
		Visitor withKey = this.app.visitor();
		withKey.cookies().put("auth-token", this.app.bean(Sessions.class).create(this.desk.users.get(this.staffId)));
		assertRefused(withKey, null, 403, "forbidden");
	}

	@Test
	void impersonationCannotUseTheConsole() {
		act("impersonate", this.desk.add("Other", "ROLE_CUSTOMER"));
		assertThat(everyRequest(this.staff, null)).map(Answer::status).containsOnly(403);
		assertUntouched(this.customerId, this.customer);
	}

	@Test
	void neitherAnotherSiteNorAGetActs() {
		String[] form = { "action", "delete", "subject", this.customerId, "reason", "Spam" };
		assertThat(this.staff.request("POST", ACCOUNT).from("https://evil.example").form(form).send().status())
			.isEqualTo(403);
		assertThat(this.staff.get(ACCOUNT + "?action=delete&reason=Spam&subject=" + this.customerId)
			.html()
			.select("form #reason")).hasSize(1);
		assertUntouched(this.customerId, this.customer);
	}

	@ParameterizedTest
	@MethodSource("actions")
	void noActionTargetsStaffOrSomebodyAtTheirAddress(String action) {
		String colleague = this.desk.add("Colleague", HelpDesk.SUPPORT);
		Visitor browser = signIn(colleague).visitor();
		String sameMailbox = this.desk.add("Private");
		this.app.visitor().get("/auth/instant/authorize?id=" + sameMailbox + "&mailbox=" + colleague);

		for (String target : List.of(this.staffId, colleague, sameMailbox,
				this.desk.add("Never signed in", HelpDesk.SUPPORT))) {
			assertThat(act(action, target).error()).isEqualTo("forbidden");
			assertThat(view(target).required("actions")).isEmpty();
			assertUntouched(target, browser);
		}
	}

	@Test
	void withoutRecordsSignedOutStaffAreStillKnownAndNobodyIsImpersonated() {
		String colleague = this.desk.add("Colleague", HelpDesk.SUPPORT);
		signIn(colleague).visitor().post("/auth/logout");
		this.desk.hasRecords = false;

		assertThat(act("reset-factors", colleague).error()).isEqualTo("forbidden");
		assertThat(act("impersonate", this.customerId).json().required("detail").asString()).contains("AccountSearch");
		assertThat(act("sign-out", this.customerId).status()).isEqualTo(200);
	}

	@Test
	void impersonationGivesNoAuthorityThatIsNotListed() {
		Answer refused = act("impersonate", this.desk.add("Owner", "ROLE_CUSTOMER", "ROLE_BILLING"));
		assertThat(refused.json().required("detail").asString()).contains("ROLE_BILLING")
			.doesNotContain("ROLE_CUSTOMER");
		assertThat(this.staff.fetch("/").body()).isEqualTo(this.staffId);
	}

	@ParameterizedTest
	@CsvSource({ "auth.audit.enabled, auditing is off", "auth.second-factor.mode, needs a sign-in with MFA",
			"auth.console.authority=, auth.console.authority is empty" })
	void startUpNamesWhatIsMissing(String setting, String message) {
		assertThat(HelpDesk.app().properties(setting).failure()).contains(message);
	}

	@Test
	void withoutAnAuthorityThereIsNoConsole() {
		try (TestApp off = HelpDesk.app().properties("auth.console.authority").start()) {
			Visitor browser = off.visitor()
				.get("/auth/instant/authorize?id=" + off.bean(HelpDesk.class).add("Sam", HelpDesk.SUPPORT))
				.visitor();
			assertThat(browser.fetch(CONSOLE).status()).isEqualTo(404);
		}
	}

}
