package dev.authstarter.issuer;

import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.User;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * What ends an SSO session, which clients are notified, and what reuse leaves unchanged.
 */
class SsoSessionEndTests extends AbstractSsoTests {

	private static final String PASSWORD = "a rather odd horse";

	private final MockHttpServer clients = new MockHttpServer();

	private final Set<String> loggedOut = ConcurrentHashMap.newKeySet();

	private String email;

	@Override
	protected TestApp.Builder configure() {
		this.clients.on("/logout", (request) -> {
			this.loggedOut.add(OAuthApp.claims(request.form().get("logout_token")).get("sid").asString());
			return MockHttpServer.Response.json(200, "{}");
		});
		return this.store.into(issuer())
			.properties("auth.providers.password=", "auth.limits.failures-per-account=3",
					"auth.second-factor.mode=optional",
					"auth.issuer.clients.blog.backchannel-logout-uri=" + this.clients.url("/logout"),
					"auth.issuer.clients.wiki.redirect-uris=" + CALLBACK,
					"auth.issuer.clients.wiki.grants=authorization_code",
					"auth.issuer.clients.wiki.backchannel-logout-uri=" + this.clients.url("/logout"),
					"auth.issuer.clients.partner.consent=true", "auth.issuer.clients.partner.redirect-uris=" + CALLBACK)
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4));
	}

	@BeforeEach
	void createUser() {
		this.email = UUID.randomUUID() + "@example.com";
	}

	@AfterAll
	void stopClients() {
		this.clients.close();
	}

	private void prove(String how) {
		if (how.equals("registering")) {
			this.ada.post("/auth/password/register", "email", this.email, "password", PASSWORD, "repeat", PASSWORD)
				.submit("code", this.shop.recordingMessageSender.last().secret());
		}
		else {
			this.app.bean(PasswordStore.class).add(this.email, "old hash");
			this.ada.post("/auth/password/change", "email", this.email)
				.submit("code", this.shop.recordingMessageSender.last().secret())
				.submit("password", PASSWORD, "repeat", PASSWORD);
		}
		assertThat(silently(this.ada)).isEqualTo("code");
	}

	@ParameterizedTest
	@ValueSource(strings = { "registering", "resetting" })
	void signInEndsWithThePasswordThatItSet(String how) {
		prove(how);
		this.app.bean(PasswordStore.class).delete(this.email);
		assertThat(silently(this.ada)).isEqualTo("login_required");
	}

	@ParameterizedTest
	@ValueSource(strings = { "registering", "resetting" })
	void silentSignInDoesNotResetThePasswordRateLimit(String how) {
		prove(how);
		Visitor attacker = this.app.visitor();
		for (int guess = 0; guess < 3; guess++) {
			attacker.post("/auth/password/authorize", "email", this.email, "password", "wrong " + guess);
			assertThat(silently(this.ada)).isEqualTo("code");
		}
		assertThat(attacker.post("/auth/password/authorize", "email", this.email, "password", PASSWORD).status())
			.isEqualTo(429);
	}

	@ParameterizedTest
	@ValueSource(strings = { "logout", "revokeAll", "hint from a server" })
	void clientWithoutRefreshGrantGetsALogoutTokenAfterItsAccessTokenExpired(String way) {
		OAuthApp wiki = new OAuthApp(this.app, "wiki", CALLBACK, "");
		JsonNode tokens = signIn(this.ada, wiki, "user", "wiki-user");
		advance(Duration.ofDays(2));
		assertThat(isLive(tokens)).isFalse();
		switch (way) {
			case "logout" -> this.ada.post("/auth/logout");
			case "revokeAll" -> sessions().revokeAll("id-wiki-user@example.com");
			default -> this.app.visitor().get("/auth/end-session?id_token_hint=" + idToken(tokens));
		}
		assertTold(tokens);
		assertThat(silently(this.ada)).isEqualTo("login_required");
	}

	@Test
	void clientGetsALogoutTokenAfterItsRefreshTokenExpired() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of(this.email)).refreshTtl(Duration.ofHours(2));
		JsonNode tokens = signIn(this.ada, this.second);
		advance(Duration.ofHours(3));
		assertThat(this.second.refresh(OAuthApp.refreshToken(tokens)).error()).isEqualTo("invalid_grant");
		this.ada.post("/auth/logout");
		assertTold(tokens);
	}

	private void assertTold(JsonNode tokens) {
		await().until(() -> this.loggedOut.contains(idClaims(tokens).get("sid").asString()));
	}

	@Test
	void signOutPageSaysThatEveryApplicationIsSignedOut() {
		signIn(this.ada, this.first);
		assertThat(this.ada.get("/auth/logout").html().text()).contains("signed out of every application");
	}

	@Test
	void browsersFirstSignInIsCancelledAtTheConsentPage() {
		Answer consent = ask(this.ada, new OAuthApp(this.app, "partner", CALLBACK, "")).click("[data-provider=instant]")
			.follow();
		this.ada.get("/auth/logout").submit();
		assertThat(outcome(consent.submit("action", "allow"))).isEqualTo("access_denied");
		assertThat(silently(this.ada)).isEqualTo("login_required");
	}

	@Test
	void endSessionCancelsAPasswordResetToo() {
		this.app.bean(PasswordStore.class).add(this.email, "old hash");
		Answer newPassword = this.ada.post("/auth/password/change", "email", this.email)
			.submit("code", this.shop.recordingMessageSender.last().secret());
		this.ada.get("/auth/end-session");
		assertThat(newPassword.submit("password", PASSWORD, "repeat", PASSWORD).error()).isEqualTo("no_code_sent");
	}

}
