package dev.authstarter.accountpage;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.message.SecurityNotice;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.token.internal.Sealer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationListener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

@ExtendWith(OutputCaptureExtension.class)
class PasswordChangeTests extends AccountActionTests {

	private static final String CHANGE = "password-change";

	private static final String NEW = "battery staple";

	private final AtomicReference<Runnable> onRevoked = new AtomicReference<>();

	@Override
	protected TestApp.Builder configure() {
		return super.configure()
			.initializer((context) -> context.addApplicationListener(ApplicationListener.forPayload((Object event) -> {
				if (event instanceof SessionRevokedEvent) {
					Optional.ofNullable(this.onRevoked.getAndSet(null)).ifPresent(Runnable::run);
				}
			})));
	}

	/** Acts between the first revocation and the write of the new password. */
	private void duringTheChange(Runnable action) {
		byPassword(PASSWORD);
		this.onRevoked.set(action);
	}

	private Answer change(String current) {
		return this.account.act(CHANGE, "current", current, "password", NEW, "repeat", NEW);
	}

	private String storedPassword() {
		return this.app.bean(PasswordStore.class).find(this.email).orElseThrow();
	}

	@Test
	void changeKeepsThisSessionAndEndsEveryOther() {
		Visitor laptop = byPassword(PASSWORD).visitor();
		Visitor byLink = signedIn(this.email);
		String apiKey = sessions().create(User.of(this.email), Duration.ofDays(1));
		this.shop.handler = (signIn) -> SignInResult.session(User.of("second-" + this.email));
		Visitor otherSubject = byPassword(PASSWORD).visitor();
		this.shop.handler = Shop.AS_USER;
		assertThat(List.of(laptop, byLink, otherSubject, withCookie(apiKey))).allMatch(this::isSignedIn);

		Answer done = form(CHANGE).submit("current", PASSWORD, "password", NEW, "repeat", NEW).follow();

		assertThat(done.html().select("#done").text()).isEqualTo("Your password was changed.");
		assertThat(isSignedIn(this.ada)).isTrue();
		assertThat(List.of(laptop, byLink, otherSubject, withCookie(apiKey))).noneMatch(this::isSignedIn);
		assertThat(byPassword(PASSWORD).error()).isEqualTo("invalid_password");
		assertThat(isSignedIn(byPassword(NEW).visitor())).isTrue();
		assertThat(this.notices).extracting(SecurityNotice::to, SecurityNotice::kind)
			.containsExactly(tuple(this.email, "password-changed"));
		assertThat(eventsOf(AuthEvent.PASSWORD_CHANGED)).singleElement().satisfies((event) -> {
			assertThat(event.outcome()).isEqualTo(AuthEvent.Outcome.SUCCESS);
			assertThat(event.subject()).contains("id-" + this.email);
		});
	}

	@Test
	void wrongCurrentPasswordChangesNothing() {
		Visitor laptop = byPassword(PASSWORD).visitor();
		assertThat(List.of(change("wrong horse"), change(""))).allSatisfy((refused) -> {
			assertThat(refused.status()).isEqualTo(400);
			assertThat(refused.error()).isEqualTo("invalid_password");
		});
		assertThat(storedPassword()).isEqualTo(PASSWORD);
		assertThat(isSignedIn(laptop)).isTrue();
		assertThat(this.notices).isEmpty();
		assertThat(eventsOf(AuthEvent.PASSWORD_CHANGED)).extracting(AuthEvent::outcome, AuthEvent::detail)
			.containsOnly(tuple(AuthEvent.Outcome.FAILURE, Optional.of("invalid_password")));
	}

	@Test
	void wrongGuessesShareTheLimitOfSignIn() {
		change("wrong 1");
		change("wrong 2");
		this.ada.post("/auth/password/authorize", "email", this.email, "password", "wrong 3");

		Answer limited = submitAsBrowser(form(CHANGE), "current", PASSWORD, "password", NEW, "repeat", NEW).follow();

		assertThat(limited.status()).isEqualTo(429);
		assertThat(limited.header("Retry-After")).isNotNull();
		assertThat(limited.html().select("input[name=current]")).hasSize(1);
		assertThat(limited.html().select("[data-error]").text()).contains("Wait 15 minutes");
		assertThat(change(PASSWORD).header("Retry-After")).isNotNull();
		assertThat(this.ada.post("/auth/password/authorize", "email", this.email, "password", PASSWORD).status())
			.isEqualTo(429);
	}

	@ParameterizedTest
	@CsvSource({ "wrong horse, battery staple, battery staple, current, That is not your current password.",
			"correct horse, short, short, password, Use at least 8 characters.",
			"correct horse, password, password, password, That password is one of the most common. Choose another.",
			"correct horse, battery staple, battery stable, repeat, The two passwords differ." })
	void errorIsShownAtItsFieldAndNoPasswordIsRepeated(String current, String password, String repeat, String field,
			String text, CapturedOutput log) {
		Answer redirect = submitAsBrowser(form(CHANGE), "current", current, "password", password, "repeat", repeat);
		Answer page = redirect.follow();
		assertThat(page.html().select("input[aria-invalid]").eachAttr("name")).containsExactly(field);
		assertThat(page.html().select("[data-error]").text()).isEqualTo(text);
		Object sealed = this.app.bean(Sealer.class)
			.open("account result", Answer.query(redirect.location()).get(FlowParameters.PAGE), Object.class)
			.orElseThrow();
		assertThat(page.body() + sealed + log.getAll()).doesNotContain("horse", "battery");
		assertThat(storedPassword()).isEqualTo(PASSWORD);
	}

	@Test
	void oversizedPasswordsAreRefused() {
		String huge = "x".repeat(5000);
		assertThat(change(huge).error()).isEqualTo("invalid_password");
		assertThat(this.account.act(CHANGE, "current", PASSWORD, "password", huge, "repeat", huge).error())
			.isEqualTo("validation_error");
	}

	@Test
	void oldSignInReauthenticatesAndReturnsToAnEmptyForm() {
		Answer form = form(CHANGE);
		advance(Duration.ofMinutes(11));
		assertThat(change(PASSWORD).error()).isEqualTo("insufficient_user_authentication");

		Answer back = reauthenticate(form.submit("current", PASSWORD, "password", NEW, "repeat", NEW).follow(),
				"Changing your password");

		assertThat(back.html().select("input[name=current]")).hasSize(1);
		assertThat(storedPassword()).isEqualTo(PASSWORD);
	}

	@Test
	void changeNeedsTheAccountsMfa() {
		Answer refused = AccountScript.call(withoutMfa(), PAGE, CHANGE, "current", PASSWORD, "password", NEW, "repeat",
				NEW);
		assertThat(refused.header("WWW-Authenticate")).contains("acr_values");
		assertThat(storedPassword()).isEqualTo(PASSWORD);
	}

	@Test
	void resetCodesGrantsAndPendingSignInsEnd() {
		AccountScript.Phone phone = this.account.addApp();
		Answer atMfa = byPassword(PASSWORD).follow();
		Answer granted = this.app.visitor().post("/auth/password/change", "email", this.email).submit("code", secret());
		Answer asked = this.app.visitor().post("/auth/password/change", "email", this.email);

		assertThat(change(PASSWORD).status()).isEqualTo(200);

		assertThat(asked.submit("code", secret()).error()).isEqualTo("invalid_code");
		assertThat(granted.submit("password", "third password", "repeat", "third password").error())
			.isEqualTo("no_code_sent");
		assertThat(isSignedIn(atMfa.submit("code", phone.code()).visitor())).isFalse();
	}

	@Test
	void singleSignOnStaysOnlyInThisBrowser() {
		String silently = OAuthApp.of(this.app).authorizeUrl("prompt", "none", "provider", "");
		Visitor laptop = byPassword(PASSWORD).visitor();
		assertThat(laptop.get(silently).location()).contains("code=");
		change(PASSWORD);
		assertThat(this.ada.get(silently).location()).contains("code=");
		assertThat(laptop.get(silently).location()).contains("error=login_required");
	}

	@Test
	void passkeyKeepsWorkingAndItsSessionCanChangeThePassword() {
		SoftPasskey passkey = this.account.addPasskey();
		change(PASSWORD);
		Visitor phone = this.app.visitor();
		AccountScript.present(phone, AccountScript.PASSKEY, passkey);
		assertThat(AccountScript
			.call(phone, PAGE, CHANGE, "current", NEW, "password", "third password", "repeat", "third password")
			.status()).isEqualTo(200);
		assertThat(storedPassword()).isEqualTo("third password");
	}

	@Test
	void userWithoutAPasswordIsLedToTheReset() {
		this.email = "b" + this.email;
		Visitor bob = signedIn(this.email);
		assertThat(bob.fetch(PAGE).json().get("hasPassword").asBoolean()).isFalse();
		assertThat(AccountScript.call(bob, PAGE, CHANGE, "current", "", "password", NEW, "repeat", NEW).error())
			.isEqualTo("no_password");
		Answer page = bob.open("/.well-known/change-password");
		assertThat(page.error()).isEqualTo("no_password");

		Answer back = page.click("#set-password")
			.submit()
			.submit("code", secret())
			.submit("password", NEW, "repeat", NEW)
			.follow();

		assertThat(back.html().select("#password input[value=password-change]")).hasSize(1);
		assertThat(storedPassword()).isEqualTo(NEW);
	}

	@Test
	void wellKnownUrlLeadsThroughSignInToAFormForPasswordManagers() {
		Answer form = this.app.visitor()
			.open("/.well-known/change-password")
			.click("[data-provider=password]")
			.follow()
			.submit("email", this.email, "password", PASSWORD)
			.follow();
		assertThat(form.html().select("input[autocomplete]").eachAttr("autocomplete")).containsExactly("username",
				"current-password", "new-password", "new-password");
		assertThat(form.html().select("input[autocomplete=username]").val()).isEqualTo(this.email);
	}

	@Test
	void doubleSubmitChangesOnceAndSucceedsTwice() {
		Answer form = form(CHANGE);
		assertThat(Race.run(2,
				(index) -> submitAsBrowser(form, "current", PASSWORD, "password", NEW, "repeat", NEW).follow()))
			.allSatisfy((page) -> assertThat(page.html().select("#done")).hasSize(1));
		assertThat(this.notices).hasSize(1);
	}

	@Test
	void changeThatLosesToAnotherLeavesTheOtherPassword() {
		duringTheChange(() -> this.app.bean(PasswordStore.class).replace(this.email, PASSWORD, "somebody was faster"));
		assertThat(change(PASSWORD).error()).isEqualTo("invalid_password");
		assertThat(storedPassword()).isEqualTo("somebody was faster");
	}

	@Test
	void signInDuringTheChangeIsRevoked() {
		List<Visitor> late = new CopyOnWriteArrayList<>();
		duringTheChange(() -> late.add(byPassword(PASSWORD).visitor()));
		assertThat(change(PASSWORD).status()).isEqualTo(200);
		assertThat(late).singleElement()
			.matches((visitor) -> visitor.cookies().containsKey("auth-token") && !isSignedIn(visitor));
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void failureOfAnyStoreCallLeavesOnePasswordAndCanBeRepeated(boolean afterEffect) {
		for (int call = 0;; call++) {
			signInANewUser();
			Visitor laptop = byPassword(PASSWORD).visitor();
			this.faults.arm(call, afterEffect);
			Answer answer = change(PASSWORD);
			Optional<String> failed = this.faults.disarm();
			assertThat(answer.status()).as("%s", failed).isIn(200, 503);
			if (answer.status() == 503 && storedPassword().equals(PASSWORD)) {
				assertThat(change(PASSWORD).status()).as("%s", failed).isEqualTo(200);
			}
			else {
				assertThat(answer.status()).as("The change stands after %s", failed).isEqualTo(200);
			}
			assertThat(storedPassword()).as("%s", failed).isEqualTo(NEW);
			assertThat(isSignedIn(laptop)).as("%s", failed).isFalse();
			if (failed.isEmpty()) {
				assertThat(call).isGreaterThan(10);
				return;
			}
		}
	}

}
