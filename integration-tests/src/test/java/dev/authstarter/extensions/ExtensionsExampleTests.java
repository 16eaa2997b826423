package dev.authstarter.extensions;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

import com.example.extensions.BanList;
import com.example.extensions.Referrals;
import com.example.extensions.TermsStep;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.sun.net.httpserver.HttpServer;
import dev.authstarter.interop.IssuerApp;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Each extension of {@code examples/extensions}, on each way of signing in and for each
 * destination.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ExtensionsExampleTests {

	private static final String CALLBACK = "http://localhost:3000/callback";

	private static final String VERIFIER = "v".repeat(43);

	private static final String PASSWORD = "correct horse battery";

	private TestApp app;

	private TestApp openIdProvider;

	private HttpServer oauthProvider;

	private volatile String secret;

	private volatile String email;

	private SoftPasskey passkey;

	private AccountScript.Phone phone;

	@BeforeAll
	void start() throws IOException {
		this.openIdProvider = IssuerApp.app().start();
		this.oauthProvider = startOAuthProvider();
		String oauth = "http://127.0.0.1:" + this.oauthProvider.getAddress().getPort();
		TestApp.Builder builder = ExtensionsExample.app((message) -> this.secret = message.secret())
			.clock(this.openIdProvider.clock());
		for (String type : List.of("oauth1", "oauth2")) {
			Stream
				.of("client-id=app", "client-secret=secret", "trust-email=true", "claims.subject=id",
						"claims.email=email", "authorization-uri=" + oauth + "/" + type,
						"token-uri=" + oauth + "/" + type + "-token", "user-info-uri=" + oauth + "/me")
				.forEach((setting) -> builder.properties("auth.providers." + type + "." + setting));
		}
		this.app = builder
			.properties("auth.providers.oauth1.request-token-uri=" + oauth + "/oauth1-token",
					"auth.providers.oidc.client-id=app", "auth.providers.oidc.client-authentication=none",
					"auth.providers.oidc.issuer=" + this.openIdProvider.url("/auth"))
			.start();
	}

	/**
	 * A stand-in that approves every OAuth 1.0a and OAuth 2.0 request for the current
	 * address.
	 */
	private HttpServer startOAuthProvider() throws IOException {
		HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
		server.createContext("/", (exchange) -> {
			Map<String, String> query = Answer.query(exchange.getRequestURI().toString());
			String body = switch (exchange.getRequestURI().getPath()) {
				case "/oauth1" ->
					this.app.url("/auth/oauth1/callback?oauth_verifier=v&oauth_token=" + query.get("oauth_token"));
				case "/oauth2" -> query.get("redirect_uri") + "?code=c&state=" + query.get("state");
				case "/oauth1-token" ->
					"oauth_callback_confirmed=true&oauth_token_secret=s&oauth_token=" + UUID.randomUUID();
				case "/oauth2-token" -> "{\"access_token\":\"a\"}";
				default -> "{\"id\":\"%1$s\",\"email\":\"%1$s\"}".formatted(this.email);
			};
			exchange.getResponseHeaders().set("Location", body);
			exchange.sendResponseHeaders(body.startsWith("http") ? 302 : 200, 0);
			exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
			exchange.close();
		});
		server.start();
		return server;
	}

	@AfterAll
	void stop() {
		this.app.close();
		this.openIdProvider.close();
		this.oauthProvider.stop(0);
	}

	static Stream<Arguments> everyPath() {
		return Stream.of(Method.values())
			.flatMap((method) -> Stream.of(Destination.values())
				.map((destination) -> Arguments.of(method, destination)));
	}

	@ParameterizedTest
	@MethodSource("everyPath")
	void termsMustBeAcceptedAndReachTheIdToken(Method method, Destination destination) {
		prepareAccount(method);
		int version = terms().publishNewVersion();
		int sessions = sessionCount();
		Attempt attempt = begin(destination, this.app.visitor());
		Answer page = signIn(method, attempt.page());
		assertThat(page.html().text()).contains("Please accept version " + version);
		page = follow(page.submit("version", ""));
		assertThat(page.error()).isEqualTo("terms_not_accepted");
		assertThat(sessionCount()).isLessThanOrEqualTo(sessions);
		assertThat(page.visitor().fetch("/").status()).isEqualTo(401);
		assertSignedIn(attempt, accept(page), version);
	}

	@ParameterizedTest
	@MethodSource("everyPath")
	void bannedUserGetsNoSession(Method method, Destination destination) {
		prepareAccount(method);
		this.app.bean(Sessions.class).revokeAll(this.email);
		bans().ban(this.email);
		Attempt attempt = begin(destination, this.app.visitor());
		// The refusal comes before the second factor.
		assertRefused(attempt, signIn((method == Method.MFA) ? Method.CODE : method, attempt.page()));
		assertThat(sessionCount()).isZero();
	}

	@ParameterizedTest
	@EnumSource
	void singleSignOnAsksForNewTermsAndRefusesABannedUser(Destination destination) {
		prepareAccount(Method.CODE);
		Visitor browser = this.app.visitor();
		accept(signIn(Method.CODE, begin(Destination.CLIENT, browser).page()));
		int version = terms().publishNewVersion();
		assertThat(browser.get(authorizeUrl() + "&prompt=none").location()).contains("error=interaction_required");
		Attempt attempt = begin(destination, browser);
		assertSignedIn(attempt, accept(attempt.page()), version);

		browser.cookies().remove("auth-token");
		bans().ban(this.email);
		int sessions = sessionCount();
		assertThat(browser.get(authorizeUrl() + "&prompt=none").location()).contains("error=").doesNotContain("code=");
		Attempt refused = begin(destination, browser);
		if (destination == Destination.APPLICATION) {
			assertThat(refused.page().html().select("[data-provider]")).as("the chooser, for another account")
				.isNotEmpty();
		}
		else {
			assertRefused(refused, refused.page());
		}
		assertThat(sessionCount()).isEqualTo(sessions);
	}

	@Test
	void banWhileTheTermsAreOpenStopsTheSignIn() {
		prepareAccount(Method.CODE);
		Answer page = signIn(Method.CODE, begin(Destination.APPLICATION, this.app.visitor()).page());
		bans().ban(this.email);
		assertThat(accept(page).html().text()).contains("This account has been suspended.");
		assertThat(terms().acceptedVersion(this.email)).isZero();
	}

	@ParameterizedTest
	@EnumSource
	void banEndsASessionAtItsNextRenewalOrRefresh(Destination destination) {
		prepareAccount(Method.CODE);
		Attempt attempt = begin(destination, this.app.visitor());
		Answer last = accept(signIn(Method.CODE, attempt.page()));
		if (destination == Destination.APPLICATION) {
			bans().ban(this.email);
			this.app.clock().advance(Duration.ofHours(2));
			assertThat(last.visitor().fetch("/").status()).isEqualTo(401);
			return;
		}
		String client = (destination == Destination.CLIENT) ? "shop" : "tv";
		JsonNode refreshed = refresh(client, tokens(attempt, last).json()).json();
		bans().ban(this.email);
		assertThat(refresh(client, refreshed).error()).isEqualTo("invalid_grant");
	}

	@ParameterizedTest
	@MethodSource("everyPath")
	void referralCodeIsRecordedWhereTheFormHasTheField(Method method, Destination destination) {
		prepareAccount(method);
		terms().publishNewVersion();
		Optional<String> before = referrals().codeOf(this.email);
		Answer page = signIn(method, begin(destination, this.app.visitor()).page(), "<b>friend</b>");
		assertThat(referrals().codeOf(this.email)).as("before the last step").isEqualTo(before);
		approve(destination, accept(page));
		boolean hasField = Set.of(Method.LINK, Method.CODE, Method.PASSWORD, Method.REGISTRATION, Method.MFA)
			.contains(method);
		assertThat(referrals().codeOf(this.email)).isEqualTo(hasField ? Optional.of("<b>friend</b>") : before);
	}

	@ParameterizedTest
	@EnumSource
	void staffProviderLimitsGuessesButNotInAKnownBrowser(Destination destination) {
		prepareAccount(Method.STAFF);
		terms().publishNewVersion();
		Visitor known = this.app.visitor();
		accept(signIn(Method.STAFF, begin(Destination.APPLICATION, known).page()));
		known.post("/auth/logout");
		for (int guess = 0; guess < 10; guess++) {
			Answer form = choose("staff", begin(destination, this.app.visitor()).page());
			assertThat(follow(form.submit("username", (guess % 2 == 0) ? "grace" : " GRACE", "password", "000000"))
				.error()).isEqualTo("invalid_pin");
		}
		Answer limited = this.app.visitor().post("/auth/staff/authorize", "username", "grace", "password", "482913");
		assertThat(limited.status()).isEqualTo(429);
		assertThat(limited.header("Retry-After")).isNotEmpty();
		assertThat(signIn(Method.STAFF, begin(destination, this.app.visitor()).page()).error())
			.isEqualTo("too_many_requests");
		Attempt attempt = begin(destination, known);
		assertSignedIn(attempt, signIn(Method.STAFF, attempt.page()), terms().acceptedVersion(this.email));
	}

	@Test
	void exampleUsesOnlyPublicTypes() throws IOException {
		try (Stream<Path> sources = Files
			.list(Path.of("../examples/extensions/src/main/java/com/example/extensions"))) {
			assertThat(sources.toList()).isNotEmpty()
				.allSatisfy(
						(source) -> assertThat(source).content().doesNotContain(".internal", ".autoconfigure.Auth"));
		}
	}

	/**
	 * A user who can sign in this way, a day after the last test so that all limits are
	 * reset.
	 */
	private void prepareAccount(Method method) {
		this.app.clock().advance(Duration.ofDays(1));
		this.email = (method == Method.STAFF) ? "grace@example.com" : UUID.randomUUID() + "@example.com";
		bans().lift(this.email);
		if (method == Method.PASSWORD || method == Method.RESET) {
			this.app.bean(PasswordStore.class)
				.add(this.email, "{bcrypt}" + new BCryptPasswordEncoder(4).encode(PASSWORD));
		}
		if (method == Method.PASSKEY || method == Method.MFA) {
			Visitor owner = this.app.visitor();
			accept(signIn(Method.CODE, begin(Destination.APPLICATION, owner).page()));
			AccountScript account = new AccountScript(owner, this.app.clock());
			this.passkey = (method == Method.PASSKEY) ? account.addPasskey() : null;
			this.phone = (method == Method.MFA) ? account.addApp() : null;
		}
	}

	private Attempt begin(Destination destination, Visitor browser) {
		if (destination != Destination.DEVICE) {
			return new Attempt(destination,
					follow(browser.get((destination == Destination.CLIENT) ? authorizeUrl() : "/auth")), null);
		}
		JsonNode codes = this.app.visitor()
			.post("/auth/device_authorization", "client_id", "tv", "scope", "openid")
			.json();
		return new Attempt(destination,
				follow(browser.get("/auth/device").submit("user_code", codes.required("user_code").asString())),
				codes.required("device_code").asString());
	}

	private static String authorizeUrl() {
		return "/auth/authorize?response_type=code&client_id=shop&scope=openid&code_challenge_method=S256&redirect_uri=%s&code_challenge=%s"
			.formatted(CALLBACK, CodeChallenge.compute(CodeChallengeMethod.S256, new CodeVerifier(VERIFIER)));
	}

	private Answer signIn(Method method, Answer chooser) {
		return signIn(method, chooser, "");
	}

	private Answer signIn(Method method, Answer chooser, String referral) {
		return follow(switch (method) {
			case LINK -> {
				withReferral(choose("link", chooser), referral, "email", this.email);
				Answer opened = chooser.visitor().get(this.secret);
				yield (opened.status() == 200) ? opened.submit() : opened;
			}
			case CODE ->
				withReferral(choose("code", chooser), referral, "email", this.email).submit("code", this.secret);
			case MFA -> signIn(Method.CODE, chooser, referral).submit("code", this.phone.code());
			case PASSWORD ->
				withReferral(choose("password", chooser), referral, "email", this.email, "password", PASSWORD);
			case REGISTRATION -> withReferral(choose("password", chooser).click("a[href*=register]"), referral, "email",
					this.email, "password", PASSWORD, "repeat", PASSWORD)
				.submit("code", this.secret);
			case RESET ->
				follow(follow(choose("password", chooser).click("a[href*=change]").submit("email", this.email))
					.submit("code", this.secret)).submit("password", PASSWORD + "!", "repeat", PASSWORD + "!");
			case PASSKEY -> AccountScript.present(chooser.visitor(), AccountScript.PASSKEY, this.passkey);
			case OIDC -> follow(choose("oidc", chooser).submit("email", this.email)).submit("code",
					this.openIdProvider.bean(IssuerApp.class).lastCode());
			case OAUTH2 -> choose("oauth2", chooser);
			case OAUTH1 -> choose("oauth1", chooser);
			case STAFF -> choose("staff", chooser).submit("username", "grace", "password", "482913");
		});
	}

	private static Answer choose(String provider, Answer chooser) {
		return follow(
				chooser.visitor().get(chooser.html().expectFirst("a[data-provider=" + provider + "]").attr("href")));
	}

	private static Answer withReferral(Answer page, String referral, String... fields) {
		assertThat(page.html().select("form input[name=referral]")).hasSize(1);
		return follow(
				page.submit(Stream.concat(Stream.of(fields), Stream.of("referral", referral)).toArray(String[]::new)));
	}

	private static Answer accept(Answer terms) {
		return follow(terms.submit("version", terms.html().expectFirst("#accept").val()));
	}

	private static Answer approve(Destination destination, Answer last) {
		return (destination == Destination.DEVICE) ? follow(last.submit("action", "allow")) : last;
	}

	/** Follows redirects, but not to the client, which is not running. */
	private static Answer follow(Answer answer) {
		return (answer.status() / 100 == 3 && !answer.location().startsWith(CALLBACK))
				? follow(answer.visitor().get(answer.location())) : answer;
	}

	private void assertSignedIn(Attempt attempt, Answer last, int termsVersion) {
		if (attempt.destination() == Destination.APPLICATION) {
			assertThat(last.visitor().get("/").body()).contains("Signed in as " + this.email);
			return;
		}
		JsonNode tokens = tokens(attempt, last).json();
		assertThat(claims(tokens, "id_token").required("terms_version").asInt()).isEqualTo(termsVersion);
		assertThat(claims(tokens, "access_token").has("terms_version")).isFalse();
	}

	private void assertRefused(Attempt attempt, Answer last) {
		switch (attempt.destination()) {
			case APPLICATION -> assertThat(last.error()).isEqualTo("banned");
			case CLIENT -> assertThat(Answer.query(last.location())).containsEntry("error", "access_denied")
				.doesNotContainKey("code");
			case DEVICE -> assertThat(List.of(last.error(), poll(attempt).error())).containsExactly("banned",
					"authorization_pending");
		}
		assertThat(last.html().select("#accept, [value=allow]")).isEmpty();
	}

	private Answer tokens(Attempt attempt, Answer last) {
		if (attempt.destination() == Destination.DEVICE) {
			approve(Destination.DEVICE, last);
			return poll(attempt);
		}
		return this.app.visitor()
			.post("/auth/token", "grant_type", "authorization_code", "client_id", "shop", "redirect_uri", CALLBACK,
					"code_verifier", VERIFIER, "code", Answer.query(last.location()).get("code"));
	}

	private Answer poll(Attempt attempt) {
		return this.app.visitor()
			.post("/auth/token", "grant_type", "urn:ietf:params:oauth:grant-type:device_code", "client_id", "tv",
					"device_code", attempt.deviceCode());
	}

	private Answer refresh(String client, JsonNode tokens) {
		return this.app.visitor()
			.post("/auth/token", "grant_type", "refresh_token", "client_id", client, "refresh_token",
					tokens.required("refresh_token").asString());
	}

	private static JsonNode claims(JsonNode tokens, String name) {
		return JsonMapper.shared()
			.readTree(Base64.getUrlDecoder().decode(tokens.required(name).asString().split("\\.")[1]));
	}

	private int sessionCount() {
		return this.app.bean(Sessions.class).list(this.email).size();
	}

	private TermsStep terms() {
		return this.app.bean(TermsStep.class);
	}

	private BanList bans() {
		return this.app.bean(BanList.class);
	}

	private Referrals referrals() {
		return this.app.bean(Referrals.class);
	}

	enum Method {

		LINK, CODE, PASSWORD, REGISTRATION, RESET, PASSKEY, MFA, OIDC, OAUTH2, OAUTH1, STAFF

	}

	enum Destination {

		APPLICATION, CLIENT, DEVICE

	}

	private record Attempt(Destination destination, Answer page, String deviceCode) {
	}

}
