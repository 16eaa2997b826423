package dev.authstarter.docs;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import com.nimbusds.jwt.SignedJWT;
import dev.authstarter.autoconfigure.internal.settings.UiProperties;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import io.micrometer.core.instrument.MeterRegistry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

import static org.assertj.core.api.Assertions.assertThat;

/** What programs are written against, beside the Java API. These lists only ever grow. */
class ReleasedNamesTests {

	private static final String ROUTES = """
			GET /auth, GET /auth/session, GET /auth/logout, POST /auth/logout, GET /auth/.well-known/jwks.json,
			GET /auth/link/authorize, POST /auth/link/authorize, GET /auth/link/callback, POST /auth/link/callback,
			GET /auth/code/authorize, POST /auth/code/authorize, GET /auth/password/authorize, POST /auth/password/authorize,
			GET /auth/password/register, POST /auth/password/register, GET /auth/password/change, POST /auth/password/change,
			GET /auth/inbox, GET /auth/authorize, POST /auth/authorize, POST /auth/token, GET /auth/userinfo, POST /auth/userinfo,
			POST /auth/revoke, POST /auth/introspect, GET /auth/.well-known/openid-configuration,
			GET /auth/.well-known/oauth-authorization-server, GET /.well-known/oauth-authorization-server/auth""";

	private static final String SWITCHED_ROUTES = """
			GET /auth/account, POST /auth/account, GET /auth/factor, POST /auth/factor, GET /auth/step-up?after=factor,
			GET /auth/passkey/authorize, POST /auth/passkey/authorize, GET /auth/passkey.js,
			GET /auth/end-session, POST /auth/end-session, GET /auth/select-account, POST /auth/select-account,
			POST /auth/register, GET /auth/consent, POST /auth/consent, POST /auth/device_authorization,
			GET /auth/device, POST /auth/device, GET /.well-known/oauth-protected-resource/mcp""";

	private static final List<String> ACCOUNT_ACTIONS = List.of("passkey-options", "passkey-add", "passkey-rename",
			"passkey-remove", "passkey-require", "totp-begin", "totp-confirm", "recovery-new", "second-factor-off",
			"sign-out", "sign-out-others", "app-remove");

	private static final String SECRET = "a-secret-that-is-long-enough-for-a-client";

	private static final String CLIENT_ROUTES = "GET /auth, POST /auth, GET /auth/callback, GET /auth/session, GET /auth/logout, POST /auth/logout";

	private static final List<String> SESSION_CLAIMS = List.of("mode", "type", "properties", "iss", "sub", "aud", "iat",
			"exp", "sid");

	private static TestApp app;

	/** With everything on that needs a setting. */
	private static TestApp switched;

	@BeforeAll
	static void start() {
		app = issuer().start();
		switched = issuer().libraries("actuator")
			.properties("auth.providers.passkey=", "auth.second-factor.mode=optional",
					"auth.second-factor.remember-browser=30d", "auth.issuer.single-sign-on=true",
					"auth.issuer.third-parties=metadata-document,registration", "auth.resources.notes.path=/mcp",
					"auth.resources.notes.scopes=notes:read", "auth.issuer.clients.shop.claims=scoped",
					"auth.issuer.clients.cli.grants=device_code", "auth.issuer.clients.partner.consent=true",
					"auth.issuer.clients.partner.secret=" + SECRET,
					"auth.issuer.clients.partner.redirect-uris=https://shop.example/back")
			.start();
	}

	private static TestApp.Builder issuer() {
		return TestApp.with()
			.properties("auth.providers.link=", "auth.providers.code=", "auth.providers.password=",
					"auth.messages.sender=inbox", "auth.public-paths=/**", "auth.issuer.enabled=true",
					"auth.issuer.clients.shop.secret=" + SECRET,
					"auth.issuer.clients.shop.redirect-uris=https://shop.example/back");
	}

	@AfterAll
	static void stop() {
		app.close();
		switched.close();
	}

	private static List<String> missing(String routes, TestApp server) {
		return Stream.of(routes.split(",\\s"))
			.filter((route) -> Set.of(404, 405)
				.contains(server.visitor().request(route.split(" ")[0], route.split(" ")[1]).send().status()))
			.toList();
	}

	private static Set<String> claims(String token) throws ParseException {
		return SignedJWT.parse(token).getPayload().toJSONObject().keySet();
	}

	private static List<String> released(String file) throws IOException {
		List<String> names = new ClassPathResource("released/" + file).getContentAsString(StandardCharsets.UTF_8)
			.lines()
			.toList();
		assertThat(names).isNotEmpty();
		return names;
	}

	private static AccountScript signIn(String email) {
		Visitor visitor = switched.visitor();
		visitor.post("/auth/link/authorize", "email", email);
		visitor.get("/auth/inbox").click(".letter a");
		return new AccountScript(visitor, switched.clock());
	}

	private static JsonNode tokens(String client, Answer redirect) {
		return switched.visitor()
			.post("/auth/token", "grant_type", "authorization_code", "code",
					Answer.query(redirect.location()).get("code"), "redirect_uri", "https://shop.example/back",
					"client_id", client, "client_secret", SECRET)
			.json();
	}

	@Test
	void settings() throws IOException {
		assertThat(Setting.all()).extracting(Setting::name).containsAll(released("settings.txt"));
	}

	/** Each error code has a text, so this holds those too. */
	@Test
	void textsTemplatesAndPages() throws IOException {
		assertThat(PropertiesLoaderUtils.loadAllProperties("dev/authstarter/web/messages.properties")
			.stringPropertyNames()).containsAll(released("texts.txt"));
		assertThat(released("templates.txt"))
			.allMatch((name) -> new ClassPathResource("templates/auth-starter/defaults/" + name).exists());
		assertThat(UiProperties.replaceablePages()).contains("chooser", "link", "link-sent", "link-confirm", "code",
				"code-verify", "password", "register", "register-verify", "change", "change-verify", "change-update",
				"logout", "error", "factor", "account");
	}

	@Test
	void routes() {
		assertThat(missing(ROUTES + ", GET /auth/unknown", app)).containsExactly("GET /auth/unknown");
		assertThat(missing(SWITCHED_ROUTES + ", GET /auth/unknown", switched)).containsExactly("GET /auth/unknown");
		try (TestApp client = TestApp.with()
			.properties("auth.store.type", "auth.public-paths=/**", "auth.client.issuer=" + app.url("/auth"),
					"auth.client.client-id=site")
			.start()) {
			assertThat(missing(CLIENT_ROUTES + ", GET /auth/unknown", client)).containsExactly("GET /auth/unknown");
		}
	}

	@Test
	void sessionCookieAndItsClaims() throws ParseException {
		Visitor ada = app.visitor();
		ada.post("/auth/link/authorize", "email", "ada@example.com");
		ada.get("/auth/inbox").click(".letter a");
		assertThat(claims(ada.cookies().get("auth-token"))).containsAll(SESSION_CLAIMS);
		JsonNode session = ada.fetch("/auth/session").json();
		assertThat(session.propertyNames()).contains("type", "properties", "subject", "expiresAt");
		assertThat(session.path("properties").propertyNames()).contains("provider", "subject", "email");
	}

	@Test
	void clientsTokensAndTheirClaims() throws ParseException {
		Visitor bob = app.visitor();
		bob.open(
				"/auth/authorize?client_id=shop&redirect_uri=https://shop.example/back&response_type=code&scope=openid&nonce=n&provider=link")
			.submit("email", "bob@example.com");
		String code = Answer.query(bob.get("/auth/inbox").click(".letter a").location()).get("code");
		JsonNode tokens = app.visitor()
			.post("/auth/token", "grant_type", "authorization_code", "code", code, "redirect_uri",
					"https://shop.example/back", "client_id", "shop", "client_secret", SECRET)
			.json();
		assertThat(tokens.propertyNames()).contains("access_token", "token_type", "expires_in", "refresh_token",
				"id_token", "scope");
		assertThat(claims(tokens.path("access_token").asString())).containsAll(SESSION_CLAIMS).contains("jti", "scope");
		assertThat(claims(tokens.path("id_token").asString())).contains("iss", "sub", "aud", "iat", "exp", "nonce");
	}

	@Test
	void accountsActionsAndFields() {
		AccountScript account = signIn("cy@example.com");
		assertThat(Stream.concat(ACCOUNT_ACTIONS.stream(), Stream.of("unknown"))
			.filter((action) -> account.act(action, "name", "Any").error().equals("invalid_request")))
			.containsExactly("unknown");
		SoftPasskey passkey = account.addPasskey();
		AccountScript.present(switched.visitor(), AccountScript.PASSKEY, passkey);
		assertThat(account.act("passkey-rename", "id", passkey.id, "name", "Laptop").json().at("/passkeys/0/name"))
			.hasToString("\"Laptop\"");
		assertThat(account.act("totp-begin").json().propertyNames()).contains("uri", "secret");
		JsonNode page = account.read();
		assertThat(page.propertyNames()).contains("sessions", "passkeys", "totp", "passkeyRequired", "recoveryCodes",
				"apps");
		assertThat(page.at("/sessions/0").propertyNames()).contains("id", "current", "device", "createdAt", "renewedAt",
				"expiresAt");
		assertThat(page.at("/passkeys/0").propertyNames()).contains("id", "name", "createdAt", "lastUsedAt");
	}

	@Test
	void secondFactorsFieldsClaimsAndMetric() throws ParseException {
		AccountScript.Phone phone = signIn("dee@example.com").addApp();
		Visitor dee = signIn("dee@example.com").visitor();
		JsonNode gate = dee.fetch(AccountScript.FACTOR).json();
		assertThat(gate.propertyNames()).contains("page", "flow", "methods");
		assertThat(gate.path("page").asString()).isEqualTo("factor");
		AccountScript.call(dee, AccountScript.FACTOR, "verify", "code", phone.code(), "remember", "true");
		assertThat(dee.cookies()).containsKeys("auth-token", "auth-sso", "auth-remember");
		String token = dee.cookies().get("auth-token");
		assertThat(SignedJWT.parse(token).getPayload().toJSONObject()).containsKey("auth_time")
			.containsEntry("amr", List.of("email", "otp", "mfa"))
			.containsEntry("acr", "mfa");
		assertThat(switched.bean(MeterRegistry.class)
			.get("auth.factor.changes")
			.tag("change", "authenticator_app_added")
			.counter()
			.count()).isPositive();

		JsonNode tokens = tokens("shop", dee.get(
				"/auth/authorize?client_id=shop&redirect_uri=https://shop.example/back&response_type=code&scope=openid"));
		assertThat(claims(tokens.path("id_token").asString())).contains("sid", "auth_time", "amr", "acr");
	}

	@Test
	void thirdPartiesFieldsAndClaims() throws ParseException {
		AccountScript account = signIn("eve@example.com");
		Answer consent = account.visitor()
			.open("/auth/authorize?client_id=partner&redirect_uri=https://shop.example/back&response_type=code");
		assertThat(account.visitor().fetch(consent.url()).json().path("request").propertyNames()).contains("account",
				"client", "selfNamed", "publisher", "destination", "onThisDevice", "resource", "scopes");
		String token = tokens("partner", consent.submit("action", "allow")).path("access_token").asString();
		assertThat(SignedJWT.parse(token).getHeader().getType()).hasToString("at+jwt");
		assertThat(SignedJWT.parse(token).getPayload().toJSONObject())
			.containsKeys("iss", "sub", "aud", "client_id", "iat", "exp", "jti", "scope")
			.containsEntry("mode", "resource");
		assertThat(switched.visitor()
			.post("/auth/introspect", "token", token, "client_id", "shop", "client_secret", SECRET)
			.json()
			.propertyNames())
			.contains("active", "sub", "aud", "sid", "scope", "client_id", "type", "properties", "auth_time", "amr");
		assertThat(account.read().at("/apps/0").propertyNames()).contains("id", "name", "hosts", "resources", "scopes",
				"allowedAt");
	}

}
