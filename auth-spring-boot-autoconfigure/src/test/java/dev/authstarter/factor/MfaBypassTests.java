package dev.authstarter.factor;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Bytes;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** Once an account has a second factor, a first factor alone gets and changes nothing. */
class MfaBypassTests extends FactorTests {

	private static final String NEW_PASSWORD = "battery staple";

	@Override
	protected TestApp.Builder configure() {
		return super.configure()
			.bean(SessionTypes.class, SessionTypes.of(User.class, Onboarding.class, Profile.class, Staff.class))
			.initializer((context) -> context.addBeanFactoryPostProcessor(
					(beans) -> ((BeanDefinitionRegistry) beans).removeBeanDefinition("sessionTypes")))
			.initializer((context) -> context.registerBean(Finishing.class))
			.properties("auth.second-factor.remember-browser=30d");
	}

	private Answer byCode(Visitor visitor) {
		return visitor.post("/auth/code/authorize", "email", this.email).submit("code", secret());
	}

	private Optional<String> password() {
		return this.app.bean(PasswordStore.class).find(this.email);
	}

	private List<Factor.Kind> factors() {
		return this.app.bean(Factors.class).list(subject()).stream().map(Factor::kind).toList();
	}

	private Answer atClient(String... changes) {
		return OAuthApp.of(this.app)
			.authorize(Stream.concat(Stream.of("user", this.user), Stream.of(changes)).toArray(String[]::new));
	}

	private void handleClientsWith(UnaryOperator<SignInResult.NewSession> change) {
		this.shop.handler = (signIn) -> {
			SignInResult.NewSession usual = (SignInResult.NewSession) Shop.AS_USER.handle(signIn);
			return signIn.clientId().isPresent() ? change.apply(usual) : usual;
		};
	}

	private SoftPasskey passkeyThatAClientRequires() {
		handleClientsWith(SignInResult.NewSession::requireSecondFactor);
		SoftPasskey passkey = signInAndAddPasskey();
		assertThat(atClient().location()).contains(FACTOR);
		return passkey;
	}

	@Test
	void replaceGivesNoSessionBeforeTheFactor() {
		signInAndAddApp();
		Visitor visitor = this.app.visitor();
		assertThat(visitor.post("/public/as", "email", this.email).body()).isEqualTo("public");
		assertThat(who(visitor)).isEqualTo("nobody");
	}

	@ParameterizedTest
	@ValueSource(strings = { "totp-begin", "passkey-remove", "passkey-options", "recovery-new", "second-factor-off" })
	void passkeyThatOneClientRequiresIsNeededToChangeFactorsAnywhere(String action) {
		SoftPasskey passkey = passkeyThatAClientRequires();
		Visitor thief = byCode(this.app.visitor()).visitor();
		assertThat(accountOf(thief).act(action, "id", passkey.id).error())
			.isEqualTo("insufficient_user_authentication");
		assertThat(factors()).containsExactly(Factor.Kind.PASSKEY);
	}

	@Test
	void passkeyThatOneClientRequiresIsNeededToLinkAMethodOrResetThePassword() {
		passkeyThatAClientRequires();
		Visitor thief = byCode(this.app.visitor()).visitor();
		assertThat(thief.post("/auth/elsewhere/authorize").location()).doesNotStartWith("https://provider.example");
		Visitor resetting = reset(this.app.visitor()).visitor();
		assertThat(resetting.fetch(FACTOR).json().get("page").asString()).isEqualTo("factor");
		assertThat(password()).contains(PASSWORD);
	}

	@Test
	void passkeyThatHasAnsweredAStepUpIsNeededToChangeFactors() {
		SoftPasskey passkey = signInAndAddPasskey();
		this.ada.get(FACTOR);
		assertThat(AccountScript.present(this.ada, FACTOR, passkey).json().get("recoveryCodes")).hasSize(10);
		this.ada.post(FACTOR, "action", "continue");
		assertThat(amr(this.ada)).contains("mfa");
		assertThat(accountOf(byCode(this.app.visitor()).visitor()).act("totp-begin").status()).isEqualTo(401);
	}

	@Test
	void passkeyThatNothingHasRequiredCanBeReplacedAfterLosingIt() {
		SoftPasskey passkey = signInAndAddPasskey();
		assertThat(accountOf(byCode(this.app.visitor()).visitor()).act("passkey-remove", "id", passkey.id).status())
			.isEqualTo(200);
	}

	@Test
	void passkeyThatBecomesTheRequiredFactorBringsTenRecoveryCodesOnce() {
		SoftPasskey passkey = passkeyThatAClientRequires();
		Visitor first = atClient().visitor();
		JsonNode codes = AccountScript.present(first, FACTOR, passkey).json().get("recoveryCodes");
		assertThat(codes).hasSize(10);
		assertThat(first.post(FACTOR, "action", "continue").location()).contains("code=");
		assertThat(AccountScript.present(atClient().visitor(), FACTOR, passkey).location()).contains("code=");
		assertThat(verify(atClient().visitor(), codes.get(0).asString()).location()).contains("code=");
	}

	@Test
	void signingInByAPasskeyThatIsRequiredBringsTheRecoveryCodesToo() {
		SoftPasskey passkey = signInAndAddPasskey();
		this.shop.handler = (signIn) -> SignInResult.session(User.of(this.email)).requireSecondFactor();
		Answer page = AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey).follow();
		assertThat(page.html().select(".codes code")).hasSize(10);
		assertThat(page.visitor().post(FACTOR, "action", "continue").follow().body()).isEqualTo(this.email);
	}

	@Test
	void factorFollowsThePersonToARecordWithNoSubject() {
		AccountScript.Phone phone = signInAndAddApp();
		handleClientsWith((usual) -> SignInResult.session(new Profile(this.email)));
		Answer pending = atClient();
		assertThat(pending.location()).contains(FACTOR);
		assertThat(verify(pending.visitor(), phone.code()).location()).contains("code=");
		assertThat(atClient("user", "new-" + this.user).location()).contains("code=");
	}

	@Test
	void factorThatAnEarlierReleaseStoredFollowsThePersonAfterTheNextStart() {
		signInAndAddApp();
		AuthStore store = this.app.bean(AuthStore.class);
		store.forEach((entry) -> {
			if (Set.of("identity-subject", "subject-identity", "migration").contains(entry.key().kind())) {
				store.take(entry.key());
			}
		});
		node().start().close();
		handleClientsWith((usual) -> SignInResult.session(new Profile(this.email)));
		assertThat(atClient().location()).contains(FACTOR);
	}

	@ParameterizedTest
	@ValueSource(strings = { "no subject", "onboarding", "another subject", "response" })
	void resetChangesNothingBeforeTheFactorWhateverTheHandlerGives(String result) {
		AccountScript.Phone phone = signInAndAddApp();
		this.shop.handler = (signIn) -> switch (result) {
			case "no subject" -> SignInResult.session(new Profile(this.email));
			case "onboarding" -> SignInResult.session(new Onboarding(this.email));
			case "another subject" -> SignInResult.session(User.of("other-" + this.email));
			default -> SignInResult.respond(ResponseEntity.status(303).header("Location", "/done").build());
		};
		Visitor visitor = reset(this.app.visitor()).visitor();
		assertThat(password()).contains(PASSWORD);
		assertThat(who(this.ada)).isEqualTo(this.email);
		assertThat(verify(visitor, phone.code()).status()).isEqualTo(303);
		assertThat(password().orElseThrow()).contains(NEW_PASSWORD);
		assertThat(who(this.ada)).isEqualTo("nobody");
	}

	@Test
	void factorOfAnotherAccountDoesNotCountAsThisSessionsOwn() {
		AccountScript.Phone phone = signInAndAddApp();
		this.shop.handler = (signIn) -> SignInResult.session(User.of("other-" + this.email));
		assertThat(amr(verify(reset(this.app.visitor()).visitor(), phone.code()).visitor())).containsExactly("email");
	}

	@Test
	void addressThatHasMovedToAnotherAccountIsNotAskedForTheOldFactor() {
		signInAndAddApp();
		this.shop.handler = (signIn) -> SignInResult.session(User.of("newcomer-" + this.email));
		this.app.bean(PasswordStore.class).delete(this.email);
		assertThat(register(this.app.visitor()).follow().body()).isEqualTo("newcomer-" + this.email);
		assertThat(reset(this.app.visitor()).follow().body()).isEqualTo("newcomer-" + this.email);
	}

	@Test
	void handlersOwnResponseWaitsForTheFactor() {
		AccountScript.Phone phone = signInAndAddApp();
		this.shop.handler = (signIn) -> SignInResult
			.respond(ResponseEntity.accepted().body("token for " + signIn.identity().subject()));
		assertThat(verify(atMfaStep(), phone.code()).body()).isEqualTo("token for " + this.email);
		assertThat(this.app.visitor().get("/auth/instant/authorize?user=nobody").body()).isEqualTo("token for nobody");
	}

	@Test
	void registrationStoresItsPasswordOnlyAfterTheFactor() {
		this.app.bean(PasswordStore.class).delete(this.email);
		byCode(this.ada);
		AccountScript.Phone phone = this.account.addApp();
		register(this.app.visitor()).visitor().post(FACTOR, "action", "cancel");
		assertThat(password()).isEmpty();
		Visitor owner = register(this.app.visitor()).visitor();
		Visitor late = register(this.app.visitor()).visitor();
		assertThat(verify(owner, phone.code()).follow().body()).isEqualTo(this.email);
		assertThat(password()).isPresent();
		this.app.bean(PasswordStore.class).replace(this.email, password().orElseThrow(), "changed");
		assertThat(verify(late, phone.recoveryCodes().get(0)).error()).isEqualTo("already_registered");
		assertThat(password()).contains("changed");
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void sessionForAnotherSubjectIsNeverRecent(boolean staffHaveASubject) {
		this.shop.handler = (signIn) -> SignInResult
			.session(staffHaveASubject ? User.of("staff@example.com") : new Profile("staff@example.com"));
		Visitor staff = signedIn("staff@example.com");
		staff.post("/public/as", "email", this.email);
		assertThat(who(staff)).isEqualTo(this.email);
		for (String action : List.of("passkey-options", "totp-begin")) {
			assertThat(accountOf(staff).act(action).status()).isIn(401, 403);
		}
		assertThat(staff.get(FACTOR).follow().html().select("a.secret")).isEmpty();
	}

	@Test
	void sessionAfterOnboardingIsRecent() {
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.email));
		byPassword(this.ada);
		this.ada.post("/welcome/as", "email", this.email);
		assertThat(this.account.act("totp-begin").status()).isEqualTo(200);
	}

	@Test
	void staffWhoMustHaveAFactorSetUpNoneForACustomer() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of(this.email)).requireSecondFactor();
		Answer setUp = byPassword(this.ada).follow();
		setUp.submit("code",
				new AuthenticatorApp(setUp.html().select("a.secret").attr("href"), this.app.clock()).code());
		this.ada.post(FACTOR, "action", "continue");
		this.ada.post("/public/as", "email", "customer-" + this.email);
		assertThat(this.ada.open("/orders").html().select("a.secret")).isEmpty();
	}

	@Test
	void copyOfTheCookieEndsWhenAStepUpSetsUpTheFactor() {
		Visitor copy = byPassword(this.ada).visitor().copy();
		Answer setUp = this.ada.open(FACTOR);
		setUp.submit("code",
				new AuthenticatorApp(setUp.html().select("a.secret").attr("href"), this.app.clock()).code());
		assertThat(who(copy)).isEqualTo("nobody");
		assertThat(this.ada.post(FACTOR, "action", "continue").follow().body()).isEqualTo(this.email);
	}

	@Test
	void sessionWithNoSubjectIsNotRefreshedOnceItsPersonHasAFactor() {
		handleClientsWith((usual) -> SignInResult.session(new Profile(this.email)));
		signInAndAddPasskey();
		OAuthApp client = OAuthApp.of(this.app);
		String token = OAuthApp.refreshToken(client.signIn("user", this.user));
		advance(Duration.ofSeconds(1));
		this.account.addApp();
		assertThat(client.refresh(token).error()).isEqualTo("invalid_grant");
	}

	@Test
	void oldPasskeyDoesNotOpenAnAccountThatWasRegisteredWhilePasskeysWereOff() {
		SoftPasskey passkey = signInAndAddPasskey();
		try (TestApp off = node().properties("auth.providers.passkey.enabled=false").start()) {
			// Simulates an application's own password store, which does not notify the
			// starter.
			AuthStore store = off.bean(AuthStore.class);
			store.take(StoreKey.of("password", Bytes.encode(Bytes.sha256(this.email))));
			this.app.visitor()
				.reaching(this.app.url(""), off.url(""))
				.post("/auth/password/register", "email", this.email, "password", NEW_PASSWORD, "repeat", NEW_PASSWORD)
				.submit("code", off.bean(Shop.class).recordingMessageSender.last().secret());
		}
		assertThat(password()).isPresent();
		assertThat(AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey).error())
			.isEqualTo("invalid_passkey");
	}

	@Test
	void oldPasskeyIsNotRevivedByAPasswordThatTheApplicationAdds() {
		SoftPasskey passkey = signInAndAddPasskey();
		this.app.bean(PasswordStore.class).delete(this.email);
		this.app.bean(PasswordStore.class).add(this.email, NEW_PASSWORD);
		assertThat(AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey).error())
			.isEqualTo("invalid_passkey");
	}

	@Test
	void signInByAnotherProviderDoesNotHideTheAccountThatHasTheFactor() {
		signInAndAddApp();
		this.shop.handler = (signIn) -> SignInResult.session(User.of("by-code-" + this.email));
		byCode(this.app.visitor());
		this.shop.handler = (signIn) -> SignInResult.session(new Profile(this.email));
		assertThat(reset(this.app.visitor()).location()).contains(FACTOR);
		assertThat(password()).contains(PASSWORD);
	}

	@Test
	void registrationForAnotherSubjectNeedsTheFactorOfTheAddressesAccount() {
		this.app.bean(PasswordStore.class).delete(this.email);
		byCode(this.ada);
		this.account.addApp();
		this.shop.handler = (signIn) -> SignInResult.session(User.of("other-" + this.email));
		assertThat(register(this.app.visitor()).location()).contains(FACTOR);
		assertThat(password()).isEmpty();
	}

	@Test
	void sessionWithNoSubjectLinksNoMethodWithoutTheFactor() {
		passkeyThatAClientRequires();
		this.shop.handler = (signIn) -> SignInResult.session(new Profile(this.email));
		assertThat(byCode(this.app.visitor()).visitor().post("/auth/elsewhere/authorize").location())
			.doesNotStartWith("https://provider.example");
	}

	@Test
	void staffWhoseTypeHasPathsAreNotRecentAsACustomer() {
		this.shop.handler = (signIn) -> SignInResult.session(new Staff("desk"));
		Visitor staff = signedIn("desk@example.com");
		staff.post("/welcome/as", "email", this.email);
		assertThat(who(staff)).isEqualTo(this.email);
		assertThat(accountOf(staff).act("totp-begin").status()).isEqualTo(401);
	}

	@Test
	void signingInByPasskeyForAStepUpProtectsItAndBringsRecoveryCodes() {
		SoftPasskey passkey = signInAndAddPasskey();
		Visitor visitor = this.app.visitor();
		visitor.get("/auth?acr_values=mfa");
		assertThat(AccountScript.present(visitor, AccountScript.PASSKEY, passkey).follow().html().select(".codes code"))
			.hasSize(10);
		assertThat(accountOf(byCode(this.app.visitor()).visitor()).act("totp-begin").status()).isEqualTo(401);
	}

	@Test
	void ownerReauthenticatesThoughTheHandlerAlwaysBeginsWithOnboarding() {
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(signIn.identity().subject()));
		byPassword(this.ada);
		this.ada.post("/welcome/as", "email", this.email);
		advance(Duration.ofMinutes(11));
		Answer form = this.ada.open(AccountScript.PAGE + "?action=totp-begin").click("[data-provider=password]");
		this.app.bean(PasswordStore.class).add("other-" + this.email, PASSWORD);
		assertThat(form.submit("email", "other-" + this.email, "password", PASSWORD).error())
			.isEqualTo("another_account");
		assertThat(form.submit("email", this.email, "password", PASSWORD).status()).isEqualTo(303);
	}

	@Test
	void duplicateMfaSubmitGetsTheHandlersResponseWithoutAThirdCall() {
		AccountScript.Phone phone = signInAndAddApp();
		this.shop.handler = (signIn) -> SignInResult
			.respond(ResponseEntity.status(303).header("Location", "/done").build());
		this.shop.signIns.clear();
		Answer page = byPassword(this.app.visitor()).follow();
		Answer twin = new Answer(page.visitor().copy(), page.url(), page.response());
		page.submit("code", phone.code());
		twin.submit("code", phone.code());
		assertThat(this.shop.signIns).hasSize(2);
	}

	@Test
	void resetThatTheHandlerRespondsToChangesNothingOnceTheBrowserHasSignedOut() {
		AccountScript.Phone phone = signInAndAddApp();
		this.shop.handler = (signIn) -> SignInResult.respond(ResponseEntity.ok("done"));
		Visitor visitor = reset(this.app.visitor()).visitor();
		visitor.post("/auth/logout");
		assertThat(verify(visitor, phone.code()).status()).isEqualTo(400);
		assertThat(password()).contains(PASSWORD);
	}

	@Test
	void linkFromAMailIsAskedForTheFactorInAnotherBrowserThoughItsRecordHasNoSubject() {
		signInAndAddApp();
		this.shop.handler = (signIn) -> SignInResult.session(new Profile(this.email));
		this.app.visitor().post("/auth/link/authorize", "email", this.email.toUpperCase(Locale.ROOT));
		assertThat(this.app.visitor().get(secret()).submit().location()).contains(FACTOR);
	}

	@Test
	void onboardingCannotBeReplacedByARecordWithNoSubjectWithoutTheFactor() {
		signInAndAddApp();
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.email));
		Visitor thief = byCode(this.app.visitor()).visitor();
		assertThat(thief.post("/welcome/profile", "email", this.email).body()).isEqualTo("public");
	}

	@Test
	void headRequestDoesNotUseUpTheOneDisplayOfRecoveryCodes() {
		SoftPasskey passkey = signInAndAddPasskey();
		this.shop.handler = (signIn) -> SignInResult.session(User.of(this.email)).requireSecondFactor();
		Answer pending = AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey);
		pending.visitor().request("HEAD", pending.location()).send();
		assertThat(pending.follow().html().select(".codes code")).hasSize(10);
	}

	@RestController
	static class Finishing {

		private final SessionContext context;

		Finishing(SessionContext context) {
			this.context = context;
		}

		@PostMapping("/welcome/profile")
		String finish(@RequestParam String email) {
			this.context.replace(new Profile(email));
			return this.context.type();
		}

	}

	@SessionType(value = "staff", paths = "/welcome/**")
	record Staff(@SessionSubject String id) {
	}

	@SessionType("profile")
	record Profile(String email) {
	}

}
