package dev.authstarter.factor;

import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

import dev.authstarter.fixtures.User;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

import static org.assertj.core.api.Assertions.assertThat;

class PasskeyTests extends FactorTests {

	private static final String ROUTE = AccountScript.PASSKEY;

	private Answer signIn(SoftPasskey passkey) {
		return AccountScript.present(this.app.visitor(), ROUTE, passkey);
	}

	@Test
	void handlerGetsTheIdentityAgainAndItCountsAsBothFactors() {
		SoftPasskey passkey = signInAndAddPasskey();
		this.account.addApp();
		Visitor visitor = signIn(passkey).visitor();
		SignIn signIn = this.shop.lastSignIn();
		assertThat(List.of(signIn.identity().provider(), signIn.identity().email(), signIn.identity().claims(),
				signIn.passkeySubject(), signIn.parameters()))
			.containsExactly("password", Optional.of(this.email), Map.of("email", this.email), Optional.of(subject()),
					Map.of());
		assertThat(amr(visitor)).containsExactly("swk", "mfa");
		AccountScript.present(visitor, ROUTE, passkey);
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
	}

	@Test
	void optionsAskForWhatIsEnforcedAndStoreNothing() {
		SoftPasskey passkey = signInAndAddPasskey();
		assertThat(this.account.act("passkey-options").body()).contains("\"residentKey\":\"required\"",
				"\"userVerification\":\"required\"", passkey.id);
		Supplier<Integer> entries = () -> {
			AtomicInteger count = new AtomicInteger();
			this.app.bean(AuthStore.class).forEach((entry) -> count.incrementAndGet());
			return count.get();
		};
		int before = entries.get();
		JsonNode options = AccountScript.call(this.app.visitor(), ROUTE, "options").json();
		assertThat(List.of(options.get("rpId").asString(), options.get("userVerification").asString()))
			.containsExactly("localhost", "required");
		assertThat(entries.get()).isEqualTo(before);
	}

	@ParameterizedTest
	@ValueSource(strings = { "unverified", "origin", "port", "somebody else's handle", "no handle", "another key",
			"removed", "password deleted", "other subject" })
	void isRefusedFor(String fault) {
		SoftPasskey others = accountOf(signedIn("other-" + this.email)).addPasskey();
		SoftPasskey passkey = signInAndAddPasskey();
		Visitor visitor = this.app.visitor();
		JsonNode options = AccountScript.call(visitor, ROUTE, "options").json();
		switch (fault) {
			case "unverified" -> passkey.flags &= ~SoftPasskey.VERIFIED;
			case "origin" -> passkey.origin = "https://other.example";
			case "port" -> passkey.origin = "http://localhost:1";
			case "somebody else's handle" -> passkey.userHandle = others.userHandle;
			case "no handle" -> passkey.userHandle = "";
			case "another key" -> others.userHandle = passkey.userHandle;
			case "removed" -> this.account.act("passkey-remove", "id", passkey.id);
			case "password deleted" -> this.app.bean(PasswordStore.class).delete(this.email);
			default -> this.shop.handler = (signIn) -> SignInResult.session(User.of("admin"));
		}
		String credential = fault.equals("another key") ? others.get(options).replace(others.id, passkey.id)
				: passkey.get(options);
		assertThat(AccountScript.call(visitor, ROUTE, "verify", "credential", credential).error())
			.isEqualTo("invalid_passkey");
		assertThat(who(visitor)).isEqualTo("nobody");
	}

	@Test
	void somebodyElsesPasskeyIsNoSecondFactor() {
		SoftPasskey thiefs = accountOf(signedIn("other-" + this.email)).addPasskey();
		SoftPasskey own = signInAndAddPasskey();
		assertThat(this.account.act("passkey-require").json().get("recoveryCodes")).hasSize(10);
		assertThat(AccountScript.present(atMfaStep(), FACTOR, thiefs).error()).isEqualTo("invalid_passkey");
		String handle = own.userHandle;
		own.userHandle = thiefs.userHandle;
		assertThat(AccountScript.present(atMfaStep(), FACTOR, own).error()).isEqualTo("invalid_passkey");
		own.userHandle = handle;
		assertThat(AccountScript.present(atMfaStep(), FACTOR, own).status()).isEqualTo(303);
	}

	@Test
	void challengeWorksOnceAndInItsOwnFlow() {
		SoftPasskey passkey = signInAndAddPasskey();
		Visitor visitor = this.app.visitor();
		String credential = passkey.get(AccountScript.call(visitor, ROUTE, "options").json());
		Visitor copy = visitor.copy();
		assertThat(AccountScript.call(this.app.visitor(), ROUTE, "verify", "credential", credential).error())
			.isEqualTo("invalid_passkey");
		assertThat(AccountScript.call(visitor, ROUTE, "verify", "credential", credential).status()).isEqualTo(303);
		advance(Duration.ofMinutes(2));
		assertThat(AccountScript.call(copy, ROUTE, "verify", "credential", credential).error())
			.isEqualTo("invalid_passkey");
	}

	@ParameterizedTest
	@CsvSource({ "60,303", "120,400" })
	void pageThatHasBeenOpenKeepsItsTargetAndItsChallenge(int minutes, int status) {
		SoftPasskey passkey = signInAndAddPasskey();
		Visitor visitor = this.app.visitor();
		String flow = visitor.get("/auth/code/authorize?redirect_to=/orders").html().select("[name=flow]").val();
		Answer options = AccountScript.call(visitor, ROUTE, "options", "flow", flow);
		assertThat(options.setCookies()).isEmpty();
		advance(Duration.ofMinutes(minutes));
		Answer answer = visitor.post(ROUTE, "flow", flow, "action", "verify", "credential",
				passkey.get(options.json()));
		assertThat(answer.status()).isEqualTo(status);
		assertThat(((status == 303) ? answer
				: AccountScript.call(visitor, ROUTE, "verify", "flow", flow, "credential",
						passkey.get(AccountScript.call(visitor, ROUTE, "options", "flow", flow).json())))
			.location()).isEqualTo(this.app.url("/orders"));
	}

	@ParameterizedTest
	@CsvSource({ "true,0,0,303", "true,5,3,303", "false,0,0,303", "false,5,6,303", "false,5,5,400", "false,5,0,400" })
	void counterMustRiseOnlyWhereThePasskeyCannotBeSynced(boolean syncable, int first, int second, int status) {
		SoftPasskey passkey = new SoftPasskey(this.app.url(""));
		passkey.flags &= syncable ? ~0 : ~SoftPasskey.SYNCABLE;
		accountOf(byPassword(this.ada).visitor()).add(passkey);
		passkey.counter = first;
		assertThat(signIn(passkey).status()).isEqualTo(303);
		passkey.counter = second;
		assertThat(signIn(passkey).status()).isEqualTo(status);
	}

	@Test
	void badCredentialIsAClearErrorEverywhere() {
		SoftPasskey passkey = signInAndAddPasskey();
		this.account.addApp();
		String good = passkey.get(AccountScript.call(this.app.visitor(), ROUTE, "options").json());
		for (String bad : List.of("", "null", "[]", "{}", "{\"response\":{}}",
				"{\"response\":{\"attestationObject\":\"gYGB\",\"clientDataJSON\":\"e30\"}}", "[".repeat(5000),
				good.substring(0, 99), good.replace("\"signature\":\"", "\"signature\":\"!"),
				good.replace("{\"", "{\"pad\":\"" + "x".repeat(9000) + "\",\""))) {
			assertThat(AccountScript.call(this.app.visitor(), ROUTE, "verify", "credential", bad).error())
				.isEqualTo("invalid_passkey");
			assertThat(this.account.act("passkey-add", "credential", bad).error()).isEqualTo("invalid_passkey");
		}
		assertThat(this.ada.request("POST", AccountScript.PAGE)
			.header("Accept", "application/json")
			.body("application/json", "{")
			.send()
			.error()).isEqualTo("invalid_request");
	}

	@Test
	void addingNeedsVerificationThisOriginAndThisSessionsChallenge() {
		byPassword(this.ada);
		JsonNode others = accountOf(byPassword(this.app.visitor()).visitor()).act("passkey-options").json();
		SoftPasskey unverified = new SoftPasskey(this.app.url(""));
		unverified.flags &= ~SoftPasskey.VERIFIED;
		for (String credential : List.of(new SoftPasskey(this.app.url("")).create(others),
				unverified.create(this.account.act("passkey-options").json()),
				new SoftPasskey("https://other.example").create(this.account.act("passkey-options").json()))) {
			assertThat(this.account.act("passkey-add", "credential", credential).error()).isEqualTo("invalid_passkey");
		}
		assertThat(this.account.read().get("passkeys")).isEmpty();
	}

	@Test
	void userMayHaveTwentyPasskeys() {
		byPassword(this.ada);
		IntStream.range(0, 20).forEach((i) -> this.account.addPasskey());
		assertThat(this.account.act("passkey-options").error()).isEqualTo("too_many_passkeys");
	}

	@Test
	void usersOfOtherProvidersAddNoneAndTheHandlerMayStillRefuse() {
		Visitor social = this.app.visitor().get("/auth/instant/authorize?user=" + this.user).visitor();
		assertThat(accountOf(social).act("passkey-options").error()).isEqualTo("passkey_not_offered");
		SoftPasskey passkey = signInAndAddPasskey();
		this.shop.handler = (signIn) -> SignInResult.reject("Disabled");
		assertThat(signIn(passkey).error()).isEqualTo("rejected");
	}

	@ParameterizedTest
	@CsvSource({ "auth.providers.password.enabled=false,invalid_passkey",
			"auth.allowed-emails=*@other.example,not_allowed" })
	void currentSettingsDecideWhetherAPasskeySignsIn(String setting, String error) {
		SoftPasskey passkey = signInAndAddPasskey();
		try (TestApp later = node()
			.properties("auth.providers.password", "auth.providers.password.type=password",
					"auth.providers.passkey.for-providers=password", setting)
			.start()) {
			assertThat(
					AccountScript.present(this.app.visitor().reaching(this.app.url(""), later.url("")), ROUTE, passkey)
						.error())
				.isEqualTo(error);
		}
	}

	@Test
	void afterAResetThePersonIsShownTheirPasskeysAndAThiefsEndsWithItsSessions() {
		SoftPasskey planted = accountOf(byPassword(this.app.visitor()).visitor()).addPasskey();
		Answer review = reset(this.ada).follow();
		assertThat(review.html().text()).contains("Check your passkeys");
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).contains("battery staple");
		Visitor thief = signIn(planted).visitor();
		assertThat(review.submit().submit().follow().body()).isEqualTo(this.email);
		assertThat(who(thief)).isEqualTo("nobody");
		assertThat(signIn(planted).error()).isEqualTo("invalid_passkey");
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void passkeyOfADeletedPasswordDoesNotOpenTheAddressesNextAccount(boolean byReset) {
		SoftPasskey old = signInAndAddPasskey();
		this.app.bean(PasswordStore.class).delete(this.email);
		Visitor heir = this.app.visitor();
		Answer review = (byReset ? reset(heir) : register(heir)).follow();
		assertThat(signIn(old).error()).isEqualTo("invalid_passkey");
		assertThat(review.html().text()).contains("Check your passkeys");
		heir.post(FACTOR, "action", "continue");
		assertThat(signIn(accountOf(heir).addPasskey()).status()).isEqualTo(303);
		assertThat(signIn(old).error()).isEqualTo("invalid_passkey");
	}

	@Test
	void passkeyOutlastsAnAttemptToRegisterItsAddressAgain() {
		SoftPasskey passkey = signInAndAddPasskey();
		assertThat(register(this.app.visitor()).error()).isEqualTo("already_registered");
		assertThat(signIn(passkey).status()).isEqualTo(303);
	}

	@Test
	void offerComesOnlyToAPersonWhoHasNoneAndHasSkippedNoFactor() {
		try (TestApp offering = node()
			.properties("auth.providers.passkey.offer=true", "auth.second-factor.skip-for=password")
			.start()) {
			Supplier<Visitor> visitor = () -> this.app.visitor().reaching(this.app.url(""), offering.url(""));
			Visitor first = byPassword(visitor.get()).visitor();
			String late = new SoftPasskey(this.app.url(""))
				.create(AccountScript.call(first, FACTOR, "passkey-options").json());
			advance(Duration.ofMinutes(11));
			assertThat(AccountScript.call(first, FACTOR, "passkey-add", "credential", late).error())
				.isEqualTo("flow_expired");
			assertThat(first.post(FACTOR, "action", "skip").follow().body()).isEqualTo(this.email);
			first.post("/auth/logout");
			byPassword(first);
			first.post(FACTOR, "action", "skip");
			accountOf(first).addApp();
			assertThat(byPassword(visitor.get()).location()).doesNotContain(FACTOR);
			accountOf(first).act("second-factor-off");
			Visitor second = byPassword(visitor.get()).visitor();
			String credential = new SoftPasskey(this.app.url(""))
				.create(AccountScript.call(second, FACTOR, "passkey-options").json());
			assertThat(second.post(FACTOR, "action", "passkey-add", "credential", credential).follow().body())
				.isEqualTo(this.email);
			assertThat(byPassword(visitor.get()).location()).doesNotContain(FACTOR);
		}
	}

	@Test
	void siteAtAnIpAddressShowsNoButton() {
		assertThat(this.ada.get("/auth").html().select("[data-provider=passkey]")).hasSize(1);
		try (TestApp byAddress = base().properties("auth.base-url=http://192.0.2.1", "auth.secret=0123456789abcdef")
			.bean(SecurityNoticeSender.class, (notice) -> {
			})
			.start()) {
			assertThat(byAddress.visitor().get("/auth").body()).contains("data-provider=\"code\"")
				.doesNotContain("data-provider=\"passkey\"", "passkey.js");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "EC", "Ed25519", "RSA" })
	void eachAlgorithmOnOfferWorksWithAnExtensionAndAnAttestationThatNobodyAskedFor(String algorithm) {
		byPassword(this.ada);
		SoftPasskey passkey = new SoftPasskey(this.app.url(""), algorithm);
		passkey.protects = true;
		passkey.attests = algorithm.equals("EC");
		assertThat(this.account.act("passkey-options").body()).contains("\"alg\":-7", "\"alg\":-8", "\"alg\":-257");
		assertThat(who(signIn(this.account.add(passkey)).visitor())).isEqualTo(this.email);
	}

	@ParameterizedTest
	@ValueSource(strings = { "missing", "null", "unknown", "padded" })
	void credentialMayComeAsOtherFrontEndsSpellIt(String spelling) {
		UnaryOperator<String> respelt = (credential) -> {
			ObjectNode json = (ObjectNode) JsonMapper.shared().readTree(credential);
			ObjectNode response = (ObjectNode) json.get("response");
			switch (spelling) {
				case "missing" -> {
					json.remove("clientExtensionResults");
					response.remove("transports");
				}
				case "null" -> {
					json.putNull("clientExtensionResults").putNull("authenticatorAttachment");
					response.putNull("transports");
				}
				case "unknown" -> {
					json.put("authenticatorAttachment", "implant").putObject("clientExtensionResults").put("new", 1);
					response.put("publicKeyAlgorithm", -7).putArray("transports").add("cable").add("smart-card");
				}
				default -> List.of(json, response)
					.forEach((node) -> List.copyOf(node.propertyNames())
						.stream()
						.filter((name) -> node.get(name).isString() && !name.equals("type"))
						.forEach((name) -> node.put(name,
								node.get(name).asString() + "=".repeat(-node.get(name).asString().length() & 3))));
			}
			return json.toString();
		};
		byPassword(this.ada);
		SoftPasskey passkey = new SoftPasskey(this.app.url(""));
		passkey.id = passkey.id.substring(0, 40) + "AA";
		assertThat(this.account
			.act("passkey-add", "credential", respelt.apply(passkey.create(this.account.act("passkey-options").json())))
			.error()).isEmpty();
		this.account.act("passkey-require");
		for (String route : List.of(ROUTE, FACTOR)) {
			Visitor visitor = route.equals(ROUTE) ? this.app.visitor() : atMfaStep();
			Answer options = AccountScript.call(visitor, route, "options");
			assertThat(options.body().contains("[\"cable\",\"smart-card\"]"))
				.isEqualTo(route.equals(FACTOR) && spelling.equals("unknown"));
			AccountScript.call(visitor, route, "verify", "credential", respelt.apply(passkey.get(options.json())));
			assertThat(who(visitor)).isEqualTo(this.email);
		}
	}

	@ParameterizedTest
	@CsvSource({ "byte order mark,''", "more members,''", "padded challenge,''", "other ceremony,invalid_passkey",
			"in a frame,invalid_passkey", "under another page,invalid_passkey", "Android app,invalid_passkey",
			"nobody present,invalid_passkey", "synced but not syncable,invalid_passkey" })
	void bothCeremoniesValidateClientDataAndFlagsAsWebAuthnSpecifies(String oddity, String error) {
		SoftPasskey known = signInAndAddPasskey();
		SoftPasskey another = new SoftPasskey(this.app.url(""));
		another.attests = true;
		for (SoftPasskey passkey : List.of(known, another)) {
			switch (oddity) {
				case "byte order mark" -> passkey.client = (json) -> "\ufeff" + json;
				case "more members" ->
					passkey.client = (json) -> json.replace("{", "{\"crossOrigin\":false,\"new\":{\"a\":[]},");
				case "padded challenge" ->
					passkey.client = (json) -> json.replaceFirst("(\"challenge\":\"[^\"]+)", "$1=");
				case "other ceremony" -> passkey.client = (json) -> json.replaceFirst("webauthn\\.\\w+",
						(passkey == known) ? "webauthn.create" : "webauthn.get");
				case "in a frame" -> passkey.client = (json) -> json.replace("{", "{\"crossOrigin\":true,");
				case "under another page" ->
					passkey.client = (json) -> json.replace("{", "{\"topOrigin\":\"https://other.example\",");
				case "Android app" -> passkey.origin = "android:apk-key-hash:" + "A".repeat(43);
				case "nobody present" -> passkey.flags &= ~0x01;
				default -> passkey.flags ^= SoftPasskey.SYNCABLE | 0x10;
			}
		}
		assertThat(List.of(signIn(known),
				this.account.act("passkey-add", "credential",
						another.create(this.account.act("passkey-options").json()))))
			.extracting(Answer::error)
			.containsOnly(error);
	}

	@ParameterizedTest
	@CsvSource({ "true,200", "null,200", "false,400" })
	void credentialThatSaysItIsNotDiscoverableIsNotAdded(String discoverable, int status) {
		byPassword(this.ada);
		String credential = new SoftPasskey(this.app.url("")).create(this.account.act("passkey-options").json())
			.replace("Results\":{}", "Results\":{\"appid\":false,\"credProps\":{\"rk\":" + discoverable + "}}");
		assertThat(this.account.act("passkey-add", "credential", credential).status()).isEqualTo(status);
	}

	@Test
	void emptyUserHandleIsEnoughOnlyWhereThePersonIsKnown() {
		SoftPasskey passkey = signInAndAddPasskey();
		this.account.act("passkey-require");
		passkey.userHandle = "";
		assertThat(signIn(passkey).error()).isEqualTo("invalid_passkey");
		assertThat(who(AccountScript.present(atMfaStep(), FACTOR, passkey).visitor())).isEqualTo(this.email);
	}

	@Test
	void userHandleIsShortOpaqueAndOutlastsTheLastPasskey() {
		this.email = "a".repeat(64) + "@" + "b".repeat(60) + "." + "c".repeat(60) + ".example";
		this.ada = signedIn(this.email);
		AccountScript own = accountOf(this.ada);
		SoftPasskey first = own.addPasskey();
		assertThat(Base64.getUrlDecoder().decode(first.userHandle)).hasSize(32);
		assertThat(own.act("passkey-remove", "id", first.id).json().get("passkeys")).isEmpty();
		assertThat(own.addPasskey().userHandle).isEqualTo(first.userHandle);
		assertThat(own.addApp().recoveryCodes()).hasSize(10);
	}

	@Test
	void idIsAddedOnceAndAnotherUserGainsNothingByReusingIt() {
		SoftPasskey own = signInAndAddPasskey();
		SoftPasskey copy = new SoftPasskey(this.app.url(""));
		copy.id = own.id;
		assertThat(
				this.account.act("passkey-add", "credential", copy.create(this.account.act("passkey-options").json()))
					.error())
			.isEqualTo("invalid_passkey");
		accountOf(signedIn("other-" + this.email)).add(copy);
		copy.userHandle = own.userHandle;
		assertThat(signIn(copy).error()).isEqualTo("invalid_passkey");
		assertThat(who(signIn(own).visitor())).isEqualTo(this.email);
	}

	@ParameterizedTest
	@CsvSource({ "1023,200", "1024,400" })
	void idMayBeAsLongAsWebAuthnAllows(int bytes, int status) {
		byPassword(this.ada);
		SoftPasskey passkey = new SoftPasskey(this.app.url(""));
		passkey.id = Base64.getUrlEncoder().withoutPadding().encodeToString(new byte[bytes]);
		assertThat(this.account
			.act("passkey-add", "credential", passkey.create(this.account.act("passkey-options").json()))
			.status()).isEqualTo(status);
	}

	@Test
	void passkeyThatTurnsOutToBeSyncedCountsAsSuchFromThenOn() {
		byPassword(this.ada);
		SoftPasskey passkey = new SoftPasskey(this.app.url(""));
		passkey.flags &= ~SoftPasskey.SYNCABLE;
		this.account.add(passkey);
		assertThat(amr(signIn(passkey).visitor())).containsExactly("hwk", "mfa");
		for (int change = 0; change < 2; change++) {
			passkey.flags ^= SoftPasskey.SYNCABLE;
			Answer answer = signIn(passkey);
			assertThat(answer.status()).isEqualTo(303);
			assertThat(amr(answer.visitor())).containsExactly("swk", "mfa");
		}
	}

}
