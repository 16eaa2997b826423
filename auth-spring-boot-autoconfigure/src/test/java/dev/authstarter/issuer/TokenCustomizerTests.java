package dev.authstarter.issuer;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Json;
import dev.authstarter.issuer.internal.TokenCustomizers;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class TokenCustomizerTests extends ShopTests {

	private static final String CALLBACK = "http://localhost:3000/cb";

	private static volatile TokenCustomizer customizer = (context) -> {
	};

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp()
			.bean(TokenCustomizer.class, (context) -> customizer.customize(context))
			.properties("auth.keys.algorithm=ES256", "auth.issuer.implicit=true",
					"auth.issuer.clients.shop.redirect-uris=" + CALLBACK,
					"auth.issuer.clients.partner.redirect-uris=" + CALLBACK, "auth.issuer.clients.partner.consent=true",
					"auth.issuer.clients.job.secret=job-secret", "auth.issuer.clients.job.grants=client_credentials");
	}

	@BeforeEach
	void addKindClaim() {
		customizer = (context) -> context.setClaim("kind",
				context.tokenType() + " for " + context.clientId().orElse(""));
	}

	private OAuthApp client(String id) {
		return new OAuthApp(this.app, id, CALLBACK, "");
	}

	private static JsonNode claims(JsonNode tokens, String name) {
		return OAuthApp.claims(tokens.required(name).asString());
	}

	@Test
	void codeGrantHasTheClaimInBothTokensAndUserInfo() {
		JsonNode tokens = client("shop").signIn("scope", "openid");
		assertThat(claims(tokens, "access_token").path("kind").asString()).isEqualTo("ACCESS_TOKEN for shop");
		assertThat(claims(tokens, "id_token").path("kind").asString()).isEqualTo("ID_TOKEN for shop");
		assertThat(client("shop").userInfo(OAuthApp.access(tokens)).json().path("kind").asString())
			.isEqualTo("USER_INFO for shop");
	}

	@Test
	void refreshRunsTheCustomizerAgainWithTheNarrowedScopes() {
		JsonNode tokens = client("shop").signIn("scope", "openid email");
		customizer = (context) -> context.setClaim("seen", Map.of("scopes", context.scopes()));
		JsonNode claims = claims(client("shop").refresh(OAuthApp.refreshToken(tokens), "scope", "email").json(),
				"access_token");
		assertThat(claims.path("seen")).hasToString("{\"scopes\":[\"email\"]}");
		assertThat(claims.has("kind")).isFalse();
	}

	@Test
	void implicitGrantHasTheClaim() {
		String location = client("shop").authorize("response_type", "token").location();
		assertThat(
				OAuthApp.claims(Answer.query(location.replace('#', '?')).get("access_token")).path("kind").asString())
			.isEqualTo("ACCESS_TOKEN for shop");
	}

	@Test
	void clientCredentialsGrantHasTheClaim() {
		this.shop.handler = (signIn) -> SignInResult.session(new User("job", "job@example.com", List.of()));
		JsonNode tokens = new OAuthApp(this.app, "job", "", "job-secret")
			.post("/auth/token", "grant_type", "client_credentials")
			.json();
		assertThat(claims(tokens, "access_token").path("kind").asString()).isEqualTo("ACCESS_TOKEN for job");
	}

	@Test
	void thirdPartyGetsTheClaimAndKeepsItsPairwiseSubject() {
		customizer = (context) -> context.setClaim("third", context.isThirdParty());
		OAuthApp partner = client("partner");
		Answer back = partner.authorize("scope", "openid").follow().submit("action", "allow");
		JsonNode tokens = partner.exchange(Answer.query(back.location()).get("code")).json();
		String firstPartySubject = claims(client("shop").signIn(), "access_token").path("sub").asString();
		assertThat(List.of(claims(tokens, "access_token"), claims(tokens, "id_token"),
				partner.userInfo(OAuthApp.access(tokens)).json()))
			.allSatisfy((claims) -> {
				assertThat(claims.path("third")).hasToString("true");
				assertThat(claims.path("sub").asString()).isNotEqualTo(firstPartySubject);
			});
	}

	@Test
	void contextHasTheRecordAndTheIdentity() {
		customizer = (context) -> context.setClaim("seen",
				List.of(context.record(User.class).orElseThrow().email(), context.record(String.class).isPresent(),
						context.properties().get("email"), context.identity().orElseThrow().provider()));
		assertThat(claims(client("shop").signIn(), "access_token").path("seen"))
			.hasToString("[\"ada@example.com\",false,\"ada@example.com\",\"instant\"]");
	}

	@Test
	void standardClaimsCanBeChangedAndRemoved() {
		customizer = (context) -> {
			context.setClaim("mail", context.claims().get("email"));
			context.removeClaim("email");
		};
		JsonNode tokens = client("shop").signIn("scope", "openid email");
		assertThat(List.of(claims(tokens, "id_token"), client("shop").userInfo(OAuthApp.access(tokens)).json()))
			.allSatisfy((claims) -> {
				assertThat(claims.path("mail").asString()).isEqualTo("ada@example.com");
				assertThat(claims.has("email")).isFalse();
			});
	}

	@ParameterizedTest
	@EnumSource(names = { "ACCESS_TOKEN", "ID_TOKEN" })
	void noClaimOfTheProtocolOrTheSessionCanBeSetOrRemoved(TokenContext.TokenType type) {
		customizer = (context) -> {
		};
		JsonNode plain = client("shop").signIn("scope", "openid", "nonce", "n");
		Set<String> names = new TreeSet<>(List.of("nbf", "amr", "acr", "azp", "act", "cnf", "client_id", "session"));
		names.addAll(claims(plain, "access_token").propertyNames());
		names.addAll(claims(plain, "id_token").propertyNames());
		customizer = (context) -> {
			if (context.tokenType() == type) {
				for (String name : names) {
					assertThatIllegalArgumentException().as(name).isThrownBy(() -> context.setClaim(name, "x"));
					assertThatIllegalArgumentException().as(name).isThrownBy(() -> context.removeClaim(name));
				}
				assertThatExceptionOfType(UnsupportedOperationException.class)
					.isThrownBy(() -> context.claims().put("acr", "mfa"));
				context.setClaim("checked", true);
			}
		};
		assertThat(
				claims(client("shop").signIn("scope", "openid"), type.name().toLowerCase(Locale.ROOT)).has("checked"))
			.isTrue();
	}

	@Test
	void userInfoKeepsEveryValueOfTheRecordWhateverItsName() {
		customizer = (context) -> {
		};
		SessionRepository sessions = this.app.bean(SessionRepository.class);
		String id = claims(client("shop").signIn(), "access_token").path("sid").asString();
		SessionRow row = sessions.findById(id).orElseThrow();
		String json = "{\"type\":null,\"scope\":[0.10000000000000000001,123456789012345678901234]}";
		SessionRow changed = row.renewed(new SessionCodec.Encoded("user", json, row.subject()), 1, 2);
		assertThat(Json
			.write(this.app.bean(TokenCustomizers.class).claims(TokenContext.TokenType.USER_INFO, changed, List.of())))
			.isEqualTo(json);
	}

	@Test
	void userInfoSubjectCannotBeSet() {
		String accessToken = OAuthApp.access(client("shop").signIn());
		customizer = (context) -> context.setClaim("sub", "admin");
		assertThat(client("shop").userInfo(accessToken).error()).isEqualTo("server_error");
	}

	@Test
	void failingCustomizerSpendsNeitherTheCodeNorTheRefreshToken() {
		OAuthApp shop = client("shop");
		String code = shop.code();
		String refreshToken = OAuthApp.refreshToken(shop.signIn());
		TokenCustomizer working = customizer;
		customizer = (context) -> context.setClaim("acr", "mfa");
		assertThat(shop.exchange(code).error()).isEqualTo("server_error");
		assertThat(shop.refresh(refreshToken).error()).isEqualTo("server_error");
		customizer = working;
		assertThat(shop.exchange(code).status()).isEqualTo(200);
		this.app.clock().advance(Duration.ofMinutes(2));
		assertThat(shop.refresh(refreshToken).status()).isEqualTo(200);
	}

}
