package dev.authstarter.issuer;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** A deployed issuer asks for confirmation before it sends a code to a native app. */
class NativeAppTests extends AbstractSsoTests {

	private static final String BASE = "https://id.example.com";

	private static final String WEB = "https://web.example.com/cb";

	private static final String SECRET = "a-secret-that-is-long-enough-for-production";

	private final MockHttpServer upstream = new MockHttpServer();

	@Override
	protected TestApp.Builder configure() {
		return issuer().properties("auth.base-url=" + BASE, "auth.secret=3q2+7wAAAAB0aGUgaHViJ3Mgb3duIHNlY3JldA==",
				"server.forward-headers-strategy=none", "auth.issuer.clients.web.redirect-uris=" + WEB,
				"auth.issuer.clients.mobile.name=Shop for phones",
				"auth.issuer.clients.mobile.redirect-uris=com.example.app:/cb,http://127.0.0.1/cb," + WEB,
				"auth.issuer.clients.server.secret=" + SECRET, "auth.issuer.clients.server.redirect-uris=" + CALLBACK)
			.properties(new MockOAuth2Server(this.upstream, "corp", new TestClock()).byIssuer("oidc"));
	}

	@BeforeEach
	void goThroughTheProxy() {
		this.ada.reaching(BASE, this.app.url(""));
	}

	@AfterAll
	void stopUpstream() {
		this.upstream.close();
	}

	private OAuthApp client(String id, String redirectUri) {
		return new OAuthApp(this.app, id, redirectUri, "");
	}

	private void signInHere() {
		this.ada.get("/auth/instant/authorize");
	}

	private static Answer assertAsks(Answer page) {
		assertThat(page.location()).isNull();
		assertThat(page.html().text()).contains("Shop for phones", "an app on this device");
		return page;
	}

	@ParameterizedTest
	@ValueSource(strings = { "com.example.app:/cb", "http://127.0.0.1:50123/cb" })
	void ssoSignInIsConfirmedEveryTime(String redirectUri) {
		signInHere();
		OAuthApp mobile = client("mobile", redirectUri);
		assertThat(assertAsks(ask(this.ada, mobile)).submit("action", "allow").location())
			.startsWith(redirectUri + "?code=");
		assertThat(assertAsks(ask(this.ada, mobile)).submit("action", "deny").location())
			.startsWith(redirectUri + "?error=access_denied");
		assertThat(ask(this.ada, mobile, "prompt", "none").location())
			.startsWith(redirectUri + "?error=interaction_required");
	}

	@Test
	void promptNoneWithNobodySignedInIsLoginRequired() {
		assertThat(silently(this.ada)).isEqualTo("login_required");
	}

	@Test
	void httpsRedirectUriOrASecretNeedsNoConfirmation() {
		signInHere();
		assertThat(ask(this.ada, client("mobile", WEB)).location()).startsWith(WEB + "?code=");
		assertThat(outcome(ask(this.ada, client("server", CALLBACK), "prompt", "none"))).isEqualTo("code");
	}

	private Answer throughUpstream(OAuthApp client) {
		MockOAuth2Server corp = new MockOAuth2Server(this.upstream, "corp", this.app.clock());
		return corp.comeBack(ask(this.ada, client, "prompt", "login").click("[data-provider=corp]"));
	}

	@Test
	void signInThatAnUpstreamProviderMayHaveMadeSilentlyIsConfirmed() {
		OAuthApp mobile = client("mobile", "com.example.app:/cb");
		Answer back = throughUpstream(mobile);
		assertThat(back.location()).startsWith(BASE);
		assertThat(assertAsks(back.follow()).submit("action", "deny").location()).contains("error=access_denied");
		assertThat(silently(this.ada)).isEqualTo("login_required");
		Answer page = assertAsks(throughUpstream(mobile).follow());
		Visitor impatient = this.ada.copy();
		String location = page.submit("action", "allow").location();
		assertThat(location).startsWith("com.example.app:/cb?code=");
		assertThat(new Answer(impatient, page.url(), page.response()).submit("action", "allow").location())
			.as("a second press")
			.isEqualTo(location);
		assertThat(assertAsks(ask(this.ada, mobile)).submit("action", "allow").location()).as("asked once")
			.startsWith("com.example.app:/cb?code=");
		assertThat(throughUpstream(client("web", WEB)).location()).startsWith(WEB + "?code=");
	}

	@Test
	void interactiveLocalSignInNeedsNoConfirmation() {
		ask(this.ada, this.first).click("[data-provider=link]").submit("email", "ada@example.com");
		assertThat(outcome(this.ada.get(this.shop.recordingMessageSender.last().secret()))).isEqualTo("code");
	}

}
