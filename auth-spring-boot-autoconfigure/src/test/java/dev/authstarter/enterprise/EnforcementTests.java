package dev.authstarter.enterprise;

import java.time.Duration;
import java.util.List;
import java.util.Locale;

import dev.authstarter.fixtures.User;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class EnforcementTests extends AbstractConnectionTests {

	@ParameterizedTest
	@CsvSource({ "link/authorize,email", "code/authorize,email", "password/authorize,email", "password/register,email",
			"password/change,email", "social/authorize,username" })
	void everyFormSendsTheAddressToItsCompanyAndMailsNothing(String route, String field) {
		enforce();
		Answer redirect = this.app.visitor()
			.post("/auth/" + route, field, this.ada.toUpperCase(Locale.ROOT), "password", PASSWORD, "repeat", PASSWORD,
					"redirect_to", "/orders");
		assertThat(Answer.query(redirect.location())).containsEntry("login_hint", this.ada);
		assertThat(this.company.answer(redirect, "u1", this.ada).follow().body())
			.isEqualTo("/orders of id-" + this.ada);
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void scriptIsToldWhereToGo() {
		enforce();
		Answer refusal = AccountScript.call(this.app.visitor(), "/auth/code/authorize", "request", "email", this.ada);
		assertThat(refusal.status()).isEqualTo(403);
		assertContinuesAtCompany(refusal, refusal.json().path("retry").asString());
	}

	@Test
	void withoutEnforcementOrWhenExemptOtherMethodsWork() {
		connect();
		assertThat(userOf(signInByLink(this.ada).visitor())).isEqualTo(this.ada);
		signInAtCompany();
		connect((connection) -> connection.enforce(true).exempt(List.of(this.ada.toUpperCase(Locale.ROOT))));
		assertThat(userOf(signInByLink(this.ada).visitor())).isEqualTo(this.ada);
	}

	@Test
	void anotherProviderWithTheAddressIsRefusedBeforeTheHandler() {
		enforce();
		Answer page = signInSocially(this.app.visitor(), "g", this.ada);
		assertThat(this.shop.signIns).isEmpty();
		assertContinuesAtCompany(page);
	}

	@Test
	void linkThatWasAlreadySentIsRefusedInAnyBrowser() {
		this.app.visitor().post("/auth/link/authorize", "email", this.ada);
		enforce();
		assertContinuesAtCompany(
				this.app.visitor().get(this.shop.recordingMessageSender.last().secret()).submit().follow());
	}

	@Test
	void codeThatWasAlreadySentIsRefusedAndNotSentAgain() {
		Answer toVerify = this.app.visitor().post("/auth/code/authorize", "email", this.ada).follow();
		Answer toResend = this.app.visitor().post("/auth/code/authorize", "email", this.ada).follow();
		enforce();
		String code = this.shop.recordingMessageSender.messages.get(0).secret();
		assertContinuesAtCompany(toVerify.submit("code", code).follow());
		assertContinuesAtCompany(toResend.submit("action", "resend").follow());
		assertThat(this.shop.recordingMessageSender.messages).hasSize(2);
	}

	@Test
	void passkeyIsRefused() {
		SoftPasskey passkey = new AccountScript(signInByLink(this.ada).visitor(), this.app.clock()).addPasskey();
		enforce();
		Answer refusal = AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey);
		assertContinuesAtCompany(refusal, refusal.json().path("retry").asString());
	}

	@Test
	void signInThatWaitsAtMfaIsRefused() {
		AccountScript.Phone phone = new AccountScript(signInByLink(this.ada).visitor(), this.app.clock()).addApp();
		Answer waiting = signInByLink(this.ada).follow();
		enforce();
		Answer page = waiting.submit("code", phone.code()).follow();
		assertThat(page.error()).isEqualTo("sso_required");
		assertThat(userOf(page.visitor())).isEqualTo("nobody");
	}

	@Test
	void personalAccountThatWasLinkedIsRefusedAndItsSessionEnds() {
		connect();
		signInAtCompany().visitor()
			.post("/auth/social/authorize", "user", this.id + "gh", "mailbox", "ada@home.example");
		Visitor personal = signInSocially(this.app.visitor(), "gh", "ada@home.example").visitor();
		assertThat(userOf(personal)).isEqualTo(this.ada);
		enforce();
		assertContinuesAtCompany(signInSocially(this.app.visitor(), "gh", "ada@home.example"));
		this.app.clock().advance(Duration.ofDays(2));
		assertThat(userOf(personal)).isEqualTo("nobody");
	}

	@Test
	void failedLinkingDoesNotEnforceTheAccount() {
		connect();
		String personal = this.id + "@home.example";
		Answer redirect = signInByLink(personal).visitor().post("/auth/org-" + this.id + "/authorize");
		this.store.before("putIfAbsent session", () -> this.connections.disable(this.id));
		assertThat(this.company.answer(redirect, "u1", this.ada).follow().error()).isEqualTo("connection_disabled");
		enforce();
		assertThat(userOf(signInByLink(personal).visitor())).isEqualTo(personal);
	}

	@Test
	void singleSignOnFromAnotherProviderIsRefused() {
		Visitor ada = signInByLink(this.ada).visitor();
		enforce();
		assertThat(Answer.query(authorizeClient(ada, "prompt", "none").location())).containsEntry("error",
				"login_required");
		Answer page = authorizeClient(ada);
		assertThat(page.error()).isEqualTo("sso_required");
		refreshTokenOf(this.company.answer(ada.get(page.html().select("#retry").attr("href")), "u1", this.ada));
	}

	@Test
	void earlierSessionsEndAtRenewalRefreshOrReplaceButApiKeysStay() {
		Visitor ada = signInByLink(this.ada).visitor();
		Visitor replacing = signInByLink(this.ada).visitor();
		String refreshToken = refreshTokenOf(authorizeClient(ada));
		Sessions sessions = this.app.bean(Sessions.class);
		String key = sessions.create(User.of(this.ada), Duration.ofDays(90));
		enforce();
		signInAtCompany();
		assertThat(this.client.refresh(refreshToken).error()).isEqualTo("invalid_grant");
		assertThat(replacing.post("/replace").status()).isIn(401, 403, 302, 303);
		assertThat(userOf(ada)).isEqualTo(this.ada);
		this.app.clock().advance(Duration.ofDays(2));
		assertThat(userOf(ada)).isEqualTo("nobody");
		assertThat(sessions.verify(key)).isPresent();
		assertThat(sessions.verify(sessions.create(User.of(this.ada)))).isPresent();
	}

	@Test
	void disabledConnectionStaysEnforced() {
		enforce();
		this.connections.disable(this.id);
		assertThat(this.app.visitor().post("/auth/link/authorize", "email", this.ada).follow().error())
			.isEqualTo("connection_disabled");
		assertThat(signInSocially(this.app.visitor(), "g", this.ada).error()).isEqualTo("sso_required");
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	private void assertContinuesAtCompany(Answer page) {
		assertThat(page.html().select("#retry").text()).as("%s", page).isEqualTo("Continue with SSO");
		assertContinuesAtCompany(page, page.html().select("#retry").attr("href"));
	}

	private void assertContinuesAtCompany(Answer refusal, String url) {
		assertThat(refusal.error()).isEqualTo("sso_required");
		assertThat(userOf(refusal.visitor())).isEqualTo("nobody");
		this.company.answer(refusal.visitor().get(url), "u1", this.ada);
		assertThat(userOf(refusal.visitor())).isEqualTo(this.ada);
	}

}
