package dev.authstarter.provider.oauth2;

import java.time.Duration;

import com.nimbusds.jose.jwk.RSAKey;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.http.ResponseEntity;

import static org.assertj.core.api.Assertions.assertThat;

/** A base for the tests of the generic types, and of what all OAuth providers share. */
@ExtendWith(OutputCaptureExtension.class)
abstract class AbstractGenericProviderTests {

	static MockHttpServer server;

	static final TestClock CLOCK = new TestClock();

	static final RSAKey OTHER_KEY = MockOAuth2Server.newKey("first");

	static final String DISCOVERY = "/.well-known/openid-configuration";

	static TestApp app;

	static Shop shop;

	final MockOAuth2Server corp = site("corp");

	final MockOAuth2Server plain = site("plain");

	final Visitor ann = app.visitor();

	static MockOAuth2Server site(String name) {
		return new MockOAuth2Server(server, name, CLOCK);
	}

	@BeforeAll
	static void start() {
		server = new MockHttpServer();
		MockOAuth2Server fixed = site("fixed");
		app = Shop.app()
			.clock(CLOCK)
			.properties(site("corp").byIssuer("oidc"))
			.properties(site("posted").byIssuer("oidc", "client-secret"))
			.properties(site("public").byIssuer("oidc", "client-secret", "client-authentication=none"))
			.properties(site("hmac").byIssuer("oidc", "client-secret=" + "s".repeat(32)))
			.properties(site("b2c").settings("oidc", "discovery-uri=" + server.url("/b2c" + DISCOVERY + "?p=policy")))
			.properties(site("upn").byIssuer("oidc", "claims.email=upn"))
			.properties(fixed.byUrls("oidc", "issuer=" + fixed.url(""), "jwk-set-uri=" + fixed.url("/keys"),
					"prompt=login"))
			.properties(site("pasted").settings("oidc", "issuer= " + server.url("/pasted" + DISCOVERY),
					"client-secret=" + MockOAuth2Server.SECRET + "\n", "scopes=email groups, offline_access"))
			.properties(site("plain").byUrls("oauth2"))
			.properties(site("slow").byUrls("oauth2", "timeout=1s"))
			.properties(site("mapped").byUrls("oauth2", "client-authentication=client_secret_post", "pkce=false",
					"scopes[0]=read", "scopes[1]=write", "parameters.access_type=a b+c", "claims.subject=data[0].uid",
					"claims.email=data[0].mail", "claims.email-verified=data[0].checked",
					"claims.name=https://example.com/name", "claims.picture=data.0.face"))
			.properties(site("trusted").byUrls("oauth2", "trust-email=true", "email-domains=example.com"))
			.properties(site("bare").byUrls("oauth2", "user-info-uri"))
			.properties("auth.issuer.enabled=true")
			.bean(Provider.class, new SkipsAuthorize())
			.start();
		shop = app.bean(Shop.class);
		assertThat(server.requests).as("calls at start-up").isEmpty();
	}

	@AfterAll
	static void stop() {
		app.close();
		server.close();
	}

	/** A day later, no metadata and no key is remembered. */
	@BeforeEach
	void reset() {
		shop.reset();
		server.requests.clear();
		CLOCK.advance(Duration.ofDays(1));
	}

	Identity identityFrom(MockOAuth2Server provider) {
		Answer answer = provider.signIn(app.visitor());
		assertThat(answer.location()).as(answer.toString()).isEqualTo(app.url("/"));
		return shop.lastSignIn().identity();
	}

	void assertRefused(Answer answer, int status, String error) {
		assertThat(answer.error()).isEqualTo(error);
		assertThat(answer.status()).isEqualTo(status);
		assertThat(answer.html().select("#retry")).hasSize(1);
		assertThat(answer.visitor().cookies()).doesNotContainKey("auth-token");
	}

	String callbackUrl(String start) {
		return this.ann.get(this.ann.get(start).location()).location();
	}

	/** A careless wrapper, which passes on the callback but not the first step. */
	private static final class SkipsAuthorize implements Provider {

		@Override
		public String name() {
			return "skips";
		}

		@Override
		public Outcome authorize(Flow flow) {
			return Outcome.respond(ResponseEntity.ok().build());
		}

		@Override
		public Outcome callback(Flow flow) {
			return app.context().getBean("authProvider.plain", Provider.class).callback(flow);
		}

	}

}
