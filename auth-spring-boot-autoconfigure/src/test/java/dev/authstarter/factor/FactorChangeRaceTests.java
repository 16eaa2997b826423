package dev.authstarter.factor;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A sign-in that is in progress, or pending at a step, while its credential is revoked.
 */
class FactorChangeRaceTests extends FactorTests {

	private final InterceptingStore store = new InterceptingStore();

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(super.configure().properties("auth.providers.passkey.offer=true"));
	}

	private Visitor skippingTheOffer(Visitor visitor) {
		return byPassword(visitor).visitor().post(FACTOR, "action", "skip").visitor();
	}

	@ParameterizedTest
	@ValueSource(strings = { "passkey-options", "totp-begin" })
	void oldPasswordAddsNoFactorAfterAConcurrentReset(String action) {
		this.store.before("putIfAbsent parked", () -> reset(this.ada));
		Visitor thief = this.app.visitor()
			.post("/auth/password/authorize", "email", this.email, "password", PASSWORD, "acr_values",
					action.equals("totp-begin") ? "mfa" : "")
			.visitor();
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).contains("battery staple");
		assertThat(AccountScript.call(thief, FACTOR, action).error()).isEqualTo("flow_expired");
	}

	@Test
	void passkeyThatIsRemovedDuringItsSignInGivesNoSession() {
		skippingTheOffer(this.ada);
		SoftPasskey stolen = this.account.addPasskey();
		this.shop.handler = (signIn) -> {
			this.account.act("passkey-remove", "id", stolen.id);
			return Shop.AS_USER.handle(signIn);
		};
		Answer answer = AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, stolen);
		assertThat(who(answer.visitor())).isEqualTo("nobody");
		assertThat(answer.error()).isEqualTo("invalid_passkey");
		assertThat(sessions().list(subject())).hasSize(1);
	}

	@Test
	void factorEnrolledJustAfterTheMfaStepGivesNoSession() {
		skippingTheOffer(this.ada);
		Visitor thief = atMfaStep();
		this.store.before("putIfAbsent session", this.account::addApp);
		Answer answer = thief.post(FACTOR, "action", "skip");
		assertThat(who(thief)).isEqualTo("nobody");
		assertThat(answer.error()).isEqualTo("flow_expired");
		assertThat(sessions().list(subject())).hasSize(1);
	}

	@ParameterizedTest
	@ValueSource(strings = { "skip", "passkey-options" })
	void signOutCancelsOnlyThatBrowsersPendingSignIn(String action) {
		Visitor elsewhere = atMfaStep();
		Visitor shared = skippingTheOffer(this.app.visitor());
		String left = Answer
			.query(shared.get("/auth/password/authorize?redirect_to=/orders")
				.submit("email", this.email, "password", PASSWORD)
				.location())
			.get("flow");
		shared.post("/auth/logout");
		assertThat(AccountScript.call(shared, FACTOR, action, "flow", left).error()).isEqualTo("flow_expired");
		assertThat(who(elsewhere.post(FACTOR, "action", "skip").visitor())).isEqualTo(this.email);
	}

	@Test
	void signOutCancelsASignInThatAwaitsMfa() {
		skippingTheOffer(this.ada);
		AccountScript.Phone phone = this.account.addApp();
		Visitor signingIn = atMfaStep();
		signingIn.post("/auth/logout");
		assertThat(verify(signingIn, phone.code()).error()).isEqualTo("flow_expired");
		Visitor replaced = this.app.visitor().post("/public/as", "email", this.email).visitor();
		replaced.post("/auth/logout");
		assertThat(replaced.open("/orders").html().select("[data-provider=password]")).hasSize(1);
	}

	@Test
	void socialSubjectIsIndexedOncePerSignIn() {
		this.shop.handler = (signIn) -> SignInResult
			.session(new IdentitySession("instant", this.user, this.email, null));
		this.store.calls.clear();
		this.ada.get("/auth/instant/authorize?user=" + this.user);
		assertThat(this.store.calls).containsOnlyOnce("get subject-address", "putIfAbsent address-subject");
	}

}
