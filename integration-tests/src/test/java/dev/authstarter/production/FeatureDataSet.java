package dev.authstarter.production;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Objects;
import java.util.Properties;

import dev.authstarter.factor.Factor;
import dev.authstarter.factor.Factors;
import dev.authstarter.session.Session;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.test.util.ReflectionTestUtils;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * One of everything that factors, single sign-on and third parties store, with the
 * secrets that were handed out for it. It leaves the clock alone.
 */
record FeatureDataSet(Properties values) {

	static final String[] SETTINGS = { "auth.providers.passkey.for-providers=instant,password",
			"auth.second-factor.mode=optional", "auth.second-factor.remember-browser=30d",
			"auth.issuer.single-sign-on=true", "auth.issuer.third-parties=registration",
			"auth.resources.notes.path=/notes", "auth.resources.notes.scopes=notes:read",
			"auth.issuer.clients.shop.redirect-uris=" + ClusterAppClient.REDIRECT_URI,
			"auth.issuer.clients.cli.grants=device_code" };

	private static final String PASSWORD = "correct horse";

	static FeatureDataSet at(TestApp app) {
		FeatureDataSet featureDataSet = new FeatureDataSet(new Properties());
		featureDataSet.addFactors(app);
		featureDataSet.addFactorOfAnAddress(app);
		featureDataSet.connectApps(app);
		return featureDataSet;
	}

	/** The passkey is added after a password, on which it then depends. */
	private void addFactors(TestApp app) {
		Visitor una = ClusterApp.visitor(app);
		una.post("/auth/password/register", "action", "register", "email", "una@example.com", "password", PASSWORD,
				"repeat", PASSWORD);
		una.post("/auth/password/register", "action", "verify", "code", ClusterApp.sent(app, "una@example.com"));
		AccountScript account = new AccountScript(una, app.clock());
		SoftPasskey passkey = account.add(new SoftPasskey(ClusterApp.ORIGIN));
		this.values.put("passkey-id", passkey.id);
		this.values.put("passkey-user", passkey.userHandle);
		KeyPair key = (KeyPair) ReflectionTestUtils.getField(passkey, "key");
		this.values.put("passkey-key", Base64.getEncoder().encodeToString(key.getPrivate().getEncoded()));

		this.values.put("app-uri", account.act("totp-begin").json().required("uri").asString());
		JsonNode codes = account.act("totp-confirm", "code", phone(app).code(-1)).json().required("recoveryCodes");
		this.values.put("spent-recovery-code", codes.get(0).asString());
		this.values.put("recovery-code", codes.get(1).asString());

		Visitor passed = atTheGate(ClusterApp.visitor(app));
		AccountScript.call(passed, AccountScript.FACTOR, "verify", "code", get("spent-recovery-code"), "remember",
				"true");
		this.values.put("two-factor-cookie", passed.cookies().get(ClusterApp.COOKIE));
		this.values.put("remembered-browser", passed.cookies().get("__Host-auth-remember"));
		this.values.put("parked-cookies", atTheGate(ClusterApp.visitor(app)).cookieHeader());
	}

	/** With the built-in session type, the address holds it for all of its subjects. */
	private void addFactorOfAnAddress(TestApp app) {
		AccountScript account = new AccountScript(ClusterApp.signedIn(app, "plain"), app.clock());
		String uri = account.act("totp-begin").json().required("uri").asString();
		assertThat(account.act("totp-confirm", "code", new AuthenticatorApp(uri, app.clock()).code(-1)).status())
			.isEqualTo(200);
		this.values.put("address-app-uri", uri);
	}

	private void connectApps(TestApp app) {
		Visitor tom = ClusterApp.signedIn(app, "tom");
		ClusterAppClient agent = ClusterAppClient.registered(() -> ClusterApp.visitor(app));
		Answer tokens = agent.exchange(ClusterAppClient.codeIn(agent.ask(tom, "").submit("action", "allow")));
		this.values.put("agent-id", agent.id());
		this.values.put("agent-access-token", ClusterAppClient.accessToken(tokens));
		this.values.put("agent-refresh-token", ClusterAppClient.refreshToken(tokens));
		this.values.put("remembered-sign-in", tom.cookies().get("__Host-auth-sso"));

		JsonNode device = ClusterApp.visitor(app).post("/auth/device_authorization", "client_id", "cli").json();
		tom.post("/auth/device", "user_code", device.required("user_code").asString())
			.follow()
			.submit("action", "allow");
		this.values.put("device-code", device.required("device_code").asString());
	}

	/** Spends what is single use. */
	void assertAllWorkOn(TestApp app) {
		assertFactorsWorkOn(app);
		assertFactorOfAnAddressWorksOn(app);
		assertAppsWorkOn(app);
	}

	private void assertFactorsWorkOn(TestApp app) {
		assertThat(app.bean(Factors.class).list(ClusterApp.Member.of("una@example.com").id())).extracting(Factor::kind)
			.containsExactly(Factor.Kind.PASSKEY, Factor.Kind.AUTHENTICATOR_APP, Factor.Kind.RECOVERY_CODES);
		assertThat(app.bean(Sessions.class).verify(get("two-factor-cookie")).map(Session::amr).orElseThrow())
			.containsExactly("pwd", "otp", "mfa");
		assertIsUna(AccountScript.present(ClusterApp.visitor(app), AccountScript.PASSKEY, passkey()));

		Visitor parked = parked(app);
		assertThat(verify(parked, phone(app).code(-1)).error()).as("spent").isEqualTo("invalid_code");
		assertIsUna(verify(parked, phone(app).code()));

		Visitor lost = atTheGate(ClusterApp.visitor(app));
		assertThat(verify(lost, get("spent-recovery-code")).error()).isEqualTo("invalid_code");
		assertIsUna(verify(lost, get("recovery-code")));

		Visitor remembered = ClusterApp.visitor(app);
		remembered.cookies().put("__Host-auth-remember", get("remembered-browser"));
		assertIsUna(byPassword(remembered));
	}

	private void assertFactorOfAnAddressWorksOn(TestApp app) {
		assertThat(app.bean(Factors.class).list("instant:plain")).hasSize(2);
		Visitor byLink = ClusterApp.visitor(app)
			.post("/auth/link/authorize", "email", ClusterApp.OF_BUILT_IN_TYPE)
			.visitor();
		assertThat(byLink.get(ClusterApp.sent(app, ClusterApp.OF_BUILT_IN_TYPE)).location())
			.contains(AccountScript.FACTOR);
		verify(byLink, new AuthenticatorApp(get("address-app-uri"), app.clock()).code());
		assertThat(byLink.cookies()).containsKey(ClusterApp.COOKIE);
	}

	private static String subjectOf(String token) {
		return JsonMapper.shared()
			.readTree(Base64.getUrlDecoder().decode(token.split("\\.")[1]))
			.required("sub")
			.asString();
	}

	private void assertAppsWorkOn(TestApp app) {
		ClusterAppClient agent = new ClusterAppClient(() -> ClusterApp.visitor(app), get("agent-id"));
		String refreshed = ClusterAppClient.accessToken(agent.refresh(get("agent-refresh-token")));
		assertThat(subjectOf(refreshed)).as("the pseudonym").isEqualTo(subjectOf(get("agent-access-token")));
		for (String token : new String[] { get("agent-access-token"), refreshed }) {
			assertThat(ClusterApp.visitor(app).request("GET", "/notes").bearer(token).send().body())
				.isEqualTo("tom@example.com");
			assertThat(ClusterApp.me(app, token).status()).isEqualTo(401);
		}
		assertThat(poll(app).status()).isEqualTo(200);

		Visitor tom = remembered(app);
		ClusterAppClient shop = new ClusterAppClient(() -> ClusterApp.visitor(app), "shop");
		assertThat(shop.exchange(ClusterAppClient.codeIn(shop.ask(tom, "&prompt=none"))).status()).isEqualTo(200);
		assertThat(agent.exchange(ClusterAppClient.codeIn(agent.ask(tom, ""))).status()).as("not asked again")
			.isEqualTo(200);
		app.bean(Sessions.class).revokeAll(ClusterApp.Member.of("tom@example.com").id());
		assertThat(shop.ask(tom, "&prompt=none").location()).contains("error=login_required");
	}

	private Visitor parked(TestApp app) {
		Visitor parked = ClusterApp.visitor(app);
		for (String cookie : get("parked-cookies").split("; ")) {
			parked.cookies().put(cookie.split("=", 2)[0], cookie.split("=", 2)[1]);
		}
		return parked;
	}

	private Visitor remembered(TestApp app) {
		Visitor tom = ClusterApp.visitor(app);
		tom.cookies().put("__Host-auth-sso", get("remembered-sign-in"));
		return tom;
	}

	private Answer poll(TestApp app) {
		return ClusterApp.visitor(app)
			.post("/auth/token", "grant_type", "urn:ietf:params:oauth:grant-type:device_code", "client_id", "cli",
					"device_code", get("device-code"));
	}

	private static Answer byPassword(Visitor visitor) {
		return visitor.post("/auth/password/authorize", "email", "una@example.com", "password", PASSWORD);
	}

	private static Visitor atTheGate(Visitor visitor) {
		assertThat(byPassword(visitor).location()).contains(AccountScript.FACTOR);
		return visitor;
	}

	private static Answer verify(Visitor visitor, String code) {
		return AccountScript.call(visitor, AccountScript.FACTOR, "verify", "code", code);
	}

	private static void assertIsUna(Answer finished) {
		assertThat(finished.follow().body()).isEqualTo("una@example.com");
	}

	private AuthenticatorApp phone(TestApp app) {
		return new AuthenticatorApp(get("app-uri"), app.clock());
	}

	private SoftPasskey passkey() {
		SoftPasskey passkey = new SoftPasskey(ClusterApp.ORIGIN);
		passkey.id = get("passkey-id");
		passkey.userHandle = get("passkey-user");
		try {
			ReflectionTestUtils.setField(passkey, "key", new KeyPair(null, KeyFactory.getInstance("EC")
				.generatePrivate(new PKCS8EncodedKeySpec(Base64.getDecoder().decode(get("passkey-key"))))));
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException(ex);
		}
		return passkey;
	}

	private String get(String name) {
		return Objects.requireNonNull(this.values.getProperty(name), name);
	}

}
