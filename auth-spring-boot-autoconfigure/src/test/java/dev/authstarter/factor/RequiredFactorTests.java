package dev.authstarter.factor;

import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.Race;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class RequiredFactorTests extends FactorTests {

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("auth.second-factor.mode=required");
	}

	private AuthenticatorApp scan(Visitor visitor) {
		return new AuthenticatorApp(visitor.fetch(FACTOR).json().get("uri").asString(), this.app.clock());
	}

	private AuthenticatorApp setUp(Visitor visitor) {
		AuthenticatorApp app = scan(visitor);
		assertThat(AccountScript.call(visitor, FACTOR, "totp-confirm", "code", app.code()).json().get("recoveryCodes"))
			.hasSize(10);
		visitor.post(FACTOR, "action", "continue");
		advance(Duration.ofMinutes(1));
		return app;
	}

	@Test
	void personSetsItUpBeforeAnySessionExistsAndCannotTurnItOff() {
		Visitor visitor = atMfaStep();
		for (String action : List.of("continue", "skip", "totp-confirm", "verify", "passkey-add")) {
			assertThat(AccountScript.call(visitor, FACTOR, action, "code", "1").status()).isEqualTo(400);
		}
		assertThat(sessions().list(subject())).isEmpty();
		assertThat(setUp(visitor).uri())
			.matches("otpauth://totp/localhost:" + this.user + "%40example.com\\?secret=[A-Z2-7]{32}&issuer=localhost");
		assertThat(amr(visitor)).containsExactly("pwd", "otp", "mfa");
		assertThat(accountOf(visitor).act("second-factor-off").error()).isEqualTo("factor_required");
	}

	@Test
	void ofTwoWhoRaceToSetUpTheFirstFactorOneWins() {
		List<Visitor> both = List.of(atMfaStep(), atMfaStep());
		List<AuthenticatorApp> apps = both.stream().map(this::scan).toList();
		List<Boolean> won = Race.run(2,
				(index) -> AccountScript.call(both.get(index), FACTOR, "totp-confirm", "code", apps.get(index).code())
					.body()
					.contains("recoveryCodes"));
		assertThat(won).containsExactlyInAnyOrder(true, false);
		int loser = won.indexOf(false);
		advance(Duration.ofMinutes(1));
		both.get(loser).post(FACTOR, "action", "continue");
		assertThat(who(both.get(loser))).isEqualTo("nobody");
		assertThat(verify(atMfaStep(), apps.get(loser).code()).error()).isEqualTo("invalid_code");
		assertThat(verify(atMfaStep(), apps.get(1 - loser).code()).status()).isEqualTo(303);
	}

	@Test
	void existingPasskeyIsTheFactorAndTheLastCannotBeRemoved() {
		SoftPasskey passkey = new SoftPasskey(this.app.url(""));
		try (TestApp earlier = node().start()) {
			Visitor visitor = this.app.visitor().reaching(this.app.url(""), earlier.url(""));
			accountOf(byPassword(visitor).visitor()).add(passkey);
		}
		Visitor visitor = atMfaStep();
		assertThat(AccountScript.call(visitor, FACTOR, "totp-begin").error()).isEqualTo("factor_exists");
		assertThat(AccountScript.present(visitor, FACTOR, passkey).json().get("recoveryCodes")).hasSize(10);
		visitor.post(FACTOR, "action", "continue");
		assertThat(amr(visitor)).containsExactly("pwd", "swk", "mfa");
		assertThat(accountOf(visitor).act("passkey-remove", "id", passkey.id).error()).isEqualTo("last_factor");
	}

	@Test
	void passkeyCanBeTheFirstFactorSetUp() {
		Visitor visitor = atMfaStep();
		SoftPasskey passkey = new SoftPasskey(this.app.url(""));
		String credential = passkey.create(AccountScript.call(visitor, FACTOR, "passkey-options").json());
		assertThat(AccountScript.call(visitor, FACTOR, "passkey-add", "credential", credential)
			.json()
			.get("recoveryCodes")).hasSize(10);
		assertThat(visitor.post(FACTOR, "action", "continue").follow().body()).isEqualTo(this.email);
		assertThat(AccountScript.present(atMfaStep(), FACTOR, passkey).status()).isEqualTo(303);
	}

	@Test
	void onboardingSkipsMfaButItsReplacementDoesNot() {
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.email));
		assertThat(byPassword(this.ada).location()).doesNotContain(FACTOR);
		advance(Duration.ofMinutes(11));
		assertThat(this.ada.post("/welcome/as", "email", this.email).body()).isEqualTo("public");
		setUp(this.ada);
		assertThat(who(this.ada)).isEqualTo(this.email);
	}

	@Test
	void builtInTypeSharesTheFactorAmongTheProvidersOfOneAddressAndKeepsItWhenTheAddressChanges() {
		String[] address = { this.email };
		this.shop.handler = (signIn) -> SignInResult
			.session(new IdentitySession(signIn.identity().provider(), signIn.identity().subject(), address[0], null));
		AuthenticatorApp app = setUp(atMfaStep());
		Supplier<Visitor> social = () -> this.app.visitor().get("/auth/instant/authorize?user=" + this.user).visitor();
		assertThat(verify(social.get(), app.code()).status()).isEqualTo(303);
		for (String changed : new String[] { "new-" + this.email, null }) {
			address[0] = changed;
			assertThat(social.get().fetch(FACTOR).json().get("page").asString()).isEqualTo("factor");
		}
		assertThat(this.app.bean(Factors.class).list("instant:" + this.user)).hasSize(2);
	}

	@Test
	void anotherAddressesAppDoesNotStandInForThePasskeyThatIsDue() {
		String[] address = { "other-" + this.email };
		this.shop.handler = (signIn) -> SignInResult
			.session(new IdentitySession(signIn.identity().provider(), signIn.identity().subject(), address[0], null));
		AuthenticatorApp thiefsApp = setUp(atMfaStep());
		address[0] = this.email;
		String social = "/auth/instant/authorize?user=" + this.user;
		try (TestApp earlier = node().properties("auth.providers.passkey.for-providers=instant").start()) {
			earlier.bean(Shop.class).handler = this.shop.handler;
			Visitor owner = this.app.visitor().reaching(this.app.url(""), earlier.url(""));
			accountOf(owner.get(social).visitor()).add(new SoftPasskey(this.app.url("")));
		}
		address[0] = "other-" + this.email;
		assertThat(verify(this.app.visitor().get(social).visitor(), thiefsApp.code()).error())
			.isEqualTo("invalid_code");
	}

}
