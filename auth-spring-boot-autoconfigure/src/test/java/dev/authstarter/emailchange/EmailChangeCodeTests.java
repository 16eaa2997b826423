package dev.authstarter.emailchange;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import dev.authstarter.message.Message;
import dev.authstarter.message.internal.MailComposer;
import dev.authstarter.signin.AddressPolicy;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The code for the new address: who can ask for it, what it is bound to, and its limits.
 */
class EmailChangeCodeTests extends EmailChangeSupport {

	@Override
	protected TestApp.Builder configure() {
		return super.configure()
			.properties("auth.allowed-emails=*@example.com",
					"auth.providers.password.email-domains=example.com,example.org")
			.bean(AddressPolicy.class, (address, channel) -> !address.startsWith("disposable"))
			.bean(SignInPolicy.class, new SignInPolicy() {

				@Override
				public void beforeSend(Flow flow, String address) {
					if (flow.provider().equals("account") && flow.field("robot").isPresent()) {
						throw new SignInException("access_denied", "The test refuses robots");
					}
				}

			});
	}

	@Test
	void bothActionsNeedARecentSignIn() {
		AccountScript account = register(this.from);
		advance(Duration.ofMinutes(6));
		String code = begin(account, this.to);
		advance(Duration.ofMinutes(5));
		assertThat(account.act("email-begin", "email", this.to).status()).isEqualTo(401);
		assertThat(account.act("email-confirm", "code", code).status()).isEqualTo(401);

		Answer again = account.visitor().post(AccountScript.PAGE, "action", "email-confirm", "code", code).follow();
		Answer verify = again.click("[data-provider=password]").follow().submit("password", PASSWORD).follow();
		assertThat(verify.submit("code", code).follow().html().select("#done").text())
			.isEqualTo("Your email was changed.");
	}

	@Test
	void accountWithMfaMustHavePassedIt() {
		AccountScript account = register(this.from);
		account.addPasskey();
		account.act("passkey-require");
		assertThat(account.act("email-begin", "email", this.to).error()).isEqualTo("insufficient_user_authentication");
	}

	@Test
	void codeWorksOnceAndOnlyInItsSession() {
		AccountScript account = register(this.from);
		String code = begin(account, this.to);
		assertThat(account(byPassword(this.from).visitor()).act("email-confirm", "code", code).error())
			.isEqualTo("no_code_sent");
		AccountScript attacker = register(newAddress());
		begin(attacker, this.to);
		assertThat(attacker.act("email-confirm", "code", code).error()).isEqualTo("invalid_code");
		assertThat(account.act("email-confirm", "code", code).status()).isEqualTo(200);
		assertThat(account.act("email-confirm", "code", code).error()).isEqualTo("no_code_sent");
	}

	@Test
	void codeIsNoSignInCodeNorTheReverse() {
		AccountScript account = register(this.from);
		String code = begin(account, this.to);
		Message mail = this.shop.recordingMessageSender.last();
		assertThat(this.app.bean(MailComposer.class).compose(mail).text()).contains("the new email of your account",
				code);
		Answer signIn = account.visitor().get("/auth/code/authorize").submit("email", this.to);
		assertThat(account.act("email-confirm", "code", lastSecret()).error()).isEqualTo("invalid_code");
		assertThat(signIn.submit("code", code).error()).isEqualTo("invalid_code");
	}

	@Test
	void resendKeepsTheFirstCodeAndACorrectionEndsIt() {
		AccountScript account = register(this.from);
		String mistyped = begin(account, newAddress());
		String first = begin(account, this.to);
		assertThat(account.act("email-begin", "email", this.to).json().get("resend").asBoolean()).isTrue();
		assertThat(account.act("email-confirm", "code", mistyped).error()).isEqualTo("invalid_code");
		assertThat(account.act("email-confirm", "code", first).json().get("email").asString()).isEqualTo(this.to);
	}

	@Test
	void guessesAndMessagesAreLimited() {
		AccountScript account = register(this.from);
		String code = begin(account, this.to);
		for (int guess = 0; guess < 5; guess++) {
			assertThat(account.act("email-confirm", "code", "1").error()).isEqualTo("invalid_code");
		}
		assertThat(account.act("email-confirm", "code", code).error()).isEqualTo("too_many_attempts");
		for (int message = 2; message <= 5; message++) {
			code = begin(account, this.to);
		}
		Answer limited = account.visitor().post(AccountScript.PAGE, "action", "email-begin", "email", this.to);
		assertThat(limited.error()).isEqualTo("too_many_requests");
		assertThat(limited.submit("code", code).follow().html().select("#done")).isNotEmpty();
	}

	@Test
	void codeExpiresAfterTenMinutes() {
		AccountScript account = register(this.from);
		String code = begin(account, this.to);
		advance(Duration.ofMinutes(10));
		assertThat(account.act("email-confirm", "code", code).error()).isEqualTo("no_code_sent");
	}

	@Test
	void unusableAddressGetsNoCode() {
		AccountScript account = register(this.from);
		for (String address : List.of("", "ada@", "a".repeat(300) + "@example.com", "ada@example.net",
				"disposable@example.com")) {
			assertThat(account.act("email-begin", "email", address).error()).as(address).isEqualTo("invalid_email");
		}
		assertThat(account.act("email-begin", "email", this.from.toUpperCase(Locale.ROOT)).error())
			.isEqualTo("email_unchanged");
		assertThat(account.act("email-begin", "email", this.to, "robot", "yes").error()).isEqualTo("access_denied");
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void addressOutsideAllowedEmailsIsRefusedOnceItIsVerified() {
		AccountScript account = register(this.from);
		assertThat(change(account, "ada@example.org").error()).isEqualTo("not_allowed");
		assertThat(this.users).containsKey(this.from);
	}

	@Test
	void doubleClickSendsOneCodeAndChangesOnce() {
		Visitor visitor = register(this.from).visitor();
		Answer form = visitor.get(AccountScript.PAGE + "?action=email-begin");
		form.submit("email", this.to);
		Answer verify = form.submit("email", this.to).follow();
		assertThat(this.shop.recordingMessageSender.messages).hasSize(1);
		Map<String, String> cookiesBefore = Map.copyOf(visitor.cookies());
		verify.submit("code", lastSecret());
		visitor.cookies().putAll(cookiesBefore);
		assertThat(verify.submit("code", lastSecret()).follow().html().select("#done")).isNotEmpty();
		assertThat(toldOfChange()).containsExactly(this.from);
	}

}
