package dev.authstarter.factor;

import java.time.Duration;
import java.util.List;

import dev.authstarter.account.Accounts;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** MFA, passkeys and the account page each work without the others. */
class FactorFeatureTests extends FactorTests {

	private TestApp withoutMfa;

	private TestApp accountPageOnly;

	@Override
	@BeforeAll
	protected void startShop() {
		super.startShop();
		this.withoutMfa = node().properties("auth.second-factor.mode=off", "auth.providers.passkey.offer=true").start();
		this.accountPageOnly = node()
			.properties("auth.second-factor.mode=off", "auth.providers.passkey.enabled=false",
					"auth.account.enabled=true")
			.start();
	}

	@Override
	@AfterAll
	protected void stopShop() {
		this.withoutMfa.close();
		this.accountPageOnly.close();
		super.stopShop();
	}

	private Visitor at(TestApp node, Visitor browser) {
		return browser.reaching(this.app.url(""), node.url(""));
	}

	private static List<String> sections(Visitor browser) {
		return browser.get(AccountScript.PAGE).html().select("section").eachAttr("id");
	}

	@Test
	void accountPageHasTheSectionsOfTheFeaturesThatAreOn() {
		byPassword(this.ada);
		assertThat(sections(this.ada)).containsExactly("passkeys", "second-factor", "devices");
		assertThat(sections(at(this.withoutMfa, this.ada.copy()))).containsExactly("passkeys", "devices");
		assertThat(sections(at(this.accountPageOnly, this.ada.copy()))).containsExactly("devices");
	}

	@Test
	void accountPageWhenFeaturesAreOffThenKeepsItsFieldsAndRefusesTheirActions() {
		signInAndAddApp();
		AccountScript account = accountOf(at(this.accountPageOnly, this.ada.copy()));
		assertThat(account.read().propertyNames()).containsExactlyInAnyOrder("sessions", "passkeys", "totp",
				"passkeyRequired", "recoveryCodes", "apps");
		assertThat(account.act("passkey-options").error()).isEqualTo("passkey_not_offered");
		assertThat(account.act("second-factor-off").error()).isEqualTo("invalid_request");
		assertThat(account.read().get("totp").asBoolean()).isTrue();
	}

	@Test
	void passkeyOfferWhenMfaIsOffThenIsServed() {
		Answer pending = byPassword(at(this.withoutMfa, this.ada));
		assertThat(pending.location()).startsWith(this.app.url(FACTOR));
		pending.visitor().post(FACTOR, "action", "skip");
		assertThat(who(pending.visitor())).isEqualTo(this.email);
	}

	@Test
	void renewalWhenSessionBeganWhileMfaWasOffThenEndsOnlyThatSession() {
		signInAndAddPasskey();
		this.account.act("passkey-require");
		Visitor unchecked = this.app.visitor();
		unchecked.cookies().putAll(byPassword(at(this.withoutMfa, this.app.visitor())).visitor().cookies());
		assertThat(who(unchecked)).isEqualTo(this.email);
		advance(Duration.ofHours(2));
		assertThat(who(unchecked)).isEqualTo("nobody");
		assertThat(who(this.ada)).isEqualTo(this.email);
	}

	@Test
	void renewalWhenSessionFromBeforeMfaHasRequiredItsPasskeyThenGoesOn() {
		this.ada.cookies().putAll(byPassword(at(this.accountPageOnly, this.app.visitor())).visitor().cookies());
		this.account.addPasskey();
		assertThat(this.account.act("passkey-require").status()).isEqualTo(200);
		advance(Duration.ofHours(2));
		assertThat(who(this.ada)).isEqualTo(this.email);
	}

	@Test
	void exportListsFactorsWithoutSecrets() {
		signInAndAddApp();
		assertThat(this.app.bean(Accounts.class).export(subject()).get("factors")).asString()
			.matches("\\[\\{kind=authenticator_app, createdAt=[^,]+}, \\{kind=recovery_codes, createdAt=[^,]+}]");
	}

	@Test
	void deleteWhenEveryFeatureIsOffThenRemovesTheFactors() {
		signInAndAddApp();
		try (TestApp off = node().properties("auth.second-factor.mode=off", "auth.providers.passkey.enabled=false")
			.start()) {
			assertThat(off.context().getBeanNamesForType(Factors.class)).isEmpty();
			off.bean(Accounts.class).delete(subject());
		}
		assertThat(this.app.bean(Factors.class).list(subject())).isEmpty();
	}

	@Test
	void deleteWhenAnotherSubjectSharesTheAddressThenKeepsItsFactors() {
		this.shop.handler = (signIn) -> SignInResult
			.session(new IdentitySession(signIn.identity().provider(), signIn.identity().subject(), this.email, null));
		byPassword(this.app.visitor());
		this.ada.get("/auth/instant/authorize?user=" + this.user);
		AccountScript.Phone phone = this.account.addApp();
		Accounts accounts = this.app.bean(Accounts.class);
		accounts.delete("instant:" + this.user);
		assertThat(verify(atMfaStep(), phone.code()).location()).isEqualTo(this.app.url("/"));
		assertThat(this.app.bean(Factors.class).list("instant:" + this.user)).isEmpty();

		Visitor social = this.app.visitor().get("/auth/instant/authorize?user=" + this.user).visitor();
		verify(social, phone.recoveryCodes().get(0));
		accounts.delete("password:" + this.email);
		assertThat(this.app.bean(Factors.class).list("instant:" + this.user)).isNotEmpty();
		accounts.delete("instant:" + this.user);
		assertThat(this.app.bean(Factors.class).list("password:" + this.email)).isEmpty();
	}

	@Test
	void revokeAllWhenFactorsAreDamagedThenSucceeds() {
		signInAndAddApp();
		AuthStore store = this.app.bean(AuthStore.class);
		StoreKey key = StoreKey.of("factors", Bytes.encode(Bytes.sha256("subject " + subject())));
		assertThat(store.replace(key, store.get(key).orElseThrow(), "{", AuthStore.NEVER)).isTrue();
		assertThat(sessions().revokeAll(subject())).isEqualTo(1);
	}

}
