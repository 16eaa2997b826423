package dev.authstarter.interop;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.client.AuthorizationStart;
import dev.authstarter.client.IssuerClient;
import dev.authstarter.client.IssuerRefusedException;
import dev.authstarter.client.IssuerTokens;
import dev.authstarter.session.Session;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Our client role against OpenAuth's own issuer. */
class OpenAuthIssuerTests {

	private static NodePeer openAuth;

	private static String issuer;

	private static TestApp portal;

	private final Visitor ada = portal.visitor();

	@BeforeAll
	static void start() throws Exception {
		openAuth = new NodePeer("openauth-issuer.js");
		issuer = "http://localhost:" + openAuth.call("listen");
		portal = ClientRoleApp.of(issuer).start();
		advance(Duration.ZERO);
	}

	@AfterAll
	static void stop() {
		Optional.ofNullable(openAuth).ifPresent(NodePeer::close);
		Optional.ofNullable(portal).ifPresent(TestApp::close);
	}

	private static void advance(Duration time) throws Exception {
		portal.clock().advance(time);
		openAuth.call("setTime", portal.clock().millis());
	}

	/** Gives the answer that leaves the issuer. */
	private Answer signIn(String start) throws Exception {
		String form = this.ada.open(start).url();
		assertThat(form).isEqualTo(issuer + "/code/authorize");
		this.ada.post(form, "action", "request", "email", "ada@example.com");
		return this.ada.post(form, "action", "verify", "code", openAuth.call("lastCode").asString());
	}

	@Test
	void browserSignsInOutlivesTheAccessTokenAndSignsOut() throws Exception {
		assertThat(signIn("/orders").follow().body()).isEqualTo("Orders of ada@example.com");
		advance(Duration.ofHours(1));
		Visitor stale = this.ada.copy();
		assertThat(this.ada.get("/orders").body()).isEqualTo("Orders of ada@example.com");
		assertThat(this.ada.cookies()).isNotEqualTo(stale.cookies());
		advance(Duration.ofHours(1));
		assertThat(stale.fetch("/orders").status()).as("the spent refresh token is refused").isEqualTo(401);
		assertThat(this.ada.fetch("/orders").status()).isEqualTo(200);
		assertThat(this.ada.post("/auth/logout").status()).isEqualTo(303);
		assertThat(this.ada.fetch("/orders").status()).isEqualTo(401);
	}

	@Test
	void byHand() throws Exception {
		IssuerClient client = portal.bean(IssuerClient.class);
		String redirectUri = "http://localhost:3000/done";
		AuthorizationStart start = client.authorize(redirectUri);
		Map<String, String> answer = Answer.query(signIn(start.url()).location());
		assertThat(answer).containsEntry("state", start.state());
		String code = answer.get("code");

		IssuerTokens tokens = client.exchange(code, redirectUri, start.verifier());
		Session<?> session = client.verify(tokens.accessToken());
		IssuerTokens next = client.refresh(tokens.refreshToken().orElseThrow());

		assertThat(session.properties()).isEqualTo(new IssuerApp.Member("ada@example.com"));
		assertThat(portal.visitor().request("GET", "/orders").bearer(next.accessToken()).send().body())
			.isEqualTo("Orders of ada@example.com");
		assertThatExceptionOfType(IssuerRefusedException.class)
			.isThrownBy(() -> client.exchange(code, redirectUri, start.verifier()))
			.extracting(IssuerRefusedException::reason)
			.isEqualTo(IssuerRefusedException.Reason.INVALID_CODE);
	}

}
