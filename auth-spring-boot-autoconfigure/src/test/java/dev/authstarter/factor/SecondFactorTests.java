package dev.authstarter.factor;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.User;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** MFA, and the bypasses that other products have had. */
class SecondFactorTests extends FactorTests {

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("auth.second-factor.remember-browser=30d", "auth.providers.corp.type=link",
				"auth.second-factor.skip-for=corp", "auth.ui.theme.title=Shop: Büro & Co #1");
	}

	private Answer signInBy(String way, Visitor visitor) {
		return switch (way) {
			case "link" -> this.shop.signIn(visitor, this.email);
			case "link from another browser" -> {
				this.app.visitor().post("/auth/link/authorize", "email", this.email);
				yield visitor.get(secret()).submit();
			}
			case "code" -> visitor.post("/auth/code/authorize", "email", this.email).submit("code", secret());
			case "password" -> byPassword(visitor);
			case "registration" -> {
				this.app.bean(PasswordStore.class).delete(this.email);
				yield register(visitor);
			}
			case "reset" -> reset(visitor);
			case "callback" ->
				visitor.get(RedirectingProvider.callback(visitor.get("/auth/elsewhere/authorize"), this.email));
			case "custom" -> visitor.get("/auth/instant/authorize?user=" + this.user);
			case "parameter" -> {
				this.shop.handler = (signIn) -> SignInResult.session(User.of(this.email)).asParameter();
				yield byPassword(visitor);
			}
			default -> visitor.get(visitor.get(OAuthApp.of(this.app).authorizeUrl("user", this.user)).location());
		};
	}

	@ParameterizedTest
	@ValueSource(strings = { "link", "link from another browser", "code", "password", "registration", "reset",
			"callback", "custom", "parameter", "client" })
	void everySignInMethodRequiresMfa(String way) {
		AccountScript.Phone phone = signInAndAddApp();
		this.ada.post("/auth/logout");
		this.shop.signIns.clear();
		Visitor visitor = this.app.visitor();
		Answer page = signInBy(way, visitor).follow();
		assertThat(page.url()).startsWith(this.app.url(FACTOR + "?flow="));
		assertThat(page.submit("code", "000000x").error()).isEqualTo("invalid_code");
		assertThat(sessions().list(subject())).isEmpty();
		assertThat(visitor.cookies().keySet()).allMatch((name) -> name.startsWith("auth-flow-"));
		assertThat(visitor.fetch("/api/me").status()).isEqualTo(401);
		Map<String, String> end = Answer.query(page.submit("code", phone.code()).location());
		String token = end.containsKey("code") ? OAuthApp.access(OAuthApp.of(this.app).exchange(end.get("code")).json())
				: end.getOrDefault("token", visitor.cookies().get("auth-token"));
		assertThat(part(token, 1).toString()).contains("\"otp\",\"mfa\"]", "\"acr\":\"mfa\"",
				"\"auth_time\":" + this.app.clock().instant().getEpochSecond());
		assertThat(sessions().list(subject())).hasSize(1);
		assertThat(this.shop.signIns).hasSize(1);
	}

	@Test
	void pendingSignInIsBoundToItsBrowserAndUsedOnce() {
		AccountScript.Phone phone = signInAndAddApp();
		Answer pending = byPassword(this.app.visitor());
		Visitor copy = pending.visitor().copy();
		assertThat(this.app.visitor().get(pending.location()).error()).isEqualTo("flow_missing");
		assertThat(pending.visitor()
			.request("POST", FACTOR)
			.from("https://other.example")
			.form("action", "verify", "code", phone.code())
			.send()
			.error()).isEqualTo("cross_site");
		assertThat(verify(pending.visitor(), phone.code()).status()).isEqualTo(303);
		assertThat(verify(copy, phone.app().code(1)).error()).isEqualTo("flow_expired");
	}

	@ParameterizedTest
	@ValueSource(strings = { "continue", "skip", "totp-begin", "totp-confirm", "passkey-options", "passkey-add",
			"options", "verify", "" })
	void noOtherActionPasses(String action) {
		signInAndAddApp();
		Visitor thief = atMfaStep();
		assertThat(AccountScript.call(thief, FACTOR, action).status()).isEqualTo(400);
		assertThat(who(thief)).isEqualTo("nobody");
	}

	@Test
	void backLeadsToTheMfaStepAndCancelEndsIt() {
		AccountScript.Phone phone = signInAndAddApp();
		Answer pending = byPassword(this.app.visitor());
		Visitor copy = pending.visitor().copy();
		for (String earlier : List.of("/auth", "/auth/password/authorize")) {
			assertThat(pending.visitor().get(pending.location().replace(FACTOR, earlier)).location())
				.isEqualTo(pending.location());
		}
		assertThat(pending.visitor().post(FACTOR, "action", "cancel").error()).isEqualTo("access_denied");
		assertThat(verify(copy, phone.code()).error()).isEqualTo("flow_expired");
	}

	@ParameterizedTest
	@CsvSource({ "-2,400", "-1,303", "0,303", "1,303", "2,400" })
	void codeMayBeOneStepEarlyOrLateAndWorksOnce(int steps, int status) {
		String code = signInAndAddApp().app().code(steps);
		assertThat(verify(atMfaStep(), code.substring(0, 3) + " " + code.substring(3)).status()).isEqualTo(status);
		assertThat(verify(atMfaStep(), code).error()).isEqualTo("invalid_code");
	}

	@Test
	void codeThatConfirmedTheAppIsSpentAndSoIsOneBeforeTheLastUsed() {
		byPassword(this.ada);
		AuthenticatorApp phone = new AuthenticatorApp(this.account.act("totp-begin").json().get("uri").asString(),
				this.app.clock());
		assertThat(this.account.act("totp-confirm", "code", phone.code()).status()).isEqualTo(200);
		assertThat(verify(atMfaStep(), phone.code()).error()).isEqualTo("invalid_code");
		advance(Duration.ofSeconds(30));
		assertThat(Stream.of(1, 0).map((steps) -> verify(atMfaStep(), phone.code(steps)).status())).containsExactly(303,
				400);
	}

	@Test
	void pendingResetGrantsNoMoreGuesses() {
		signInAndAddApp();
		IntStream.range(0, 10)
			.forEach((i) -> this.app.visitor().post("/auth/password/authorize", "email", this.email, "password", "x"));
		assertThat(reset(this.app.visitor()).location()).contains(FACTOR);
		assertThat(byPassword(this.app.visitor()).status()).isEqualTo(429);
	}

	@Test
	void ofSignInsThatSendOneCodeAtOnceOnTwoNodesOneWins() {
		AccountScript.Phone phone = signInAndAddApp();
		try (TestApp second = node().start()) {
			for (String code : List.of(phone.code(), phone.recoveryCodes().get(0))) {
				List<Visitor> waiting = IntStream.range(0, 6)
					.mapToObj((i) -> atMfaStep().reaching(this.app.url(""), ((i % 2 == 0) ? second : this.app).url("")))
					.toList();
				assertThat(Race.run(6, (index) -> verify(waiting.get(index), code).status())).containsOnlyOnce(303)
					.containsOnly(303, 400);
			}
		}
	}

	@Test
	void fiveTriesASignInAndTwentyADayButNotForAKnownBrowserOrARecoveryCode() {
		AccountScript.Phone phone = signInAndAddApp();
		Visitor known = atMfaStep();
		verify(known, phone.code());
		known.post("/auth/logout");
		advance(Duration.ofMinutes(1));
		for (int signIn = 0; signIn < 4; signIn++) {
			Visitor thief = atMfaStep();
			assertThat(IntStream.range(0, 5).mapToObj((i) -> verify(thief, "1").error())).containsOnly("invalid_code");
			assertThat(verify(thief, phone.code()).error()).isEqualTo("too_many_attempts");
		}
		Visitor stranger = atMfaStep();
		assertThat(verify(stranger, phone.code()).error()).isEqualTo("too_many_requests");
		assertThat(verify(stranger, phone.recoveryCodes().get(0)).status()).isEqualTo(303);
		byPassword(known);
		assertThat(verify(known, phone.code()).status()).isEqualTo(303);
	}

	@Test
	void setUpThatIsLeftOrFailsChangesNothing() {
		byPassword(this.ada);
		this.account.act("totp-begin");
		assertThat(who(byPassword(this.app.visitor()).visitor())).isEqualTo(this.email);
		AccountScript.Phone old = this.account.addApp();
		assertThat(this.account.act("totp-begin").json().get("uri").asString()).isNotEqualTo(old.app().uri());
		assertThat(this.account.act("totp-confirm", "code", old.code()).error()).isEqualTo("invalid_code");
		assertThat(verify(atMfaStep(), old.code()).status()).isEqualTo(303);
	}

	@Test
	void recoveryCodeSignsInOnceAndIsEnoughToReplaceTheLostApp() {
		AccountScript.Phone lost = signInAndAddApp();
		assertThat(lost.recoveryCodes()).hasSize(10).doesNotHaveDuplicates();
		Visitor laptop = atMfaStep();
		verify(laptop, lost.recoveryCodes().get(3).toUpperCase(Locale.ROOT).replace('-', ' '));
		assertThat(verify(atMfaStep(), lost.recoveryCodes().get(3)).error()).isEqualTo("invalid_code");
		assertThat(accountOf(laptop).read().get("recoveryCodes").asInt()).isEqualTo(9);
		AccountScript.Phone bought = accountOf(laptop).addApp();
		assertThat(who(this.ada)).isEqualTo("nobody");
		assertThat(Stream.of(lost.code(), lost.recoveryCodes().get(0), bought.code())
			.map((code) -> verify(atMfaStep(), code).status())).containsExactly(400, 400, 303);
	}

	@Test
	void resetChangesNothingBeforeMfaAndThenRevokesOtherPendingSignIns() {
		AccountScript.Phone phone = signInAndAddApp();
		Visitor pending = this.shop.signIn(this.app.visitor(), this.email).visitor();
		Visitor resetting = reset(this.app.visitor()).visitor();
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).contains(PASSWORD);
		assertThat(who(this.ada)).isEqualTo(this.email);
		verify(resetting, phone.code());
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).contains("battery staple");
		assertThat(List.of(who(this.ada), who(resetting))).containsExactly("nobody", this.email);
		assertThat(verify(pending, phone.app().code(1)).error()).isEqualTo("flow_expired");
	}

	@Test
	void resetThatTheHandlerRefusesChangesNothing() {
		signInAndAddApp();
		this.shop.handler = (signIn) -> SignInResult.reject("No");
		assertThat(reset(this.app.visitor()).error()).isEqualTo("rejected");
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).contains(PASSWORD);
	}

	@Test
	void revokeAllRevokesAPendingSignIn() {
		AccountScript.Phone phone = signInAndAddApp();
		Visitor pending = atMfaStep();
		sessions().revokeAll(subject());
		assertThat(verify(pending, phone.code()).error()).isEqualTo("flow_expired");
	}

	@ParameterizedTest
	@ValueSource(strings = { "onboarding", "nobody", "somebody with a factor of their own" })
	void replaceIntoAnotherSubjectGivesNoSessionUntilItsFactorIsPassed(String before) {
		AccountScript.Phone phone = signInAndAddApp();
		Visitor visitor = this.app.visitor();
		if (before.equals("onboarding")) {
			this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.email));
			assertThat(byPassword(visitor).location()).doesNotContain(FACTOR);
		}
		else if (!before.equals("nobody")) {
			this.shop.signIn(visitor, "other-" + this.email);
			accountOf(visitor).addApp();
		}
		assertThat(visitor.post(before.equals("onboarding") ? "/welcome/as" : "/public/as", "email", this.email).body())
			.isEqualTo("public");
		assertThat(visitor.fetch("/auth/session").json().get("type").asString()).isEqualTo("public");
		assertThat(sessions().list(subject())).hasSize(1);
		assertThat(visitor.open("/orders").submit("code", phone.code()).follow().body())
			.isEqualTo("/orders of " + subject());
		assertThat(amr(visitor).contains("mfa")).isEqualTo(!before.equals("nobody"));
	}

	@Test
	void replaceAndRenewalKeepTimeAndMethodsButAnotherSubjectGetsNoFactor() {
		signInAndAddApp();
		JsonNode first = claims(this.ada);
		advance(Duration.ofHours(2));
		who(this.ada);
		this.ada.post("/public/as", "email", this.email);
		assertThat(claims(this.ada).get("iat")).isNotEqualTo(first.get("iat"));
		assertThat(amr(this.ada)).containsExactly("pwd", "otp", "mfa");
		assertThat(claims(this.ada).get("auth_time")).isEqualTo(first.get("auth_time"));
		this.ada.post("/public/as", "email", "other-" + this.email);
		assertThat(amr(this.ada)).containsExactly("pwd");
		assertThat(claims(this.ada).has("auth_time")).isFalse();
	}

	@Test
	void linkingNeedsWhatChangingAFactorNeeds() {
		AccountScript.Phone phone = signInAndAddApp();
		assertThat(this.ada.post("/auth/elsewhere/authorize").location()).startsWith("https://provider.example");
		Visitor skipped = this.app.visitor();
		skipped.post("/auth/corp/authorize", "email", this.email);
		skipped.get(secret());
		Answer refused = skipped.request("POST", "/auth/elsewhere/authorize")
			.header("Referer", this.app.url("/profile"))
			.send();
		Answer resumed = skipped.get(refused.follow().submit("code", phone.code()).location());
		assertThat(skipped.get(resumed.location()).location()).startsWith("https://provider.example");
		assertThat(skipped.post("/auth/elsewhere/authorize").location()).startsWith("https://provider.example");
		advance(Duration.ofMinutes(11));
		Answer stale = this.ada.post("/auth/elsewhere/authorize");
		assertThat(stale.location()).startsWith(this.app.url("/auth?prompt=login"));
		stale.follow();
		assertThat(byPassword(this.ada).location()).startsWith(this.app.url(FACTOR));
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
	}

	@Test
	void turningItOnEndsOtherSessionsAndShowsThePasskeys() {
		Visitor thief = byPassword(this.app.visitor()).visitor();
		accountOf(thief).addPasskey();
		String key = sessions().create(User.of(this.email));
		byPassword(this.ada);
		Answer setUp = this.ada.post(AccountScript.PAGE, "action", "totp-begin");
		Answer done = setUp.submit("code",
				new AuthenticatorApp(setUp.html().select("a.secret").attr("href"), this.app.clock()).code());
		assertThat(done.html().text()).contains("Check your passkeys");
		assertThat(done.html().select("[value=passkey-remove]")).hasSize(1);
		assertThat(List.of(who(thief), who(this.ada))).containsExactly("nobody", this.email);
		assertThat(sessions().verify(key)).isEmpty();
	}

	@Test
	void sessionCreatedByTheApplicationSkipsMfaAndIsNeverRecent() {
		signInAndAddApp();
		Visitor made = withCookie(sessions().create(User.of(this.email)));
		assertThat(who(made)).isEqualTo(this.email);
		assertThat(made.post("/public/as", "email", this.email).body()).isEqualTo("user");
		assertThat(claims(made).has("auth_time")).isFalse();
		assertThat(accountOf(made).act("second-factor-off").status()).isEqualTo(403);
		assertThat(made.get(FACTOR).location()).contains("prompt=login");

	}

	@Test
	void skippedProviderAddsNoFactorAndDoesNotAnswerAStepUp() {
		signInAndAddApp();
		for (String wish : List.of("", "mfa")) {
			Visitor visitor = this.app.visitor();
			visitor.post("/auth/corp/authorize", "email", this.email, "acr_values", wish);
			assertThat(visitor.get(secret()).location().contains(FACTOR)).isEqualTo(wish.equals("mfa"));
			if (wish.isEmpty()) {
				assertThat(amr(visitor)).containsExactly("email");
				assertThat(accountOf(visitor).act("second-factor-off").header("WWW-Authenticate"))
					.contains("insufficient_user_authentication", "acr_values=\"mfa\"");
			}
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "time", "revokeAll", "reset" })
	void rememberedBrowserAddsNoFactorAndEndsBy(String end) {
		AccountScript.Phone phone = signInAndAddApp();
		Visitor visitor = atMfaStep();
		visitor.post(FACTOR, "action", "verify", "code", phone.code(), "remember", "true");
		visitor.post("/auth/logout");
		byPassword(visitor);
		assertThat(amr(visitor)).containsExactly("pwd");
		visitor.post("/auth/logout");
		switch (end) {
			case "time" -> advance(Duration.ofDays(30));
			case "revokeAll" -> sessions().revokeAll(subject());
			default -> visitor.cookies().remove("auth-known");
		}
		assertThat((end.equals("reset") ? reset(visitor) : byPassword(visitor)).location()).contains(FACTOR);
	}

	@Test
	void rememberedBrowserIsNoUseForAnotherPerson() {
		Visitor thief = this.shop.signIn(this.app.visitor(), "other-" + this.email).visitor();
		AccountScript.Phone own = accountOf(thief).addApp();
		thief.post("/auth/logout");
		this.shop.signIn(thief, "other-" + this.email);
		thief.post(FACTOR, "action", "verify", "code", own.code(), "remember", "true");
		thief.post("/auth/logout");
		signInAndAddApp();
		assertThat(byPassword(thief).location()).contains(FACTOR);
	}

	@Test
	void stepUpGivesANewSessionAndFailsOnceTheOldOneIsRevoked() {
		byPassword(this.ada);
		String old = this.ada.cookies().get("auth-token");
		Answer setUp = this.ada.open(FACTOR + "?redirect_to=/orders");
		Answer codes = setUp.submit("code",
				new AuthenticatorApp(setUp.html().select("a.secret").attr("href"), this.app.clock()).code());
		Visitor copy = this.ada.copy();
		assertThat(codes.submit().follow().body()).isEqualTo("/orders of " + subject());
		assertThat(amr(this.ada)).contains("mfa");
		assertThat(sessions().verify(old)).isEmpty();
		assertThat(this.shop.signIns).hasSize(1);
		assertThat(copy.post(FACTOR, "action", "continue").error()).isEqualTo("flow_expired");

		Visitor skipped = this.app.visitor();
		skipped.post("/auth/corp/authorize", "email", this.email);
		skipped.get(secret());
		Answer page = skipped.open(FACTOR);
		sessions().revoke(claims(skipped).get("sid").asString());
		assertThat(page.submit("code", codes.html().select(".codes code").first().text()).error())
			.isEqualTo("flow_expired");
	}

	@Test
	void oldSessionCannotSetUpAFactorBySteppingUp() {
		byPassword(this.ada);
		advance(Duration.ofMinutes(11));
		assertThat(this.ada.get(FACTOR).location())
			.isEqualTo(this.app.url("/auth?prompt=login&acr_values=mfa&auth_reason=step-up"));
	}

	@ParameterizedTest
	@CsvSource({ "true,10,200", "true,11,400", "false,10,200", "false,11,400" })
	void setUpNeedsASignInThatIsStillRecent(boolean steppingUp, int minutes, int status) {
		this.ada.post("/auth/password/authorize", "email", this.email, "password", PASSWORD, "acr_values",
				steppingUp ? "" : "mfa");
		advance(Duration.ofMinutes(9));
		AuthenticatorApp phone = new AuthenticatorApp(this.ada.open(FACTOR).html().select("a.secret").attr("href"),
				this.app.clock());
		advance(Duration.ofMinutes(minutes - 9));
		assertThat(AccountScript.call(this.ada, FACTOR, "totp-confirm", "code", phone.code()).status())
			.isEqualTo(status);
		assertThat(this.app.bean(Factors.class).list(subject())).hasSize((status == 200) ? 2 : 0);
	}

	@Test
	void registrationIgnoresARememberedBrowser() {
		AccountScript.Phone phone = signInAndAddApp();
		this.account.addPasskey();
		Visitor visitor = atMfaStep();
		visitor.post(FACTOR, "action", "verify", "code", phone.code(), "remember", "true");
		visitor.post("/auth/logout");
		this.app.bean(PasswordStore.class).delete(this.email);
		assertThat(register(visitor).location()).contains(FACTOR);
		assertThat(visitor.fetch(FACTOR).json().get("page").asString()).isEqualTo("factor");
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).isEmpty();
	}

	@Test
	void storeHoldsNeitherTheAppsSecretNorARecoveryCode() {
		AccountScript.Phone phone = signInAndAddApp();
		StringBuilder all = new StringBuilder();
		this.app.bean(AuthStore.class).forEach((entry) -> all.append(entry.value()));
		assertThat(all).contains("lastStep")
			.doesNotContain(Answer.query(phone.app().uri()).get("secret"), phone.recoveryCodes().get(0),
					phone.recoveryCodes().get(0).replace("-", ""));
	}

	@Test
	void appsLabelHasOneColonAndNothingElseThatAUriReserves() {
		String uri = accountOf(signedIn("a+b#c@example.com")).act("totp-begin").json().get("uri").asString();
		String name = "Shop%20%20B%C3%BCro%20%26%20Co%20%231";
		assertThat(uri).startsWith("otpauth://totp/" + name + ":a%2Bb%23c%40example.com?").endsWith("&issuer=" + name);
	}

	@ParameterizedTest
	@ValueSource(strings = { AccountScript.PAGE, FACTOR })
	void scannedSecretOutlastsAWrongCodeAndAReload(String route) {
		this.ada.post("/auth/password/authorize", "email", this.email, "password", PASSWORD, "acr_values",
				route.equals(FACTOR) ? "mfa" : "");
		Answer page = this.ada.post(route, "action", "totp-begin");
		String uri = page.html().select("a.secret").attr("href");
		assertThat(List.of(page.submit("code", "1"), this.ada.post(route, "action", "totp-begin")))
			.allMatch((again) -> again.html().select("a.secret").attr("href").equals(uri));
		assertThat(page.submit("code", new AuthenticatorApp(uri, this.app.clock()).code()).html().select(".codes code"))
			.hasSize(10);
	}

	private Visitor remembering(Visitor visitor, String address, AccountScript.Phone phone) {
		this.shop.signIn(visitor, address);
		visitor.post(FACTOR, "action", "verify", "code", phone.code(), "remember", "true");
		visitor.post("/auth/logout");
		return visitor;
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void browserIsRememberedAtEachSignInUntilThereIsANewApp(boolean offInBetween) {
		Visitor visitor = remembering(this.app.visitor(), this.email, signInAndAddApp());
		for (int signIn = 0; signIn < 3; signIn++) {
			assertThat(who(byPassword(visitor).visitor())).isEqualTo(this.email);
			visitor.post("/auth/logout");
		}
		if (offInBetween) {
			assertThat(this.account.act("second-factor-off").status()).isEqualTo(200);
		}
		this.account.addApp();
		assertThat(byPassword(visitor).location()).contains(FACTOR);
	}

	@Test
	void resetDoesNotOfferToRememberTheBrowser() {
		signInAndAddApp();
		assertThat(atMfaStep().get(FACTOR).html().select("#remember")).hasSize(1);
		assertThat(reset(this.app.visitor()).follow().html().select("#code, #remember").eachAttr("id"))
			.containsExactly("code");
	}

	@Test
	void browserRemembersEachOfThoseWhoShareIt() {
		List<String> people = List.of("first-" + this.email, "second-" + this.email);
		people.forEach((person) -> remembering(this.ada, person, accountOf(signedIn(person)).addApp()));
		accountOf(signedIn(this.email)).addApp();
		for (String person : people) {
			assertThat(who(this.shop.signIn(this.ada, person).visitor())).isEqualTo(person);
			this.ada.post("/auth/logout");
		}
		assertThat(byPassword(this.ada).location()).contains(FACTOR);
	}

	@Test
	void recoveryCodeMayBeTypedInFullWidthLetters() {
		StringBuilder wide = new StringBuilder();
		signInAndAddApp().recoveryCodes().get(0).chars().forEach((letter) -> wide.appendCodePoint(letter + 0xfee0));
		assertThat(verify(atMfaStep(), wide.toString()).status()).isEqualTo(303);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void signInGoesOnOnceASupportDeskHasRemovedTheFactorThatItWaitsFor(boolean resetting) {
		signInAndAddApp();
		Visitor waiting = resetting ? reset(this.app.visitor()).visitor() : atMfaStep();
		this.app.bean(Factors.class).removeAll(subject());
		assertThat(waiting.open(FACTOR).body()).isEqualTo(this.email);
		assertThat(amr(waiting)).doesNotContain("mfa");
	}

}
