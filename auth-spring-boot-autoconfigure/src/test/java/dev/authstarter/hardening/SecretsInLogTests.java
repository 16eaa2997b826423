package dev.authstarter.hardening;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.provider.oauth1.MockOAuth1Server;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import tools.jackson.databind.JsonNode;

import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs every flow, well and badly, with our loggers at TRACE. */
@ExtendWith(OutputCaptureExtension.class)
class SecretsInLogTests {

	private static final String CLIENT_SECRET = "front-s3cret";

	private final Set<String> secrets = new HashSet<>(
			List.of(CLIENT_SECRET, "robot-secret", "first password", "second password", "wrong password",
					OAuthApp.VERIFIER, MockOAuth2Server.SECRET, MockOAuth1Server.SECRET, MockOAuth1Server.TOKEN,
					MockOAuth1Server.TOKEN_SECRET, MockOAuth1Server.REQUEST_SECRET, MockOAuth1Server.VERIFIER));

	private final MockHttpServer server = new MockHttpServer();

	private final TestClock clock = new TestClock();

	private final MockOAuth2Server corp = new MockOAuth2Server(this.server, "corp", this.clock);

	private final MockOAuth2Server posted = new MockOAuth2Server(this.server, "posted", this.clock);

	private TestApp app;

	private Shop shop;

	@Test
	void noTokenCodePasswordOrSecretIsLogged(CapturedOutput log) {
		String trace = "logging.level.dev.authstarter=trace";
		try (this.server;
				TestApp issuer = OAuthApp.issuerApp()
					.clock(this.clock)
					.properties(trace, "auth.providers.code=", "auth.providers.password=", "auth.keys.algorithm=ES256",
							"auth.issuer.clients.front.secret=" + CLIENT_SECRET,
							"auth.issuer.clients.front.grants=authorization_code,refresh_token,client_credentials",
							"auth.issuer.clients.front.redirect-uris=http://localhost/auth/callback")
					.properties(this.corp.byIssuer("oidc"))
					.properties(this.posted.byIssuer("oidc", "client-secret"))
					.properties(new MockOAuth1Server(this.server).settings("smugmug", "smugmug"))
					.start();
				TestApp client = TestApp.with()
					.clock(this.clock)
					.bean(SessionTypes.class, SessionTypes.of(User.class))
					.properties(trace, "auth.client.issuer=" + issuer.url("/auth"), "auth.client.client-id=front",
							"auth.client.client-secret=" + CLIENT_SECRET)
					.start()) {
			this.app = issuer;
			this.shop = issuer.bean(Shop.class);
			links();
			codesAndPasswords();
			providers();
			issuer();
			client(client);
			sessions();
		}
		finally {
			LoggingSystem.get(getClass().getClassLoader()).setLogLevel("dev.authstarter", null);
		}
		assertThat(log).contains(" DEBUG ", "invalid_link", "invalid_id_token", "provider_error", "invalid_grant");
		assertThat(this.secrets).hasSizeGreaterThan(60).allSatisfy((secret) -> {
			for (String spelling : List.of(secret, Visitor.encode(secret))) {
				assertThat(log.getAll()).doesNotContainPattern("(?<!\\d)" + Pattern.quote(spelling) + "(?!\\d)");
			}
		});
	}

	/** Notes the secrets that an answer brings. */
	private Answer seen(Answer answer) {
		this.secrets.addAll(answer.visitor().cookies().values());
		Pattern.compile("(?:[?&](?:code|token|oauth_token)=|_token\":\"|name='id_token' value=')([\\w.-]+)")
			.matcher(answer.location() + answer.body())
			.results()
			.forEach((match) -> this.secrets.add(match.group(1)));
		return answer;
	}

	private Answer follow(Answer answer) {
		return (seen(answer).location() != null) ? follow(answer.visitor().get(answer.location())) : answer;
	}

	private void signedIn(Answer answer) {
		assertThat(follow(answer).body()).as(answer.toString()).doesNotContain("nobody", "<html");
	}

	private String sent() {
		String secret = this.shop.recordingMessageSender.last().secret();
		this.secrets.add(secret.replaceFirst(".*token=", ""));
		return secret;
	}

	private void links() {
		Visitor ada = this.app.visitor();
		seen(ada.post("/auth/link/authorize", "email", "ada@example.com"));
		assertThat(this.app.visitor().get(sent()).status()).isEqualTo(200);
		signedIn(ada.get(sent()));
		signedIn(ada.get(sent()));
		assertThat(this.app.visitor().get(sent()).error()).isEqualTo("invalid_link");
		this.shop.recordingMessageSender.broken = true;
		assertThat(ada.post("/auth/link/authorize", "email", "ada@example.com").error()).isEqualTo("send_failed");
		this.secrets.add(this.shop.recordingMessageSender.lastUnsent.secret().replaceFirst(".*token=", ""));
		assertThat(ada.post("/auth/code/authorize", "email", "ada@example.com").error()).isEqualTo("send_failed");
		this.secrets.add(this.shop.recordingMessageSender.lastUnsent.secret());
		this.shop.recordingMessageSender.broken = false;
	}

	private void codesAndPasswords() {
		Answer verify = seen(this.app.visitor().post("/auth/code/authorize", "email", "bob@example.com"));
		assertThat(verify.submit("code", sent() + "1").error()).isEqualTo("invalid_code");
		signedIn(verify.submit("code", sent()));

		Visitor eve = this.app.visitor();
		String email = "eve@example.com";
		assertThat(eve
			.post("/auth/password/register", "email", email, "password", "first password", "repeat", "wrong password")
			.error()).isEqualTo("password_mismatch");
		signedIn(seen(eve.post("/auth/password/register", "email", email, "password", "first password", "repeat",
				"first password"))
			.submit("code", sent()));
		assertThat(eve.post("/auth/password/authorize", "email", email, "password", "wrong password").error())
			.isEqualTo("invalid_password");
		assertThat(eve.request("POST", "/auth/password/authorize")
			.body(RawHttp.FORM, "password=wrong+password%zz")
			.send()
			.error()).isEqualTo("invalid_request");
		signedIn(seen(this.app.visitor().post("/auth/password/change", "email", email)).submit("code", sent())
			.submit("password", "second password", "repeat", "second password"));
		signedIn(eve.post("/auth/password/authorize", "email", email, "password", "second password"));
		this.secrets.add(this.app.bean(PasswordStore.class).find(email).orElseThrow());
	}

	private void providers() {
		Function<String, Answer> start = (name) -> this.app.visitor().get("/auth/" + name + "/authorize");
		signedIn(start.apply("corp"));
		ProviderTokens tokens = this.shop.lastSignIn().identity().tokens();
		this.secrets.addAll(List.of(tokens.accessToken().orElseThrow(), tokens.idToken().orElseThrow()));
		signedIn(follow(start.apply("posted")).submit());
		signedIn(start.apply("smugmug"));
		this.posted.idToken.put("aud", "other");
		assertThat(follow(start.apply("posted")).submit().error()).isEqualTo("invalid_id_token");
		this.corp.on("/token", (request) -> {
			this.secrets
				.addAll(List.of(request.form().get("code_verifier"), request.header("Authorization").substring(6)));
			return Response.json(Map.of("error", request.header("Authorization") + " " + request.form().values()));
		});
		assertThat(follow(start.apply("corp")).error()).isEqualTo("provider_error");
	}

	private void issuer() {
		OAuthApp web = OAuthApp.of(this.app);
		String code = Answer.query(seen(web.authorize()).location()).get("code");
		JsonNode tokens = seen(web.exchange(code)).json();
		assertThat(web.userInfo(OAuthApp.access(tokens)).status()).isEqualTo(200);
		assertThat(seen(web.refresh(OAuthApp.refreshToken(tokens))).status()).isEqualTo(200);
		OAuthApp front = new OAuthApp(this.app, "front", "", CLIENT_SECRET);
		assertThat(front.post("/auth/introspect", "token", OAuthApp.access(tokens)).status()).isEqualTo(200);
		this.clock.advance(Duration.ofMinutes(5));
		assertThat(web.refresh(OAuthApp.refreshToken(tokens)).error()).isEqualTo("invalid_grant");
		assertThat(web.exchange(code).error()).isEqualTo("invalid_grant");
		assertThat(web.post("/auth/revoke", "token", OAuthApp.access(tokens)).status()).isEqualTo(200);
		assertThat(seen(front.post("/auth/token", "grant_type", "client_credentials")).status()).isEqualTo(200);
		assertThat(seen(web.post("/auth/token", "grant_type", "client_credentials", "provider", "instant",
				"client_secret", "robot-secret"))
			.status()).isEqualTo(200);
		assertThat(front.post("/auth/token", "grant_type", "client_credentials", "client_secret", "wrong password")
			.error()).isEqualTo("invalid_client");
	}

	private void client(TestApp client) {
		Visitor ada = client.visitor();
		follow(follow(ada.get("/auth?redirect_to=/auth/session")).click("[data-provider=instant]"));
		this.clock.advance(Duration.ofHours(1));
		assertThat(seen(ada.fetch("/auth/session")).body()).contains("ada@example.com");
		Visitor copy = ada.copy();
		assertThat(ada.post("/auth/logout").status()).isLessThan(400);
		assertThat(copy.fetch("/auth/session").body()).contains("public");
	}

	private void sessions() {
		Visitor ada = this.app.visitor();
		signedIn(ada.get("/auth/instant/authorize"));
		String token = ada.cookies().get("auth-token");
		this.clock.advance(Duration.ofHours(2));
		assertThat(seen(ada.get("/orders")).setCookies()).isNotEmpty();
		assertThat(ada.request("GET", "/orders").bearer(token + "x").send().status()).isEqualTo(401);
		ada.post("/auth/logout");
		assertThat(ada.request("GET", "/orders").bearer(token).send().status()).isEqualTo(401);
		this.shop.handler = (signIn) -> SignInResult.session(User.of("a")).asParameter();
		assertThat(seen(ada.get("/auth/instant/authorize")).location()).contains("?token=");
	}

}
