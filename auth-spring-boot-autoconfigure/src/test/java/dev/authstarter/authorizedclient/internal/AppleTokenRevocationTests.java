package dev.authstarter.authorizedclient.internal;

import java.util.List;
import java.util.Map;

import com.nimbusds.jwt.SignedJWT;
import dev.authstarter.account.Accounts;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
class AppleTokenRevocationTests {

	private static final TokenKey KEY = new TokenKey("apple:u1", "apple");

	@AutoClose
	private final MockHttpServer server = new MockHttpServer();

	private final TestClock clock = new TestClock();

	private final MockOAuth2Server apple = new MockOAuth2Server(this.server, "apple", this.clock);

	private final MockOAuth2Server corp = new MockOAuth2Server(this.server, "corp", this.clock);

	@AutoClose
	private final TestApp app = TestApp.with()
		.clock(this.clock)
		.properties(this.apple.byIssuer("apple", "client-secret", "team-id=TEAM1", "key-id=KEY1",
				"private-key=" + Pems.generate("EC", 256), "store-tokens=true"))
		.properties(this.corp.byIssuer("oidc", "store-tokens=true"))
		.start();

	AppleTokenRevocationTests() throws Exception {
	}

	private void store(TokenKey key, String refreshToken) {
		this.app.bean(TokenRepository.class)
			.save(key,
					new StoredTokens(new StoredTokens.Account(MockOAuth2Server.CLIENT_ID, "u1"),
							new StoredAccessToken("access-secret", this.clock.instant(), null, List.of()), refreshToken,
							AuthStore.NEVER, null));
	}

	@ParameterizedTest
	@CsvSource({ "refresh-secret, refresh-secret, refresh_token", ", access-secret, access_token" })
	void deletionRevokesApplesTokenAndNoOther(String refreshToken, String revoked, String hint) throws Exception {
		this.apple.on("/revoke", (request) -> Response.of(200, "text/plain", ""));
		store(KEY, refreshToken);
		store(new TokenKey(KEY.subject(), "corp"), "other");

		this.app.bean(Accounts.class).delete(KEY.subject());

		Map<String, String> form = this.apple.last("/revoke").form();
		assertThat(form).containsEntry("token", revoked)
			.containsEntry("token_type_hint", hint)
			.containsEntry("client_id", MockOAuth2Server.CLIENT_ID);
		assertThat(SignedJWT.parse(form.get("client_secret")).getJWTClaimsSet().getIssuer()).isEqualTo("TEAM1");
		assertThat(this.corp.calls("/revoke")).isZero();
		assertThat(this.app.bean(TokenRepository.class).find(KEY)).isEmpty();
	}

	@Test
	void failureAtAppleIsLoggedWithoutTheTokenAndTheDeletionContinues(CapturedOutput log) {
		this.apple.on("/revoke", (request) -> Response.json(503, "{'error':'cannot revoke refresh-secret'}"));
		store(KEY, "refresh-secret");

		this.app.bean(Accounts.class).delete(KEY.subject());

		assertThat(this.app.bean(TokenRepository.class).find(KEY)).isEmpty();
		assertThat(log.getAll()).contains("could not be revoked").doesNotContain("refresh-secret");
	}

}
