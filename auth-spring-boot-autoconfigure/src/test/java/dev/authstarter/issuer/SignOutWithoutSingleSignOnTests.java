package dev.authstarter.issuer;

import java.time.Duration;
import java.util.UUID;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/** Sign-out and device grouping at an issuer without single sign-on. */
class SignOutWithoutSingleSignOnTests extends AbstractSsoTests {

	private String user;

	@Override
	protected TestApp.Builder configure() {
		return issuer()
			.properties("auth.issuer.single-sign-on=false", "auth.providers.password=",
					"auth.second-factor.mode=optional", "auth.issuer.clients.partner.consent=true",
					"auth.issuer.clients.partner.redirect-uris=" + CALLBACK)
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4));
	}

	@BeforeEach
	void createUser() {
		this.user = "u" + UUID.randomUUID();
	}

	private Answer signInHere(Visitor browser) {
		return browser.get("/auth/instant/authorize?user=" + this.user);
	}

	@Test
	void browserThatUsesTheIssuerAndAClientIsOneDevice() {
		Visitor phone = this.app.visitor();
		JsonNode atBlog = signIn(phone, this.second, "user", this.user);
		signInHere(phone);
		signInHere(this.ada);
		AccountScript account = new AccountScript(this.ada, this.app.clock());
		JsonNode devices = account.read().get("sessions");
		assertThat(devices).hasSize(2);
		account.act("sign-out", "id", devices.get(1).get("id").asString());
		assertThat(isLive(atBlog)).isFalse();
		assertThat(phone.get("/").body()).isEqualTo("nobody");
	}

	@Test
	void signOutPageSaysWhenThisBrowserStaysSignedInToAClient() {
		signInHere(this.ada);
		signIn(this.app.visitor(), this.second, "user", this.user);
		assertThat(this.ada.get("/auth/logout").html().text()).doesNotContain("stay signed in");
		JsonNode atBlog = signIn(this.ada, this.second, "user", this.user);
		Answer page = this.ada.get("/auth/logout");
		assertThat(page.html().text()).contains("stay signed in");
		page.submit();
		assertThat(isLive(atBlog)).isTrue();
	}

	private Answer signOutPage() {
		Answer page = this.ada.get("/auth/logout");
		assertThat(page.html().text()).contains("Signing out cancels it").doesNotContain("You are signed out");
		return page;
	}

	private void signOut() {
		signOutPage().submit();
		assertThat(this.ada.get("/auth/logout").html().text()).contains("You are signed out");
	}

	@Test
	void signOutPageOffersToCancelASignInThatWaitsForConsent() {
		Answer consent = ask(this.ada, new OAuthApp(this.app, "partner", CALLBACK, ""), "user", this.user)
			.click("[data-provider=instant]")
			.follow();
		signOut();
		assertThat(outcome(consent.submit("action", "allow"))).isEqualTo("access_denied");
	}

	@Test
	void signInThatWaitsForTheFactorIsCancelledAndSaysSo() {
		Visitor owner = signInHere(this.app.visitor()).visitor();
		AccountScript.Phone phone = new AccountScript(owner, this.app.clock()).addApp();
		Answer factor = signInHere(this.ada).follow();
		signOut();
		assertThat(factor.submit("action", "verify", "code", phone.code()).follow().html().text())
			.contains("by signing out")
			.doesNotContain("took too long");
		assertThat(this.ada.get("/").body()).isEqualTo("nobody");
	}

	@Test
	void signInThatHasExpiredIsNothingToCancel() {
		new AccountScript(signInHere(this.app.visitor()).visitor(), this.app.clock()).addApp();
		signInHere(this.ada);
		signOutPage();
		advance(Duration.ofMinutes(31));
		assertThat(this.ada.get("/auth/logout").html().text()).contains("You are signed out");
	}

	@Test
	void passwordResetThatHasProvenItsCodeIsCancelled() {
		String email = this.user + "@example.com";
		PasswordStore passwords = this.app.bean(PasswordStore.class);
		passwords.add(email, "old hash");
		Answer newPassword = this.ada.post("/auth/password/change", "email", email)
			.submit("code", this.shop.recordingMessageSender.last().secret());
		signOut();
		assertThat(newPassword.submit("password", "a new horse", "repeat", "a new horse").error())
			.isEqualTo("no_code_sent");
		assertThat(passwords.find(email)).contains("old hash");
	}

	@Test
	void signInThatHasOnlyBeenOpenedGoesOn() {
		Answer chooser = ask(this.ada, this.first);
		assertThat(this.ada.get("/auth/logout").html().text()).contains("You are signed out");
		this.ada.post("/auth/logout");
		assertThat(outcome(chooser.click("[data-provider=instant]"))).isEqualTo("code");
	}

}
