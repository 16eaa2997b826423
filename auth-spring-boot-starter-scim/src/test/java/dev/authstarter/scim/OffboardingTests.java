package dev.authstarter.scim;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.account.Accounts;
import dev.authstarter.factor.Factors;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.ScimClient;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * With the built-in session type, where each provider has a subject and an address has
 * the factors.
 */
class OffboardingTests extends AbstractScimTests {

	@Override
	TestApp.Builder configure(TestApp.Builder application) {
		return application.properties("auth.providers.password.type=password", "auth.providers.passkey.type=passkey",
				"auth.second-factor.mode=optional");
	}

	@Test
	void everyMethodEndsAndIsRefusedUntilReactivation() {
		Visitor byCompany = signIn("u1", this.ada).visitor();
		Visitor byLink = signInByLink(this.ada).visitor();
		Visitor byPassword = register(this.ada).visitor();
		SoftPasskey passkey = new AccountScript(byLink, this.app.clock()).addPasskey();
		Visitor bob = signIn("u2", at("bob")).visitor();
		String user = this.scim.hire(this.ada.toUpperCase(Locale.ROOT));
		this.scim.setActive(user, false);
		assertThat(List.of(byCompany, byLink, byPassword)).extracting(AbstractScimTests::subjectOf)
			.containsOnly("nobody");
		assertThat(List.of(signIn("u1", this.ada), signIn("u1", "ada@elsewhere.example"), signIn("u9", this.ada),
				signInByLink(this.ada), signInByPassword(this.ada),
				AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey)))
			.extracting(Answer::error)
			.containsOnly("account_blocked");
		assertThat(subjectOf(bob)).isEqualTo(org("u2"));
		this.scim.setActive(user, true);
		assertThat(subjectOf(byCompany)).isEqualTo("nobody");
		assertThat(subjectOf(signIn("u1", this.ada))).isEqualTo(org("u1"));
		assertThat(subjectOf(signInByPassword(this.ada))).isEqualTo("password:" + this.ada);
		assertThat(this.heard).endsWith("userReactivated ADA");
	}

	@Test
	void userWhoIsCreatedInactiveLosesAccess() {
		Visitor ada = signInByLink(this.ada).visitor();
		this.scim.create("/Users", "{'userName':'ada','active':false,'emails':[{'value':'%s'}]}".formatted(this.ada));
		assertThat(subjectOf(ada)).isEqualTo("nobody");
	}

	@Test
	void exemptSecondaryAndOutsideAddressesAndExternalIdsMatchNobody() {
		String other = this.id + "b";
		connect(other);
		List<Visitor> browsers = List.of(signInByLink(at("root")).visitor(), signIn("u1", this.ada).visitor(),
				signInByLink(this.id + "@gmail.com").visitor(),
				this.company.signIn(this.app.visitor(), other, "u1", "eve@" + other + ".example").visitor());
		for (String primary : List.of(at("root"), this.id + "@gmail.com", "eve@" + other + ".example")) {
			this.scim.setActive(this.scim.create("/Users",
					"{'userName':'%s','externalId':'u1','emails':[{'value':'%s'},{'value':'%s','primary':true}]}"
						.formatted(primary, this.ada, primary)),
					false);
		}
		assertThat(browsers).extracting(AbstractScimTests::subjectOf).doesNotContain("nobody");
		assertThat(subjectOf(signInByLink(at("root")))).isEqualTo("link:" + at("root"));
		assertThat(this.directory.listUsers(this.id, 0, 9)).hasSize(3).allMatch((user) -> user.email().isEmpty());
	}

	@Test
	void disabledConnectionStillDeactivates() {
		String user = this.scim.hire(this.ada);
		Visitor byLink = signInByLink(this.ada).visitor();
		this.connections.disable(this.id);
		this.scim.setActive(user, false);
		assertThat(subjectOf(byLink)).isEqualTo("nobody");
	}

	/** Google Workspace names a user only by their address. */
	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void subjectAndMatchHoldThroughARename(boolean signsInBeforeScimReportsIt) {
		String user = this.scim.hire(this.ada);
		Visitor before = signIn(this.ada, this.ada).visitor();
		Visitor byLink = signInByLink(this.ada).visitor();
		Visitor early = signsInBeforeScimReportsIt ? signIn(at("countess"), at("countess")).visitor() : before;
		this.scim.rename(user, at("countess"));
		Answer after = signIn(at("countess"), at("countess"));
		assertThat(subjectOf(after)).isEqualTo(subjectOf(before)).isEqualTo(org(this.ada));
		this.scim.setActive(user, false);
		assertThat(List.of(before, byLink, early, after.visitor())).extracting(AbstractScimTests::subjectOf)
			.containsOnly("nobody");
	}

	@Test
	void firstSignInUnderANewNameKeepsItsSubjectWhenScimCatchesUp() {
		String user = this.scim.hire(this.ada);
		String subject = subjectOf(signIn(at("countess"), at("countess")));
		this.scim.rename(user, at("countess"));
		assertThat(subjectOf(signIn(at("countess"), at("countess")))).isEqualTo(subject);
	}

	@ParameterizedTest
	@ValueSource(strings = { "deleted", "soft-deleted", "reactivated as another person", "renamed" })
	void newHireWithALeaversAddressInheritsNothing(String leaving) {
		String leaver = this.scim.create("/Users", "{'userName':'%s','externalId':'first'}".formatted(this.ada));
		String group = this.scim.create("/Groups",
				"{'displayName':'Board','members':[{'value':'%s'}]}".formatted(ScimClient.idOf(leaver)));
		String subject = subjectOf(signIn(this.ada, this.ada));
		AccountScript account = new AccountScript(register(this.ada).visitor(), this.app.clock());
		SoftPasskey passkey = account.addPasskey();
		account.addApp();
		switch (leaving) {
			case "deleted" -> ScimClient.expect(204, this.scim.delete(leaver));
			case "renamed" -> this.scim.rename(leaver, at("countess"));
			default -> this.scim.setActive(leaver, false);
		}
		if (leaving.equals("soft-deleted")) {
			this.scim.rename(leaver, "5c1d" + this.ada);
		}
		if (leaving.startsWith("reactivated")) {
			ScimClient.expect(200, this.scim.send("PUT", leaver,
					"{'userName':'%s','externalId':'second','active':true}".formatted(this.ada)));
			assertThat(this.heard).endsWith("memberRemoved Board ada", "userDeleted ada", "userCreated ada");
			assertThat(membersOf(group)).isEmpty();
		}
		else {
			this.scim.hire(this.ada);
		}
		Answer newHire = signIn(this.ada, this.ada);
		assertThat(subjectOf(newHire)).startsWith(subject + "~");
		assertThat(this.app.bean(Factors.class).list(subjectOf(newHire))).isEmpty();
		assertThat(this.app.bean(Accounts.class).export(subjectOf(newHire))).doesNotContainKeys("otherSubjects",
				"passwords");
		assertThat(subjectOf(account.visitor())).isEqualTo("nobody");
		assertThat(signInByPassword(this.ada).error()).isEqualTo("invalid_password");
		assertThat(register(this.ada).error()).as("the leaver's own subject").isEqualTo("sso_required");
		assertThat(AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey).status())
			.isGreaterThanOrEqualTo(400);
		this.app.bean(Accounts.class).delete("password:" + this.ada);
		assertThat(subjectOf(newHire)).as("after the leaver's account is deleted").startsWith(subject + "~");
	}

	@Test
	void renamedUserKeepsTheirMfaWhenTheirOldAddressPassesOn() {
		String user = this.scim.hire(this.ada);
		AccountScript.Phone phone = new AccountScript(signIn("u1", this.ada).visitor(), this.app.clock()).addApp();
		this.scim.rename(user, at("countess"));
		assertThat(subjectOf(signIn("u2", this.ada))).as("before SCIM reports the new hire").isEqualTo(org("u2"));
		assertThat(subjectOf(signIn("u1", at("countess")).follow().submit("code", phone.code()))).isEqualTo(org("u1"));
	}

	@Test
	void leaverWhoseCompanyAccountStillWorksIsNotTheNewHire() {
		String leaver = this.scim.hire(this.ada);
		signIn("u1", this.ada);
		this.scim.setActive(leaver, false);
		this.scim.rename(leaver, "x" + this.ada);
		this.scim.hire(this.ada);
		assertThat(signIn("u1", this.ada).error()).isEqualTo("account_blocked");
		assertThat(subjectOf(signIn("u2", this.ada))).isEqualTo(org("u2"));
		assertError(
				this.scim.patch(leaver,
						"{'op':'replace','value':{'active':true,'emails':[{'value':'%s'}]}}".formatted(this.ada)),
				409, "uniqueness");
	}

	@Test
	void personWhoIsDeletedAndProvisionedAgainCanSignIn() {
		String user = this.scim.hire(this.ada);
		signIn("u1", this.ada);
		this.scim.delete(user);
		this.scim.hire(this.ada);
		assertThat(subjectOf(signIn("u1", this.ada))).startsWith(org("u1~"));
	}

	@Test
	void deactivationOutlivesTheAccountAndNamesNobody() {
		String user = this.scim.hire(this.ada);
		signIn(this.ada, this.ada);
		signInByLink(this.ada);
		this.listener = (call) -> {
			if (call.startsWith("userDeleted")) {
				this.directory.findUser(this.id, ScimClient.idOf(user))
					.orElseThrow()
					.subjects()
					.forEach(this.app.bean(Accounts.class)::delete);
			}
		};
		ScimClient.expect(204, this.scim.delete(user));
		this.app.bean(AuthStore.class)
			.forEach((entry) -> assertThat(entry.value()).as(entry.key().kind()).doesNotContain(this.ada));
		assertThat(signInByLink(this.ada).error()).isEqualTo("account_blocked");
	}

	@Test
	void deactivationEndsAccessWhateverTheListenerDoesAndAnUnrelatedChangeDoesNotUndoIt() {
		String user = this.scim.hire(this.ada);
		Visitor ada = signIn("u1", this.ada).visitor();
		this.listener = (call) -> {
			throw new IllegalStateException("secret detail");
		};
		Answer failed = this.scim.patch(user, "{'op':'replace','value':{'active':false}}");
		assertError(failed, 500, "");
		assertThat(failed.body()).doesNotContain("secret detail");
		assertThat(subjectOf(ada)).isEqualTo("nobody");
		assertThat(this.scim.get(user).json().path("active").booleanValue()).as("so that the client retries").isTrue();
		this.listener = (call) -> {
		};
		ScimClient.expect(200, this.scim.patch(user, "{'op':'replace','value':{'title':'Countess'}}"));
		ScimClient.expect(200, this.scim.send("PUT", user, "{'userName':'%s'}".formatted(this.ada)));
		assertThat(signIn("u1", this.ada).error()).isEqualTo("account_blocked");
		this.scim.setActive(user, false);
		assertThat(this.heard).endsWith("userDeactivated ada");
		ScimClient.expect(200, this.scim.patch(user, "{'op':'remove','path':'active'}"));
		assertThat(signIn("u1", this.ada).error()).isEqualTo("account_blocked");
	}

	@Test
	void signInThatWaitsAtMfaEnds() {
		String user = this.scim.hire(this.ada);
		AccountScript.Phone phone = new AccountScript(signIn("u1", this.ada).visitor(), this.app.clock()).addApp();
		List<Answer> waiting = List.of(signIn("u1", this.ada).follow(), signInByLink(this.ada).follow());
		this.scim.setActive(user, false);
		assertThat(waiting).allSatisfy(
				(page) -> assertThat(subjectOf(page.submit("code", phone.code()).visitor())).isEqualTo("nobody"));
	}

	/** The deactivation runs just before each store call of a first sign-in in turn. */
	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void signInThatRacesWithADeactivationKeepsNoSession(boolean byLink) {
		for (int position = 1;; position++) {
			String email = at("user" + position);
			String user = this.scim.hire(email);
			AtomicInteger remaining = new AtomicInteger(position);
			AtomicBoolean locked = new AtomicBoolean();
			this.beforeStoreCall = (call) -> {
				// A SCIM request would wait for the sign-in's lock.
				if (!locked.get() && remaining.decrementAndGet() == 0) {
					this.scim.setActive(user, false);
				}
				locked.set(call.equals("putIfAbsent org-lock")
						|| (locked.get() && !call.equals("putIfAbsent org-sign-in-logout")));
				locked.set(locked.get() && remaining.get() > 0);
			};
			Visitor visitor = (byLink ? signInByLink(email) : signIn("u" + position, email)).visitor();
			this.beforeStoreCall = (call) -> {
			};
			if (remaining.get() > 0) {
				assertThat(position).isGreaterThan(15);
				return;
			}
			assertThat(subjectOf(visitor)).as("before call %d", position).isEqualTo("nobody");
		}
	}

	/** Each store call of a deactivation fails in turn. */
	@Test
	void deactivationThatFailsIsReportedAndItsRetryCompletesIt() {
		for (int position = 1;; position++) {
			String email = at("user" + position);
			String user = this.scim.hire(email);
			List<Visitor> browsers = List.of(signIn("u" + position, email).visitor(), signInByLink(email).visitor());
			AtomicInteger remaining = new AtomicInteger(position);
			this.beforeStoreCall = (call) -> {
				if (!call.equals("take org-lock") && remaining.decrementAndGet() == 0) {
					throw new StoreUnavailableException("The test's outage", null);
				}
			};
			Answer first = this.scim.patch(user, "{'op':'replace','value':{'active':false}}");
			boolean reached = remaining.getAndSet(-1) <= 0;
			if (first.status() != 200) {
				assertError(first, 503, "");
				// Entra ID reads the user first, and retries only if they are still
				// active.
				if (this.scim.get(user).json().path("active").booleanValue()) {
					this.scim.setActive(user, false);
				}
			}
			assertThat(browsers).as("call %d", position)
				.extracting(AbstractScimTests::subjectOf)
				.containsOnly("nobody");
			if (!reached) {
				assertThat(position).isGreaterThan(20);
				return;
			}
		}
	}

	private String org(String subject) {
		return "org-" + this.id + ":" + subject;
	}

	private Answer register(String email) {
		Answer verified = this.app.visitor()
			.post("/auth/password/register", "email", email, "password", PASSWORD, "repeat", PASSWORD)
			.follow()
			.submit("code", lastSecret());
		return (verified.location() != null && verified.location().contains("auth_page")) ? verified.follow()
				: verified;
	}

	private Answer signInByPassword(String email) {
		Answer answer = this.app.visitor().post("/auth/password/authorize", "email", email, "password", PASSWORD);
		return (answer.location() != null && answer.location().contains("auth_page")) ? answer.follow() : answer;
	}

}
