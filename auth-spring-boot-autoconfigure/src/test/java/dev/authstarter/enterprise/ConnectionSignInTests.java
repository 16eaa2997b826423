package dev.authstarter.enterprise;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import dev.authstarter.account.Accounts;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.Visitor;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class ConnectionSignInTests extends AbstractConnectionTests {

	@Test
	void chooserLeadsByEmailToTheCompanyAndBackToTheTarget() {
		connect();
		Answer chooser = this.app.visitor().open("/orders");
		assertThat(chooser.html().select("[data-provider]").last().text()).isEqualTo("Continue with SSO");
		assertThat(chooser.body()).doesNotContain(this.id);
		Answer redirect = chooser.click("[data-provider=org]")
			.submit("email", " Ada@" + this.id.toUpperCase(Locale.ROOT) + ".example");
		assertThat(Answer.query(redirect.location())).containsEntry("login_hint", this.ada);
		Answer page = this.company.answer(redirect, "u1", this.ada, "groups", List.of("staff", "r&d")).follow();
		assertThat(page.body()).isEqualTo("/orders of id-" + this.ada);
		SignIn signIn = this.shop.lastSignIn();
		assertThat(signIn.tenant()).hasValue(this.id);
		assertThat(signIn.identity().provider()).isEqualTo("org-" + this.id);
		assertThat(signIn.identity().subject()).isEqualTo("u1");
		assertThat(signIn.identity().claims()).containsEntry("groups", List.of("staff", "r&d"));
	}

	@Test
	void backToTheFormAndTheChooserAndForwardAgainStillSignsIn() {
		connect();
		Answer chooser = authorizeClient(this.app.visitor()).follow();
		Answer form = chooser.click("[data-provider=org]");
		Answer redirect = form.submit("email", this.ada);
		for (Answer page : List.of(form, chooser, form)) {
			assertThat(page.visitor().get(page.url()).status()).isEqualTo(200);
		}
		refreshTokenOf(this.company.answer(redirect, "u1", this.ada));
		assertThat(this.shop.lastSignIn().tenant()).hasValue(this.id);
	}

	@Test
	void directUrlSetsTheTenantAndGroupsAreAlwaysAList() {
		connect();
		signInAtCompany();
		assertThat(this.shop.lastSignIn().tenant()).hasValue(this.id);
		assertThat(this.shop.lastSignIn().identity().claims()).containsEntry("groups", List.of())
			.containsEntry("groups_overage", false);
		signInAtCompany("groups", "one");
		assertThat(this.shop.lastSignIn().identity().claims()).containsEntry("groups", List.of("one"));
		signInAtCompany("_claim_names", Map.of("groups", "src1"));
		assertThat(this.shop.lastSignIn().identity().claims()).containsEntry("groups", List.of())
			.containsEntry("groups_overage", true);
	}

	@Test
	void addressWithoutAConnectionStaysOnTheForm() {
		connect();
		for (String email : List.of("ada@elsewhere.example", "ada@sub." + this.id + ".example")) {
			Answer page = this.app.visitor().post("/auth/org/authorize", "email", email).follow();
			assertThat(page.error()).isEqualTo("no_connection");
			assertThat(page.html().select("[name=email]").val()).isEqualTo(email);
		}
		assertThat(this.app.visitor().post("/auth/org/authorize", "email", "<b>").follow().error())
			.isEqualTo("invalid_email");
	}

	@Test
	void provesOnlyAddressesThatItManages() {
		String exempt = "root@" + this.id + ".example";
		connect((connection) -> connection.exempt(List.of(exempt)));
		for (String email : List.of("ada@gmail.com", "ada@sub." + this.id + ".example", exempt)) {
			this.company.signIn(this.app.visitor(), this.id, "id of " + email.hashCode(), email);
			assertThat(this.shop.lastSignIn().identity().email()).as(email).isEmpty();
		}
		assertThat(this.shop.signIns).hasSize(3);
	}

	@Test
	void unverifiedAddressIsRefusedUnderAReferenceUntilItsClaimIsTrusted(CapturedOutput log) {
		connect();
		Answer page = signInAtCompany("email_verified", false).follow();
		assertThat(page.error()).isEqualTo("not_allowed");
		assertThat(log.getAll().lines().filter((line) -> line.contains(page.html().select("#reference").text())))
			.singleElement(InstanceOfAssertFactories.STRING)
			.contains("email_verified is false", "set the connection's claims.email to email");
		connect((connection) -> connection.claims(new Connection.Claims(null, "email", null, null)));
		assertThat(userOf(signInAtCompany("email_verified", false).visitor())).isEqualTo(this.ada);
	}

	@Test
	void oauthClientIsGivenTheReference() {
		connect();
		Answer redirect = authorizeClient(this.app.visitor()).click("[data-provider=org]").submit("email", this.ada);
		assertThat(Answer.query(this.company.answer(redirect, "u1", this.ada, "aud", "other").location())
			.get("error_description")).matches("invalid_id_token \\(reference [0-9A-F]{8}\\)");
	}

	@Test
	void onlyEntrasUserNameStandsInForAMissingAddress() {
		connect();
		this.company.signIn(this.app.visitor(), this.id, "u1", null, "preferred_username", this.ada);
		assertThat(this.shop.lastSignIn().identity().email()).isEmpty();
		this.company.signIn(this.app.visitor(), this.id, "u2", null, "preferred_username", this.ada, "tid", "t");
		assertThat(this.shop.lastSignIn().identity().email()).hasValue(this.ada);
	}

	@Test
	void claimsCanBeMapped() {
		connect((connection) -> connection.claims(new Connection.Claims("oid", "mail", "cn", "realm.roles")));
		signInAtCompany("oid", "7", "mail", "x" + this.ada, "cn", "Countess", "realm", Map.of("roles", List.of("r")));
		Identity identity = this.shop.lastSignIn().identity();
		assertThat(List.of(identity.subject(), identity.email().orElseThrow(), identity.name().orElseThrow(),
				identity.claims().get("groups")))
			.containsExactly("7", "x" + this.ada, "Countess", List.of("r"));
	}

	@Test
	void anotherAccountWithTheSameAddressIsAnotherIdentity() {
		connect();
		signInAtCompany();
		this.company.signIn(this.app.visitor(), this.id, "u2", this.ada);
		assertThat(this.shop.lastSignIn().identity().subject()).isEqualTo("u2");
	}

	@Test
	void subjectsHoldWhenTheCompanyChangesItsIdentityProvider() {
		connect();
		signInAtCompany();
		String other = newId();
		connect((connection) -> connection.oidc(connection(other).build().oidc().orElseThrow()));
		this.company.signIn(this.app.visitor(), this.id, "new-id", this.ada);
		assertThat(this.shop.lastSignIn().identity().subject()).isEqualTo("u1");
		this.company.signIn(this.app.visitor(), this.id, "u1", "bob@" + this.id + ".example");
		assertThat(this.shop.lastSignIn().identity().subject()).startsWith("u1~");
	}

	@Test
	void simultaneousFirstSignInsGetOneSubject() {
		connect();
		Race.run(4, (any) -> signInAtCompany());
		assertThat(this.shop.signIns).hasSize(4).allMatch((signIn) -> signIn.identity().subject().equals("u1"));
	}

	@Test
	void subjectBelongsToOneConnection() {
		String other = newId();
		connect();
		this.connections.save(connection(other).build());
		Visitor ada = signInAtCompany().visitor();
		this.shop.handler = (signIn) -> SignInResult.session(User.of(this.ada));
		Answer intruder = this.company.signIn(this.app.visitor(), other, "u1", "eve@" + other + ".example").follow();
		assertThat(intruder.error()).isEqualTo("not_allowed");
		assertThat(userOf(intruder.visitor())).isEqualTo("nobody");
		assertThat(userOf(ada)).isEqualTo(this.ada);
		assertThat(this.app.bean(Accounts.class).export("id-" + this.ada).toString()).doesNotContain("eve@");
	}

	@Test
	void identityProviderCannotChooseItsOwnLifetime() {
		connect();
		Visitor ada = signInAtCompany("auth_state", "a b 1 999999999999").visitor();
		assertThat(userOf(ada)).isEqualTo(this.ada);
		this.app.clock().advance(Duration.ofHours(24));
		assertThat(userOf(ada)).isEqualTo("nobody");
	}

	@Test
	void mfaIsAskedUnlessTheCompanysIsTrusted() {
		connect();
		new AccountScript(signInAtCompany().visitor(), this.app.clock()).addApp();
		assertThat(signInAtCompany().location()).contains("/auth/factor");
		connect((connection) -> connection.trustMfa(true));
		Visitor trusted = signInAtCompany().visitor();
		this.app.clock().advance(Duration.ofHours(13));
		assertThat(userOf(trusted)).isEqualTo(this.ada);
	}

	@Test
	void reauthenticationGoesStraightToTheCompany() {
		connect();
		Visitor ada = signInAtCompany().visitor();
		this.app.clock().advance(Duration.ofHours(1));
		Answer page = ada.post(AccountScript.PAGE, "action", "totp-begin").follow();
		assertThat(page.html().select("[data-provider]").eachAttr("data-provider")).containsExactly("org");
		Answer redirect = ada.get(page.html().select("[data-provider]").attr("href"));
		assertThat(Answer.query(redirect.location())).containsEntry("prompt", "login");
		this.company.answer(redirect, "u1", this.ada);
		assertThat(new AccountScript(ada, this.app.clock()).act("totp-begin").status()).isEqualTo(200);
	}

	@Test
	void emailChangeNeitherEntersNorLeavesADomain() {
		connect();
		this.shop.handler = (signIn) -> SignInResult
			.session(new User("n" + signIn.identity().subject().hashCode(), signIn.identity().subject(), List.of()));
		String outside = this.id + "@example.com";
		AccountScript outsider = new AccountScript(signInByLink(outside).visitor(), this.app.clock());
		assertThat(outsider.act("email-begin", "email", this.ada).error()).isEqualTo("invalid_email");
		assertThat(outsider.act("email-begin", "email", "y" + outside).status()).isEqualTo(200);
		AccountScript inside = new AccountScript(signInByLink(this.ada).visitor(), this.app.clock());
		assertThat(inside.read().path("canChangeEmail").asBoolean(true)).isFalse();
		assertThat(inside.act("email-begin", "email", "x" + outside).error()).isEqualTo("email_not_changeable");
	}

	@Test
	void deletedAccountCanSignInAgainWithItsSubject() {
		connect();
		signInAtCompany();
		Accounts accounts = this.app.bean(Accounts.class);
		assertThat(accounts.export("id-" + this.ada)).containsEntry("connection", this.id);
		accounts.delete("id-" + this.ada);
		assertThat(accounts.export("id-" + this.ada)).doesNotContainKey("connection");
		assertThat(userOf(signInAtCompany().visitor())).isEqualTo(this.ada);
		assertThat(this.shop.lastSignIn().identity().subject()).isEqualTo("u1");
	}

}
