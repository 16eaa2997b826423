package com.example.moving;

import java.text.ParseException;
import java.time.Duration;
import java.util.Date;
import java.util.List;
import java.util.Map;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.authstarter.docs.Guide;
import dev.authstarter.examples.ExistingApplicationExample;
import dev.authstarter.provider.springsecurity.SpringSecurityUsers;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.DocumentServer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import org.springframework.jdbc.core.simple.JdbcClient;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Follows "Moving from Spring Security" beyond its diff, which {@code .ci/try-stacks}
 * checks. Google is a stand-in on loopback.
 */
class MovingGuideTests {

	private static final String WIKI = "https://wiki.example.com/auth/callback";

	/** The verifier and its challenge are the example of RFC 7636, appendix B. */
	private static final String VERIFIER = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";

	private static final String AUTHORIZE = "/auth/authorize?client_id=wiki&response_type=code&redirect_uri=" + WIKI
			+ "&code_challenge_method=S256&code_challenge=E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

	private static DocumentServer google;

	private static ECKey key;

	private static TestApp app;

	private final String name = ExistingApplicationExample.addUser(app);

	@BeforeAll
	static void start() throws JOSEException {
		google = new DocumentServer();
		key = new ECKeyGenerator(Curve.P_256).generate();
		google.publish("/.well-known/openid-configuration", 200,
				"""
						{"issuer": "%s", "authorization_endpoint": "%s", "token_endpoint": "%s", "jwks_uri": "%s",
						"id_token_signing_alg_values_supported": ["ES256"]}""".formatted(google.url(""),
						google.url("/authorize"), google.url("/token"),
						google.publish("/keys", 200, new JWKSet(key).toString())));
		app = new Guide("guides/moving-from-spring-security")
			.configure(ExistingApplicationExample.app(EmployeeSignIn.class), 0, Map.of())
			.properties("GOOGLE_CLIENT_ID=noticeboard", "GOOGLE_CLIENT_SECRET=unused", "WIKI_SECRET=wiki-secret",
					"auth.providers.google.issuer=" + google.url(""),
					"auth.providers.google.authorization-uri=" + google.url("/authorize"),
					"auth.providers.google.token-uri=" + google.url("/token"))
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
		google.close();
	}

	private Answer byPassword(String path) {
		return app.visitor()
			.open(path)
			.click("[data-provider=login]")
			.follow()
			.submit("username", this.name, "password", ExistingApplicationExample.PASSWORD);
	}

	private static Answer byGoogle(String email) throws JOSEException {
		Answer leaving = app.visitor().open("/board").click("[data-provider=google]");
		Map<String, String> query = Answer.query(leaving.location());
		SignedJWT token = new SignedJWT(new JWSHeader(JWSAlgorithm.ES256),
				new JWTClaimsSet.Builder().issuer(google.url(""))
					.audience("noticeboard")
					.subject(Integer.toUnsignedString(email.hashCode()))
					.claim("nonce", query.get("nonce"))
					.claim("email", email)
					.claim("email_verified", true)
					.claim("hd", "example.com")
					.issueTime(Date.from(app.clock().instant()))
					.expirationTime(Date.from(app.clock().instant().plusSeconds(300)))
					.build());
		token.sign(new ECDSASigner(key));
		google.publish("/token", 200, "{'access_token': 'a', 'id_token': '%s'}".formatted(token.serialize()));
		return leaving.visitor().open(query.get("redirect_uri") + "?code=c&state=" + query.get("state"));
	}

	private static String shownName(Answer page) {
		return page.html().select("#username").text();
	}

	@Test
	void googleSignsInAnExistingUserWithTheirRoles() throws JOSEException {
		Answer board = byGoogle("grace@example.com");
		assertThat(board.html().select("h1").text()).as(board.toString()).isEqualTo("Hello, Grace Hopper");
		assertThat(shownName(board.visitor().get("/admin/users"))).isEqualTo("grace");
	}

	@Test
	void googleWhenUserIsUnknownOrDisabledThenRejects() throws JOSEException {
		ExistingApplicationExample.disable(app, this.name);
		for (String email : List.of("stranger@example.com", this.name + "@example.com")) {
			Answer rejected = byGoogle(email);
			assertThat(rejected.body()).contains("You have no account.");
			assertThat(rejected.visitor().fetch("/board").status()).isEqualTo(401);
		}
	}

	@Test
	void googleAsksForTheMfaThatWasSetUpAfterAPassword() throws JOSEException {
		AccountScript.Phone phone = new AccountScript(byPassword("/board").visitor(), app.clock()).addApp();
		Answer asked = byGoogle(this.name + "@example.com");
		assertThat(asked.visitor().fetch("/board").status()).isEqualTo(401);
		assertThat(shownName(asked.submit("code", phone.code()).follow())).isEqualTo(this.name);
	}

	@Test
	void singleSignOnNeedsOnePasswordAndEndsWhenTheUserIsDisabled() throws ParseException {
		Visitor user = byPassword("/board").follow().visitor();
		Answer tokens = app.visitor()
			.post("/auth/token", "grant_type", "authorization_code", "code",
					Answer.query(user.get(AUTHORIZE).location()).get("code"), "code_verifier", VERIFIER, "redirect_uri",
					WIKI, "client_id", "wiki", "client_secret", "wiki-secret");
		assertThat(SignedJWT.parse(tokens.json().required("access_token").asString()).getJWTClaimsSet().getSubject())
			.isEqualTo("login:" + this.name);

		ExistingApplicationExample.disable(app, this.name);
		assertThat(String.valueOf(user.get(AUTHORIZE).location())).doesNotContain("code=");
	}

	@Test
	void passwordChangeEndsSessionsOnlyThroughRevokeAll() {
		Visitor user = byPassword("/board").visitor();
		app.bean(JdbcClient.class).sql("update users set password = '' where username = ?").param(this.name).update();
		app.clock().advance(Duration.ofHours(2));
		assertThat(user.fetch("/board").status()).isEqualTo(200);

		SpringSecurityUsers users = app.bean(SpringSecurityUsers.class);
		Sessions sessions = app.bean(Sessions.class);
		users.findSubject("login", this.name).ifPresent(sessions::revokeAll);
		assertThat(user.fetch("/board").status()).isEqualTo(401);
	}

	@Test
	void changedRolesArriveWithinAnHour() {
		Visitor user = byPassword("/board").visitor();
		app.bean(JdbcClient.class).sql("insert into authorities values (?, 'ROLE_ADMIN')").param(this.name).update();
		assertThat(user.get("/admin/users").status()).isEqualTo(403);
		app.clock().advance(Duration.ofHours(1));
		assertThat(user.get("/admin/users").status()).isEqualTo(200);
	}

	@Test
	void productionNeedsNoEmailSender() {
		try (TestApp production = ExistingApplicationExample.app()
			.properties("auth.base-url=https://noticeboard.example.com", "auth.secret=" + VERIFIER,
					"server.forward-headers-strategy=native")
			.start()) {
			assertThat(production.visitor().get("/").status()).isEqualTo(200);
		}
	}

	@Test
	void signInPageAsksForTheUserNameAndPassword() {
		Answer form = app.visitor().open("/board").click("[data-provider=login]").follow();
		assertThat(Guide.picture("login", form).html().select("label").eachText()).containsExactly("User name",
				"Password");
	}

}
