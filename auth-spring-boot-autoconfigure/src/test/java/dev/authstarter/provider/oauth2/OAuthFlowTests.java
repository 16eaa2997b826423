package dev.authstarter.provider.oauth2;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;

import com.nimbusds.jose.util.Base64URL;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.test.system.CapturedOutput;

import static org.assertj.core.api.Assertions.assertThat;

class OAuthFlowTests extends AbstractGenericProviderTests {

	@Test
	void codeFlowUsesPkceAndNonceAndReturnsToThePage() {
		Answer done = this.ann.open("/auth/corp/authorize?redirect_to=/orders");
		assertThat(done.body()).isEqualTo("/orders of id-ann@example.com");
		assertThat(this.corp.last("/authorize").query())
			.containsOnlyKeys("response_type", "client_id", "redirect_uri", "scope", "state", "nonce", "code_challenge",
					"code_challenge_method")
			.containsEntry("scope", "openid email profile")
			.containsEntry("redirect_uri", app.url("/auth/corp/callback"));
		assertThat(this.corp.last("/token").header("Authorization")).startsWith("Basic ");
		assertThat(this.corp.calls("/me")).isZero();
		assertThat(this.ann.cookies()).containsOnlyKeys("auth-token");
	}

	@Test
	void tokensReachTheHandlerAndNoCookie() {
		this.corp.tokenReply = (reply) -> {
			reply.putAll(Map.of("refresh_token", "refresh-1", "scope", "openid email"));
			return Response.json(reply);
		};
		this.corp.signIn(this.ann);
		ProviderTokens tokens = shop.lastSignIn().identity().tokens();
		assertThat(tokens.accessToken()).contains("access-1");
		assertThat(tokens.refreshToken()).contains("refresh-1");
		assertThat(tokens.idToken()).isPresent();
		assertThat(tokens.expiresAt()).contains(CLOCK.instant().plusSeconds(3600));
		assertThat(tokens.scopes()).containsExactly("openid", "email");
		assertThat(this.ann.cookies()).containsOnlyKeys("auth-token");
		assertThat(new Base64URL(this.ann.cookies().get("auth-token").split("\\.", -1)[1]).decodeToString())
			.contains("ann@example.com")
			.doesNotContain("access-1", "refresh-1", tokens.idToken().orElseThrow());
	}

	@Test
	void deadCallbacksHaveThreeDifferentErrors() {
		String callback = callbackUrl("/auth/corp/authorize");
		assertRefused(app.visitor().get(callback), 400, "flow_missing");
		assertRefused(this.ann.get(callback.replace("state=", "state=x")), 400, "state_mismatch");
		assertRefused(this.ann.get(callback.replace("state=", "other=")), 400, "state_mismatch");
		assertRefused(this.ann.get(callback.replace("/corp/", "/plain/")), 400, "state_mismatch");
		CLOCK.advance(Duration.ofMinutes(30));
		assertRefused(this.ann.get(callback), 400, "flow_expired");
		assertThat(this.corp.calls("/token")).isZero();
	}

	@Test
	void twoTabsEachLandOnTheirOwnPage() {
		String orders = callbackUrl("/auth/corp/authorize?redirect_to=/orders");
		String profile = callbackUrl("/auth/corp/authorize?redirect_to=/profile");
		assertThat(this.ann.get(profile).location()).isEqualTo(app.url("/profile"));
		assertThat(this.ann.get(orders).location()).isEqualTo(app.url("/orders"));
	}

	@Test
	void abandonedFlowsDoNotPileUp() {
		for (int i = 0; i < 50; i++) {
			this.ann.get("/auth/corp/authorize?redirect_to=/orders");
		}
		assertThat(this.ann.cookieHeader().length()).isLessThan(4096);
		assertThat(this.corp.calls(DISCOVERY)).isOne();
	}

	@Test
	void declinedConsentOffersAnotherTryForTheSamePage() {
		this.corp.callbackExtras = Map.of("error", "access_denied");
		Answer denied = this.ann.open("/auth/corp/authorize?redirect_to=/orders");
		assertRefused(denied, 403, "access_denied");
		this.corp.reset();
		assertThat(denied.click("#retry").click("a[href*=/corp/]").follow().url()).isEqualTo(app.url("/orders"));
	}

	@Test
	void otherErrorsAreTheProvidersAndStayOnOneLogLine(CapturedOutput log) {
		this.corp.callbackExtras = Map.of("error", "invalid_scope", "error_description", "no\nsuch <scope> нет");
		Answer answer = this.corp.signIn(this.ann);
		assertRefused(answer, 502, "provider_error");
		assertThat(answer.body()).doesNotContain("such");
		assertThat(log).contains("invalid_scope: no?such <scope>");
	}

	@Test
	void callbackWithoutACodeIsRefused() {
		assertRefused(this.ann.get(callbackUrl("/auth/corp/authorize").replace("code=", "other=")), 400,
				"invalid_request");
	}

	@Test
	void codeFromAnotherBrowsersFlowIsRefused() {
		Visitor other = app.visitor();
		String code = Answer.query(other.get(other.get("/auth/plain/authorize").location()).location()).get("code");
		assertRefused(this.ann.get(callbackUrl("/auth/plain/authorize").replaceAll("code=[^&]+", "code=" + code)), 502,
				"provider_error");
	}

	@Test
	void callbackRefusesAFlowThatItsAuthorizeStepNeverSaw() {
		this.ann.get("/auth/skips/authorize");
		assertRefused(this.ann.get("/auth/skips/callback?code=planted"), 400, "state_mismatch");
		assertThat(this.plain.calls("/token")).isZero();
	}

	@Test
	void issuerInTheCallbackIsCompared() {
		this.corp.namesItselfInCallback = true;
		assertThat(identityFrom(this.corp).subject()).isEqualTo("u1");
		this.corp.issuer = "https://other.example";
		assertRefused(this.corp.signIn(this.ann), 400, "invalid_request");
		assertThat(this.corp.calls("/token")).isOne();
	}

	@Test
	void hintAndPromptPassThroughButNothingElse() {
		Map<String, String> query = Answer.query(this.ann.get(
				"/auth/corp/authorize?login_hint=a%2Bb@example.com%26x&prompt=none&scope=admin&redirect_uri=x&audience=y")
			.location());
		assertThat(query).containsEntry("login_hint", "a+b@example.com&x")
			.containsEntry("prompt", "none")
			.containsEntry("scope", "openid email profile")
			.containsEntry("redirect_uri", app.url("/auth/corp/callback"))
			.doesNotContainKey("audience");
		assertThat(Answer.query(this.ann.get("/auth/fixed/authorize?prompt=none").location())).containsEntry("prompt",
				"login");
	}

	@Test
	void withoutASecretTheBrowserPostsAnIdToken() {
		MockOAuth2Server posted = site("posted");
		Identity identity = identityFrom(posted);
		assertThat(identity.email()).contains("ann@example.com");
		assertThat(identity.tokens().accessToken()).isEmpty();
		assertThat(posted.last("/authorize").query()).containsEntry("response_type", "id_token")
			.containsEntry("response_mode", "form_post")
			.doesNotContainKey("code_challenge");
		assertThat(posted.calls("/token")).isZero();
	}

	@Test
	void publicClientReliesOnPkce() {
		MockOAuth2Server open = site("public");
		open.authentication = Set.of("none");
		assertThat(identityFrom(open).tokens().accessToken()).contains("access-1");
	}

	@Test
	void secretIsPostedWhereTheMetadataOffersNothingElse() {
		this.corp.authentication = Set.of("post");
		assertThat(identityFrom(this.corp).subject()).isEqualTo("u1");
	}

	@Test
	void pastedSettingsWorkAsMeant() {
		MockOAuth2Server pasted = site("pasted");
		pasted.issuer = pasted.url("/");
		assertThat(identityFrom(pasted).tokens().scopes()).containsExactly("openid", "email", "groups",
				"offline_access");
	}

	@Test
	void withEveryUrlSetNothingIsDiscovered() {
		MockOAuth2Server fixed = site("fixed");
		fixed.profile = "{'sub':'u1','groups':['staff']}";
		assertThat(identityFrom(fixed).claims()).containsEntry("groups", List.of("staff"));
		assertThat(fixed.calls(DISCOVERY)).isZero();
	}

	@Test
	void settingsSayWhereTheProfileKeepsThings() {
		MockOAuth2Server mapped = site("mapped");
		mapped.authentication = Set.of("post");
		mapped.pkce = MockOAuth2Server.Pkce.REFUSED;
		mapped.profile = "{'data':[{'uid':98765432109876543210,'mail':'Ann@Example.com','checked':1,'face':'javascript:x'}],'https://example.com/name':'Ann'}";
		Identity identity = identityFrom(mapped);
		assertThat(identity.subject()).isEqualTo("98765432109876543210");
		assertThat(identity.email()).contains("ann@example.com");
		assertThat(identity.name()).contains("Ann");
		assertThat(identity.picture()).isEmpty();
		assertThat(mapped.last("/authorize").query()).containsEntry("scope", "read write")
			.containsEntry("access_type", "a b+c")
			.doesNotContainKeys("nonce", "code_challenge");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"', value = { "'email':'ann@example.com'|true",
			"'email':'ann@other.example'|false", "'email':'ann@example.com','email_verified':false|false" })
	void trustCoversAMissingFlagWithinTheDomains(String fields, boolean proven) {
		MockOAuth2Server trusted = site("trusted");
		trusted.profile = "{'id':1," + fields + "}";
		assertThat(identityFrom(trusted).email().isPresent()).isEqualTo(proven);
	}

	@Test
	void withNoProfileUrlTheHandlerStillGetsTheTokens() {
		MockOAuth2Server bare = site("bare");
		Identity first = identityFrom(bare);
		assertThat(first.tokens().accessToken()).contains("access-1");
		assertThat(first.subject()).isNotEqualTo(identityFrom(bare).subject());
		bare.tokenReply = (reply) -> Response.json(200,
				"{'access_token':'a','user_id':7,'id_token':'x.y.z','bot':{'access_token':'b'}}");
		Identity named = identityFrom(bare);
		assertThat(named.subject()).isEqualTo("7");
		assertThat(named.claims()).isEqualTo(Map.of("user_id", 7, "bot", Map.of()));
		assertThat(named.tokens().idToken()).isEmpty();
	}

}
