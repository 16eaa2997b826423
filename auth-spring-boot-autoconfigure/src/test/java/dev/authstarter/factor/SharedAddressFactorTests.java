package dev.authstarter.factor;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.session.IdentitySession;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * With the built-in session type, subjects that share an address and have never used its
 * factors.
 */
class SharedAddressFactorTests extends FactorTests {

	private String address;

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("auth.second-factor.remember-browser=30d",
				"auth.providers.passkey.for-providers=password,instant");
	}

	@BeforeEach
	void useTheBuiltInType() {
		this.address = this.email;
		this.shop.handler = (signIn) -> SignInResult.session(
				new IdentitySession(signIn.identity().provider(), signIn.identity().subject(), this.address, null));
	}

	private Visitor social(String query) {
		return this.app.visitor().get("/auth/instant/authorize?user=" + this.user + query).visitor();
	}

	private static boolean isSignedIn(Visitor visitor) {
		return visitor.fetch("/auth/session").json().get("type").asString().equals("identity");
	}

	@Test
	void turningTheFactorOnEndsASocialSessionButNotOneUnderAnotherAddress() {
		Visitor thief = social("");
		this.address = "new-" + this.email;
		Visitor movedOn = social("");
		this.address = this.email;
		String key = sessions().create(new IdentitySession("keys", this.user, this.email, null));
		assertThat(isSignedIn(thief)).isTrue();
		signInAndAddApp();
		assertThat(Stream.of(thief, movedOn, this.ada).map(SharedAddressFactorTests::isSignedIn)).containsExactly(false,
				true, true);
		assertThat(sessions().verify(key)).isEmpty();
	}

	@Test
	void resetRevokesPendingSignInsByOtherProviders() {
		AccountScript.Phone phone = signInAndAddApp();
		List<Visitor> pending = List.of(social(""),
				this.app.visitor()
					.post("/auth/code/authorize", "email", this.email)
					.submit("code", secret())
					.visitor());
		verify(reset(this.app.visitor()).visitor(), phone.code());
		assertThat(pending.stream().map((visitor) -> verify(visitor, phone.recoveryCodes().get(0)).error()))
			.containsExactly("flow_expired", "flow_expired");
	}

	@Test
	void supportDeskFindsTheFactorsByEachSubjectWithoutBindingItToThem() {
		social("");
		accountOf(signedIn(this.email)).addApp();
		Factors factors = this.app.bean(Factors.class);
		assertThat(factors.list("instant:" + this.user)).hasSize(2);
		assertThat(factors.remove("instant:" + this.user, "recovery")).isTrue();
		this.address = "new-" + this.email;
		assertThat(isSignedIn(social(""))).isTrue();
		assertThat(factors.list("instant:" + this.user)).isEmpty();
		assertThat(factors.removeAll("password:" + this.email)).isOne();
		assertThat(factors.list("link:" + this.email)).isEmpty();
	}

	@Test
	void anotherAddressesAppDoesNotStandInForThePasskeyWhenASignInInsists() {
		signInAndAddPasskey();
		this.address = "other-" + this.email;
		AccountScript.Phone thiefs = accountOf(social("")).addApp();
		Visitor visitor = this.app.visitor()
			.post("/auth/password/authorize", "email", this.email, "password", PASSWORD, "acr_values", "mfa")
			.visitor();
		assertThat(visitor.fetch(FACTOR).json().get("methods").toString()).isEqualTo("[\"passkey\"]");
		assertThat(verify(visitor, thiefs.code()).error()).isEqualTo("invalid_code");
	}

	@Test
	void factorOfOnesOwnDoesNotStandInForThatOfAnAddressThatOneHasTaken() {
		AccountScript.Phone owners = signInAndAddApp();
		this.address = "other-" + this.email;
		AccountScript earlier = accountOf(social(""));
		AccountScript.Phone own = earlier.addApp();
		this.address = this.email;
		Visitor visitor = social("");
		assertThat(verify(visitor, own.code()).location()).startsWith(this.app.url(FACTOR));
		assertThat(verify(visitor, own.recoveryCodes().get(0)).error()).isEqualTo("invalid_code");
		assertThat(earlier.act("second-factor-off").status()).isEqualTo(200);
		assertThat(isSignedIn(visitor.open(FACTOR).visitor())).isFalse();
		assertThat(isSignedIn(verify(visitor, owners.code()).visitor())).isTrue();
		assertThat(isSignedIn(verify(social(""), owners.app().code(1)).visitor())).isTrue();
	}

	@Test
	void ownPasskeyOrRememberedBrowserDoesNotStandInForTheNewAddressesFactor() {
		this.address = "other-" + this.email;
		AccountScript thief = accountOf(social(""));
		AccountScript.Phone own = thief.addApp();
		SoftPasskey passkey = thief.addPasskey();
		Visitor remembered = social("");
		remembered.post(FACTOR, "action", "verify", "code", own.code(), "remember", "true");
		remembered.post("/auth/logout");
		this.address = this.email;
		signInAndAddApp();
		assertThat(List.of(AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey),
				remembered.get("/auth/instant/authorize?user=" + this.user)))
			.allMatch((answer) -> answer.location().startsWith(this.app.url(FACTOR)));
	}

}
