package dev.authstarter.issuer;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;

import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static dev.authstarter.fixtures.OAuthApp.access;
import static dev.authstarter.fixtures.OAuthApp.claims;
import static dev.authstarter.fixtures.OAuthApp.refreshToken;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

class ClientSecretTests extends TokenEndpointTests {

	private Answer withBasic(String credentials, String... form) {
		return this.app.visitor()
			.request("POST", "/auth/token")
			.header("Authorization",
					"Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8)))
			.form(form)
			.send();
	}

	@Test
	void secretIsTakenByBasicOrFormButNotBoth() {
		String[] form = { "grant_type", "refresh_token", "refresh_token", refreshToken(this.server.signIn()) };
		Answer wrong = withBasic("server:wrong", form);
		assertRefused(wrong, 401, "invalid_client");
		assertThat(wrong.header("WWW-Authenticate")).startsWith("Basic");
		for (String malformed : List.of("server", ":", "server:%zz", "server:")) {
			assertRefused(withBasic(malformed, form), 401, "invalid_client");
		}
		assertRefused(this.app.visitor().post("/auth/token", form), 401, "invalid_client");
		assertRefused(withBasic("api:api-secret", "grant_type", "client_credentials", "client_secret", "api-secret"),
				400, "invalid_request");
		assertThat(withBasic("server:se+cret%3A%2B", form).status()).isEqualTo(200);
	}

	@Test
	void onlyWrongSecretsCountTowardsTheLimit() {
		for (int i = 0; i < 12; i++) {
			assertThat(withBasic("api:api-secret", "grant_type", "client_credentials").status()).isEqualTo(200);
		}
		assertThat(IntStream.range(0, 12)
			.map((i) -> withBasic("api:guess" + i, "grant_type", "client_credentials").status())
			.filter((status) -> status == 401)).hasSize(11);
		Answer limited = withBasic("api:api-secret", "grant_type", "client_credentials");
		assertRefused(limited, 429, "too_many_requests");
		assertThat(limited.header("Retry-After")).isEqualTo("900");
	}

	@Test
	void listedMachineGetsTheRecordThatTheHandlerChooses() {
		this.shop.handler = (signIn) -> SignInResult
			.session(new ApiKey(signIn.identity().subject(), signIn.identity().provider()));
		JsonNode issued = this.server
			.post("/auth/token", "grant_type", "client_credentials", "scope", "reports", "job", "nightly")
			.json();
		assertThat(issued.has("refresh_token")).isFalse();
		assertThat(claims(access(issued)).toString())
			.contains("{\"owner\":\"server\",\"label\":\"client_credentials\"}", "\"scope\":\"reports\"");
		assertThat(this.shop.lastSignIn().parameters()).containsExactly(entry("job", "nightly"));
		assertRefused(this.server.post("/auth/token", "grant_type", "client_credentials", "scope", "admin"), 400,
				"invalid_scope");
		assertRefused(this.web.post("/auth/token", "grant_type", "client_credentials"), 401, "invalid_client");
		this.shop.handler = (signIn) -> SignInResult.reject("No machines");
		assertRefused(this.server.post("/auth/token", "grant_type", "client_credentials"), 400, "unauthorized_client");
	}

	@Test
	void providerAuthenticatesAnUnlistedMachine() {
		String[] form = { "grant_type", "client_credentials", "provider", "instant" };
		assertThat(claims(access(withBasic("robot:robot-secret", form).json())).get("aud").asString())
			.isEqualTo("robot");
		assertThat(this.shop.lastSignIn().identity().provider()).isEqualTo("instant");
		for (String credentials : List.of("robot:wrong", "server:robot-secret", "orders-api:robot-secret")) {
			assertRefused(withBasic(credentials, form), 401, "invalid_client");
		}
		assertRefused(withBasic("robot:robot-secret", "grant_type", "client_credentials", "provider", "link"), 400,
				"invalid_request");
	}

	@Test
	void basicAndTheFormMustNameTheSameClient() {
		assertRefused(withBasic("api:api-secret", "grant_type", "client_credentials", "client_id", "server"), 400,
				"invalid_request");
		assertThat(withBasic("api:api-secret", "grant_type", "client_credentials", "client_id", "api").status())
			.isEqualTo(200);
	}

	@Test
	void secretWithoutAnIdIsRefused() {
		assertRefused(this.web.refresh(refreshToken(this.web.signIn()), "client_id", "", "client_secret", "any"), 401,
				"invalid_client");
	}

	@Test
	void onlyARefusedBasicHeaderIsChallenged() {
		assertThat(this.web.post("/auth/token", "grant_type", "client_credentials").header("WWW-Authenticate"))
			.isNull();
		Answer otherError = withBasic("api:api-secret", "grant_type", "password");
		assertThat(otherError.header("WWW-Authenticate")).isNull();
		assertThat(otherError.header("Retry-After")).isNull();
	}

	@Test
	void rightSecretsOfAProvidersMachineAreNotCounted() {
		for (int i = 0; i < 12; i++) {
			assertThat(
					withBasic("robot:robot-secret", "grant_type", "client_credentials", "provider", "instant").status())
				.isEqualTo(200);
		}
	}

	@Test
	void machinesSessionCanBeRevoked() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("ada@example.com"));
		String token = access(this.server.post("/auth/token", "grant_type", "client_credentials").json());
		assertThat(this.server.userInfo(token).status()).isEqualTo(200);

		assertThat(sessions().revokeAll("id-ada@example.com")).isOne();

		assertRefused(this.server.userInfo(token), 401, "invalid_token");
	}

	@Test
	void machineLearnsWhyItWasRefusedAndWhetherToTryAgain() {
		this.shop.handler = (signIn) -> SignInResult.reject("No machines");
		assertThat(withBasic("api:api-secret", "grant_type", "client_credentials").body()).contains("No machines");
		this.shop.handler = (signIn) -> {
			throw new SignInException("provider_error", "The directory is away");
		};
		assertRefused(withBasic("api:api-secret", "grant_type", "client_credentials"), 503, "temporarily_unavailable");
	}

}
