package dev.authstarter.provider.oauth2;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.PlainObject;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.Base64URL;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.StandIn;
import dev.authstarter.fixtures.StandIn.Response;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.http.ResponseEntity;

import static org.assertj.core.api.Assertions.assertThat;

/** The generic types, and what all OAuth providers share. */
@ExtendWith(OutputCaptureExtension.class)
class OpenIdTests {

	private static final StandIn SERVER = new StandIn();

	private static final TestClock CLOCK = new TestClock();

	private static final RSAKey OTHER_KEY = OAuthStandIn.newKey("first");

	private static final String DISCOVERY = "/.well-known/openid-configuration";

	private static TestApp app;

	private static Shop shop;

	private final OAuthStandIn corp = site("corp");

	private final OAuthStandIn plain = site("plain");

	private final Visitor ann = app.visitor();

	private static OAuthStandIn site(String name) {
		return new OAuthStandIn(SERVER, name, CLOCK);
	}

	@BeforeAll
	static void start() {
		OAuthStandIn fixed = site("fixed");
		app = Shop.app()
			.clock(CLOCK)
			.properties(site("corp").byIssuer("oidc"))
			.properties(site("posted").byIssuer("oidc", "client-secret"))
			.properties(site("public").byIssuer("oidc", "client-secret", "client-authentication=none"))
			.properties(site("upn").byIssuer("oidc", "claims.email=upn"))
			.properties(fixed.byUrls("oidc", "issuer=" + fixed.url(""), "jwk-set-uri=" + fixed.url("/keys"),
					"prompt=login"))
			.properties(site("pasted").settings("oidc", "issuer= " + SERVER.url("/pasted" + DISCOVERY),
					"client-secret=" + OAuthStandIn.SECRET + "\n", "scopes=email groups, offline_access"))
			.properties(site("plain").byUrls("oauth2"))
			.properties(site("slow").byUrls("oauth2", "timeout=1s"))
			.properties(site("mapped").byUrls("oauth2", "client-authentication=client_secret_post", "pkce=false",
					"scopes[0]=read", "scopes[1]=write", "parameters.access_type=a b+c", "claims.subject=data[0].uid",
					"claims.email=data[0].mail", "claims.email-verified=data[0].checked",
					"claims.name=https://example.com/name", "claims.picture=data.0.face"))
			.properties(site("trusted").byUrls("oauth2", "trust-email=true", "email-domains=example.com"))
			.properties(site("bare").byUrls("oauth2", "user-info-uri"))
			.bean(Provider.class, new SkipsAuthorize())
			.start();
		shop = app.bean(Shop.class);
		assertThat(SERVER.requests).as("calls at start-up").isEmpty();
	}

	@AfterAll
	static void stop() {
		app.close();
		SERVER.close();
	}

	/** A day later, no metadata and no key is remembered. */
	@BeforeEach
	void reset() {
		shop.reset();
		SERVER.requests.clear();
		CLOCK.advance(Duration.ofDays(1));
	}

	private Identity identityFrom(OAuthStandIn provider) {
		Answer answer = provider.signIn(app.visitor());
		assertThat(answer.location()).as(answer.toString()).isEqualTo(app.url("/"));
		return shop.lastSignIn().identity();
	}

	private void assertRefused(Answer answer, int status, String error) {
		assertThat(answer.error()).isEqualTo(error);
		assertThat(answer.status()).isEqualTo(status);
		assertThat(answer.html().select("#retry")).hasSize(1);
		assertThat(answer.visitor().cookies()).doesNotContainKey("auth-token");
	}

	private String callbackUrl(String start) {
		return this.ann.get(this.ann.get(start).location()).location();
	}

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
		this.corp.callbackExtras = Map.of("error", "invalid_scope", "error_description", "no\nsuch <scope>");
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
		OAuthStandIn posted = site("posted");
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
		OAuthStandIn open = site("public");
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
		OAuthStandIn pasted = site("pasted");
		pasted.issuer = pasted.url("/");
		assertThat(identityFrom(pasted).tokens().scopes()).containsExactly("openid", "email", "groups",
				"offline_access");
	}

	@Test
	void withEveryUrlSetNothingIsDiscovered() {
		OAuthStandIn fixed = site("fixed");
		fixed.profile = "{'sub':'u1','groups':['staff']}";
		assertThat(identityFrom(fixed).claims()).containsEntry("groups", List.of("staff"));
		assertThat(fixed.calls(DISCOVERY)).isZero();
	}

	@ParameterizedTest
	@ValueSource(strings = { "{'iss':'https://other.example'}", "{'iss':null}", "{'aud':'other'}", "{'aud':null}",
			"{'aud':['client-1','other']}", "{'azp':'other'}", "{'nonce':'other'}", "{'nonce':null}", "{'exp':1000}",
			"{'exp':null}", "{'exp':'soon'}", "{'iat':null}", "{'nbf':99999999999}", "{'sub':null}", "{'aud':[7]}" })
	void idTokenWithAWrongClaimIsRefused(String change) {
		for (OAuthStandIn provider : List.of(this.corp, site("posted"))) {
			provider.idToken.putAll(OAuthStandIn.object(change));
			assertRefused(provider.signIn(this.ann), 400, "invalid_id_token");
		}
	}

	@Test
	void idTokenExpiresAMinuteAfterItsTime() {
		long now = CLOCK.instant().getEpochSecond();
		this.corp.idToken.putAll(Map.of("iat", now - 600, "exp", now - 60));
		assertThat(identityFrom(this.corp).subject()).isEqualTo("u1");
		this.corp.idToken.put("exp", now - 61);
		assertRefused(this.corp.signIn(this.ann), 400, "invalid_id_token");
	}

	@Test
	void idTokenWithAWrongKeyOrAlgorithmIsRefused() throws JOSEException {
		JWK publicKeyAsSecret = new OctetSequenceKey.Builder(OAuthStandIn.KEY.toPublicKey().getEncoded()).keyID("first")
			.build();
		OAuthStandIn posted = site("posted");
		for (Function<Map<String, Object>, String> signer : List.<Function<Map<String, Object>, String>>of(
				(claims) -> OAuthStandIn.sign(OTHER_KEY, JWSAlgorithm.RS256, claims),
				(claims) -> OAuthStandIn.sign(publicKeyAsSecret, JWSAlgorithm.HS256, claims),
				(claims) -> new PlainObject(new Payload(claims)).serialize(), (claims) -> "not.a.token",
				(claims) -> "bnVsbA.e30.eA")) {
			posted.signer = signer;
			assertRefused(posted.signIn(this.ann), 400, "invalid_id_token");
		}
	}

	@Test
	void rotatedKeyIsFetchedButNotForEveryBadToken() {
		identityFrom(this.corp);
		this.corp.publishedKey = OTHER_KEY;
		this.corp.signer = (claims) -> OAuthStandIn.sign(OTHER_KEY, JWSAlgorithm.RS256, claims);
		identityFrom(this.corp);
		this.corp.signer = (claims) -> OAuthStandIn.sign(OAuthStandIn.KEY, JWSAlgorithm.RS256, claims);
		for (int i = 0; i < 5; i++) {
			assertRefused(this.corp.signIn(this.ann), 400, "invalid_id_token");
		}
		assertThat(this.corp.calls("/keys")).isEqualTo(2);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"',
			value = { "true|true", "'true'|true", "false|false", "'false'|false", "null|false", "{}|false" })
	void onlyAVerifiedAddressIsProven(String flag, boolean proven) {
		this.corp.idToken.putAll(OAuthStandIn.object("{'email_verified':" + flag + "}"));
		this.corp.profile = "{'sub':'u1'}";
		Identity identity = identityFrom(this.corp);
		assertThat(identity.email().isPresent()).isEqualTo(proven);
		assertThat(identity.claims()).containsEntry("email", "ann@example.com");
	}

	@Test
	void flagSpeaksOnlyForItsOwnAddress() {
		this.corp.idToken = OAuthStandIn.object("{'sub':'u1','email':'boss@example.com'}");
		assertThat(identityFrom(this.corp).email()).isEqualTo(Optional.of("ann@example.com"));
		this.corp.idToken = OAuthStandIn.object("{'sub':'u1','email_verified':true}");
		this.corp.profile = "{'sub':'u1','email':'boss@example.com'}";
		assertThat(identityFrom(this.corp).email()).isEmpty();
		OAuthStandIn upn = site("upn");
		upn.idToken.put("upn", "boss@example.com");
		assertThat(identityFrom(upn).email()).isEmpty();
	}

	@Test
	void userInfoFillsGapsOnlyForTheSameSubject() {
		this.corp.idToken = OAuthStandIn.object("{'sub':'u1'}");
		assertThat(identityFrom(this.corp).name()).contains("Ann");
		this.corp.idToken = OAuthStandIn.object("{'sub':'u2'}");
		assertRefused(this.corp.signIn(this.ann), 400, "invalid_id_token");
		this.corp.on("/me", (request) -> Response.json(401, "{}"));
		assertThat(identityFrom(this.corp).subject()).isEqualTo("u2");
	}

	@Test
	void providerThatIsDownComesBackWithoutARestart() {
		this.corp.on(DISCOVERY, (request) -> Response.of(503, "text/html", "<h1>Down</h1>"));
		assertRefused(this.ann.get("/auth/corp/authorize"), 502, "provider_error");
		assertThat(identityFrom(this.plain).subject()).isEqualTo("u1");
		this.corp.reset();
		assertThat(identityFrom(this.corp).provider()).isEqualTo("corp");
	}

	@Test
	void lastGoodMetadataAndKeysBridgeAnOutageForSixHours() {
		identityFrom(this.corp);
		this.corp.on(DISCOVERY, (request) -> Response.json(503, "{}"));
		this.corp.on("/keys", (request) -> Response.json(503, "{}"));
		CLOCK.advance(Duration.ofHours(5));
		identityFrom(this.corp);
		assertThat(this.corp.calls(DISCOVERY)).isEqualTo(2);
		CLOCK.advance(Duration.ofHours(1));
		assertRefused(this.ann.get("/auth/corp/authorize"), 502, "provider_error");
	}

	@ParameterizedTest
	@CsvSource({ "issuer, https://other.example, its metadata names https://other.example",
			"authorization_endpoint, javascript:alert(1), that is no https URL",
			"authorization_endpoint, , has no authorization_endpoint" })
	void unusableMetadataIsRefused(String field, String value, String logged, CapturedOutput log) {
		Map<String, Object> metadata = this.corp.metadata();
		metadata.put(field, value);
		this.corp.on(DISCOVERY, (request) -> Response.json(metadata));
		assertRefused(this.ann.get("/auth/corp/authorize"), 502, "provider_error");
		assertThat(log).contains(logged);
	}

	@Test
	void nonsenseForKeysOrNoIdTokenIsTheProvidersError() {
		this.corp.on("/keys", (request) -> Response.json(200, "{'keys':7}"));
		assertRefused(this.corp.signIn(this.ann), 502, "provider_error");
		this.corp.tokenReply = (reply) -> Response.json(200, "{'access_token':'access-1'}");
		assertRefused(this.corp.signIn(this.ann), 502, "provider_error");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"',
			value = { "{'access_token':'access-1'}|", "{'access_token':'access-1','expires_in':'60'}|60",
					"{'access_token':'access-1','expires_in':1e99}|", "access_token=access-1&expires_in=60|60" })
	void sparseTokenRepliesWork(String reply, Long seconds) {
		this.plain.tokenReply = (standard) -> Response.json(200, reply);
		assertThat(identityFrom(this.plain).tokens().expiresAt())
			.isEqualTo(Optional.ofNullable(seconds).map(CLOCK.instant()::plusSeconds));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"', value = {
			"200|{'error':'bad_code','error_description':'not s3cr+t/:%=&x'}|answered 200 bad_code: not [hidden]",
			"400|{'status':400,'message':'Invalid code'}|answered 400 Invalid code",
			"400|{'error':{'message':'Bad','code':100}}|answered 400 Bad",
			"502|<html>Bad gateway</html>|answered 502 with no readable content", "200|[]|no readable content",
			"200|null|no readable content", "200|{'access_token':{}}|no access_token",
			"200|{'access_token':'access-1\\nx'}|characters that HTTP forbids" })
	void faultyTokenReplyIsOneLogLineWithNoSecret(int status, String reply, String logged, CapturedOutput log) {
		this.plain.tokenReply = (standard) -> Response.json(status, reply);
		int before = log.length();
		assertRefused(this.plain.signIn(this.ann), 502, "provider_error");
		assertThat(log.toString().substring(before)).hasLineCount(1)
			.contains("'plain'", logged)
			.doesNotContain("s3cr", "access-1");
	}

	@Test
	void silentOrEndlessAnswerEndsAtTheTimeOut(CapturedOutput log) {
		OAuthStandIn slow = site("slow");
		slow.on("/token", (request) -> StandIn.silence());
		assertRefused(slow.signIn(this.ann), 502, "provider_error");
		slow.reset();
		slow.on("/me", (request) -> new Response(200, Map.of("Never-Ends", "true"), "{"));
		assertRefused(slow.signIn(this.ann), 502, "provider_error");
		assertThat(log).contains("/slow/token gave no full answer within 1000 ms",
				"/slow/me gave no full answer within 1000 ms");
	}

	@Test
	void oversizedAnswerIsRefused(CapturedOutput log) {
		this.plain.profile = "{'sub':'u1','padding':'" + "x".repeat(512 * 1024) + "'}";
		assertRefused(this.plain.signIn(this.ann), 502, "provider_error");
		assertThat(log).contains("larger than 512 KB");
	}

	@Test
	void redirectIsNotFollowedWithTheToken() {
		this.plain.on("/me", (request) -> Response.redirect(this.corp.url("/me")));
		assertRefused(this.plain.signIn(this.ann), 502, "provider_error");
		assertThat(this.corp.calls("/me")).isZero();
	}

	@ParameterizedTest
	@ValueSource(strings = { "{}", "{'id':null}", "{'id':' '}", "{'id':{}}", "{'id':false}" })
	void profileWithoutASubjectIsNobody(String profile) {
		this.plain.profile = profile;
		assertRefused(this.plain.signIn(this.ann), 502, "provider_error");
	}

	@Test
	void settingsSayWhereTheProfileKeepsThings() {
		OAuthStandIn mapped = site("mapped");
		mapped.authentication = Set.of("post");
		mapped.pkce = OAuthStandIn.Pkce.REFUSED;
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
		OAuthStandIn trusted = site("trusted");
		trusted.profile = "{'id':1," + fields + "}";
		assertThat(identityFrom(trusted).email().isPresent()).isEqualTo(proven);
	}

	@Test
	void withNoProfileUrlTheHandlerStillGetsTheTokens() {
		OAuthStandIn bare = site("bare");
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
