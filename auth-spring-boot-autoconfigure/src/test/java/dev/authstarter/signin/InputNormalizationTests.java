package dev.authstarter.signin;

import java.util.List;
import java.util.Map;

import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.message.Message;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Addresses, fields and URLs as people, mail programs and proxies pass them on. */
class InputNormalizationTests extends ShopTests {

	private static final String LINK = "/auth/link/authorize";

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp()
			.properties("auth.providers.code=", "auth.providers.text.type=link", "auth.providers.text.mode=phone",
					"auth.providers.text.countries=GB");
	}

	@Test
	void noLinkHasPunctuationInItsToken() {
		for (int i = 0; i < 20; i++) {
			this.app.visitor().post(LINK, "email", i + "@example.com");
			assertThat(this.shop.recordingMessageSender.last().secret()).matches(".*\\?token=\\p{Alnum}{32}");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { ".", ").", "%3E", "%20", "&utm_source=mail" })
	void linkWorksWithWhatMailProgramsAdd(String end) {
		this.ada.post(LINK, "email", "ada@example.com");
		assertThat(this.ada.open(this.shop.recordingMessageSender.last().secret() + end).body())
			.isEqualTo("ada@example.com");
	}

	@ParameterizedTest
	@CsvSource({ "email=buyer+shop@example.com,buyer+shop@example.com",
			"email=buyer+shop%40example.com,buyer+shop@example.com", "email=+ada@example.com+,ada@example.com",
			"phone=+447400123456,+447400123456", "phone=+44+7400+123456,+447400123456" })
	void plusInAQueryNeedNotBeEncoded(String query, String address) {
		this.ada.fetch((query.startsWith("phone") ? "/auth/text/authorize" : LINK) + "?" + query);
		assertThat(this.shop.recordingMessageSender.messages).extracting(Message::to).containsExactly(address);
	}

	@Test
	void plusIsKeptInAHintButASpaceIsNeverTakenForOne() {
		assertThat(this.ada.open("/auth?provider=code&login_hint=a+b@example.com").html().select("[name=email]").val())
			.isEqualTo("a+b@example.com");
		assertThat(this.ada.fetch(LINK + "?email=a%20b@example.com").error()).isEqualTo("invalid_claim");
		assertThat(this.ada.post(LINK, "email", "a b@example.com").error()).isEqualTo("invalid_claim");
	}

	@Test
	void invitationWithATokenOfItsOwnLeadsThroughSignInAndBack() {
		for (String token : List.of("eyJhbGciOiJIUzI1NiJ9.eyJ0ZWFtIjo3fQ.c2ln",
				sessions().create(new ApiKey("k", "ada")))) {
			assertThat(this.app.visitor().open("/orders?token=" + token).click("[data-provider=instant]").location())
				.isEqualTo(this.app.url("/orders?token=" + token));
		}
	}

	@ParameterizedTest
	@ValueSource(ints = { 1500, 4000, 20_000 })
	void captchasAnswerReachesTheRequestsHooksAndEndsNothing(int length) {
		String answer = "c".repeat(length);
		Answer page = this.ada.get("/auth/code/authorize?plan=pro")
			.submit("email", "ada@example.com", "captcha", answer);
		assertThat(this.shop.recordingMessageSender.last().parameters())
			.isEqualTo(Map.of("plan", "pro", "captcha", answer));
		assertThat(page.submit("code", this.shop.recordingMessageSender.last().secret(), "again", answer).status())
			.isEqualTo(303);
		assertThat(this.shop.lastSignIn().parameters()).isEqualTo(Map.of("plan", "pro", "again", answer));
	}

	@Test
	void fieldThatFitsAloneGivesWayToALongTarget() {
		String target = "/orders?" + "x".repeat(1400);
		this.ada.post(LINK, "redirect_to", target, "email", "ada@example.com", "captcha", "c".repeat(900));
		assertThat(this.ada.get(this.shop.recordingMessageSender.last().secret()).location())
			.isEqualTo(this.app.url(target));
	}

	@ParameterizedTest
	@ValueSource(strings = { "token", "revoke", "introspect", "userinfo" })
	void formThatCannotBeReadIsAnOAuthError(String route) {
		for (String form : List.of("a=" + "x".repeat(70_000), "a=%zz", "a=1&".repeat(101))) {
			Answer refused = this.ada.request("POST", "/auth/" + route)
				.body("application/x-www-form-urlencoded", form)
				.send();
			assertThat(List.of(refused.status(), refused.header("Content-Type"), refused.error())).containsExactly(400,
					"application/json", "invalid_request");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "/auth", "/auth/session", "/auth/logout", "/auth/code/authorize",
			"/auth/.well-known/jwks.json", "/auth/.well-known/openid-configuration" })
	void routeTakesAFinalSlash(String route) {
		assertThat(this.ada.get(route + "/").status()).isEqualTo(200);
		assertThat(this.ada.fetch(route + "/x/").status()).isEqualTo(401);
	}

	@Test
	void finalSlashDoesNotLetAClientReturnToAnAuthRoute() {
		assertThat(OAuthApp.of(this.app).authorize("redirect_uri", this.app.url("/auth/logout/")).error())
			.isEqualTo("invalid_redirect_uri");
	}

}
