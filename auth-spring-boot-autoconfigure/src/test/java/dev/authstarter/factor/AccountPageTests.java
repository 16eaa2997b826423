package dev.authstarter.factor;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class AccountPageTests extends FactorTests {

	private static final String PAGE = AccountScript.PAGE;

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			textBlock = """
					Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36 Edg/140.0.0.0 | Edge on Windows
					Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 Version/18.0 Mobile/15E148 Safari/604.1 | Safari on iPhone
					Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Mobile Safari/537.36 | Chrome on Android
					Mozilla/5.0 (Macintosh; Intel Mac OS X 10.15; rv:143.0) Gecko/20100101 Firefox/143.0 | Firefox on macOS
					curl/8.5.0 | curl
					<script> | Unknown device
					""")
	void deviceHasAReadableName(String userAgent, String name) {
		this.ada.request("POST", "/auth/password/authorize")
			.header("User-Agent", userAgent)
			.form("email", this.email, "password", PASSWORD)
			.send();
		assertThat(this.account.read().at("/sessions/0/device").asString()).isEqualTo(name);
	}

	@Test
	void personSignsOutTheirOwnDevicesOnly() {
		Visitor stranger = signedIn("other-" + this.email);
		List<Visitor> others = List.of(byPassword(this.app.visitor()).visitor(),
				byPassword(this.app.visitor()).visitor());
		String key = sessions().create(User.of(this.email));
		advance(Duration.ofMinutes(30));
		byPassword(this.ada);
		assertThat(
				this.account.read().get("sessions").valueStream().map((session) -> session.get("current").asBoolean()))
			.containsExactly(true, false, false);
		assertThat(this.account.act("sign-out", "id", claims(stranger).get("sid").asString()).status()).isEqualTo(404);
		assertThat(
				this.account.act("sign-out", "id", claims(others.get(0)).get("sid").asString()).json().get("sessions"))
			.hasSize(2);
		assertThat(this.account.act("sign-out-others").json().get("sessions")).hasSize(1);
		assertThat(Stream.of(others.get(0), others.get(1), this.ada, stranger).map(FactorTests::who))
			.containsExactly("nobody", "nobody", this.email, "other-" + this.email);
		assertThat(sessions().verify(key)).isPresent();
	}

	@Test
	void isForAPersonsOwnSession() {
		assertThat(this.ada.fetch(PAGE).status()).isEqualTo(401);
		assertThat(this.ada.get(PAGE).location())
			.isEqualTo(this.app.url("/auth?redirect_to=" + Visitor.encode(this.app.url(PAGE))));
		assertThat(withBearer(sessions().create(User.of(this.email)), PAGE).status()).isEqualTo(403);
		String clients = OAuthApp.access(OAuthApp.of(this.app).signIn("user", this.user));
		try (TestApp trusting = node().properties("auth.audiences=web").start()) {
			assertThat(trusting.visitor().request("GET", PAGE).bearer(clients).send().status()).isEqualTo(403);
		}
		this.shop.handler = (signIn) -> SignInResult.session(User.of(this.email)).asParameter();
		assertThat(withBearer(Answer.query(byPassword(this.ada).location()).get("token"), PAGE).status())
			.isEqualTo(200);
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.email));
		assertThat(byPassword(this.ada).visitor().fetch(PAGE).status()).isEqualTo(403);
	}

	@ParameterizedTest
	@ValueSource(strings = { "passkey-options", "passkey-add", "passkey-rename", "passkey-remove", "passkey-require",
			"totp-begin", "totp-confirm", "recovery-new", "second-factor-off" })
	void changingAFactorNeedsThisSiteAndARecentSignIn(String action) {
		byPassword(this.ada);
		assertThat(this.ada.request("POST", PAGE).from("https://other.example").form("action", action).send().error())
			.isEqualTo("cross_site");
		advance(Duration.ofMinutes(10));
		assertThat(this.account.act(action).status()).isIn(200, 400, 404);
		advance(Duration.ofSeconds(1));
		assertThat(this.account.act(action).header("WWW-Authenticate"))
			.isEqualTo("Bearer error=\"insufficient_user_authentication\", max_age=\"600\"");
		assertThat(this.ada.post(PAGE, "action", action).location()).startsWith(this.app.url("/auth?prompt=login"));
	}

	@Test
	void eachChangeIsAnEventAndNoneReachesTheApplicationsSender() {
		SoftPasskey passkey = signInAndAddPasskey();
		assertThat(this.account.act("passkey-rename", "id", passkey.id, "name", "<b>\u202ework</b>" + "x".repeat(99))
			.json()
			.at("/passkeys/0/name")
			.asString()).startsWith("<b> work").hasSize(64);
		assertThat(this.ada.get(PAGE).html().select("b")).isEmpty();
		AccountScript.Phone phone = this.account.addApp();
		this.account.act("recovery-new");
		assertThat(verify(atMfaStep(), phone.recoveryCodes().get(0)).error()).isEqualTo("invalid_code");
		this.account.act("passkey-require");
		this.account.act("passkey-remove", "id", passkey.id);
		assertThat(this.account.act("second-factor-off").body()).contains("\"totp\":false", "\"recoveryCodes\":0");
		assertThat(this.events).allMatch((event) -> event.subject().equals(subject()))
			.extracting(FactorChangedEvent::change)
			.containsExactly(Change.PASSKEY_ADDED, Change.PASSKEY_RENAMED, Change.AUTHENTICATOR_APP_ADDED,
					Change.RECOVERY_CODES_REPLACED, Change.PASSKEY_REQUIRED, Change.PASSKEY_REMOVED,
					Change.SECOND_FACTOR_OFF);
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
		assertThat(who(byPassword(this.app.visitor()).visitor())).isEqualTo(this.email);
	}

	@Test
	void recoveryCodesBehindARedirectAreForThatSessionAndTenMinutes() {
		AccountScript.Phone phone = signInAndAddApp();
		String shown = this.ada.request("POST", PAGE)
			.header("Sec-Fetch-Mode", "navigate")
			.form("action", "recovery-new")
			.send()
			.location();
		assertThat(this.ada.get(shown).html().select(".codes li")).hasSize(10);
		assertThat(verify(atMfaStep(), phone.code()).visitor().get(shown).html().select(".codes li")).isEmpty();
		advance(Duration.ofMinutes(10));
		assertThat(this.ada.get(shown).html().select(".codes li")).isEmpty();
	}

	@Test
	void handlerRequiresMfaOfSomeUsers() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of(this.email)).requireSecondFactor();
		Answer setUp = byPassword(this.ada).follow();
		setUp
			.submit("code", new AuthenticatorApp(setUp.html().select("a.secret").attr("href"), this.app.clock()).code())
			.submit();
		assertThat(this.account.act("second-factor-off").error()).isEqualTo("factor_required");
	}

	@Test
	void supportDeskListsAndRemoves() {
		SoftPasskey passkey = signInAndAddPasskey();
		this.account.addApp();
		Factors factors = this.app.bean(Factors.class);
		assertThat(factors.list(subject())).extracting(Factor::kind).containsExactly(Factor.Kind.values());
		assertThat(factors.remove("id-other", passkey.id)).isFalse();
		assertThat(factors.remove(subject(), factors.list(subject()).get(1).id())).isTrue();
		assertThat(who(byPassword(this.app.visitor()).visitor())).isEqualTo(this.email);
		assertThat(factors.removeAll(subject())).isEqualTo(2);
		assertThat(factors.list(subject())).isEmpty();
		assertThat(AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey).error())
			.isEqualTo("invalid_passkey");
	}

	@Test
	void sessionThatWasSignedOutWhileItWaitedSetsUpNoFactor() {
		Visitor thief = byPassword(this.app.visitor()).visitor();
		Answer setUp = thief.get(FACTOR).follow();
		String code = new AuthenticatorApp(setUp.html().select("a.secret").attr("href"), this.app.clock()).code();
		byPassword(this.ada);
		this.account.act("sign-out", "id", claims(thief).get("sid").asString());
		assertThat(setUp.submit("code", code).error()).isEqualTo("flow_expired");
		assertThat(this.app.bean(Factors.class).list(subject())).isEmpty();
		assertThat(who(this.ada)).isEqualTo(this.email);
	}

	@Test
	void removingAPasskeyEndsTheOtherSessionsThatPasskeysMade() {
		SoftPasskey planted = signInAndAddPasskey();
		Visitor laptop = byPassword(this.app.visitor()).visitor();
		Visitor thief = this.app.visitor();
		AccountScript.present(thief, "/auth/passkey/authorize", planted);
		assertThat(who(thief)).isEqualTo(this.email);
		this.account.act("passkey-remove", "id", planted.id);
		assertThat(Stream.of(thief, laptop, this.ada).map(FactorTests::who)).containsExactly("nobody", this.email,
				this.email);
	}

	@Test
	void passkeyCannotTakeTheIdOfAnotherKindOfFactor() {
		byPassword(this.ada);
		SoftPasskey passkey = new SoftPasskey(this.app.url(""));
		passkey.id = "totp";
		String credential = passkey.create(this.account.act("passkey-options").json());
		assertThat(this.account.act("passkey-add", "credential", credential).error()).isEqualTo("invalid_passkey");
	}

}
