package dev.authstarter.provider.oauth2;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.authstarter.fixtures.MockHttpServer.Request;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.signin.Identity;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/** The presets that speak plain OAuth 2. */
@ExtendWith(OutputCaptureExtension.class)
class OAuth2PresetTests extends AbstractPresetTests {

	private static final String OCTOCAT = "{'id':42,'login':'ann','name':null,'email':null,'avatar_url':'https://pictures.example/42'}";

	private static final String PRIMARY = "{'email':'ann@example.com','primary':true,'verified':true}";

	private static final String SECONDARY = "{'email':'second@example.com','primary':false,'verified':true}";

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.clock(this.clock)
			.properties(site("github").byUrls("github"))
			.properties(site("enterprise").settings("github", "base-url=" + site("enterprise").url("/"),
					"trust-email=true"))
			.properties(site("untrusted").settings("github", "base-url=" + site("untrusted").url("/")))
			.properties(site("facebook").byUrls("facebook", "client-secret=secret"))
			.properties(site("discord").byUrls("discord"))
			.properties(site("spotify").byUrls("spotify"))
			.properties(site("x").byUrls("x"));
	}

	private MockOAuth2Server gitHub(String name, String user, String... pages) {
		MockOAuth2Server gitHub = site(name);
		gitHub.profile = OCTOCAT;
		gitHub.tokenReply = (reply) -> Response.json(200,
				"{'access_token':'access-1','token_type':'bearer','scope':'read:user,user:email'}");
		gitHub.on(user, (request) -> api(request, gitHub.profile));
		gitHub.on(user + "/emails",
				(request) -> api(request, pages[Integer.parseInt(request.query().getOrDefault("page", "1")) - 1]));
		return gitHub;
	}

	private static Response api(Request request, String json) {
		boolean known = request.header("Authorization").equals("Bearer access-1");
		return (known && !request.header("User-Agent").isEmpty()) ? Response.json(200, json) : Response.json(403, "{}");
	}

	@Test
	void gitHubGivesTheVerifiedPrimaryAddress() {
		MockOAuth2Server gitHub = gitHub("github", "/me",
				"[{'email':'old@example.com','primary':false,'verified':false}," + SECONDARY + "," + PRIMARY + "]");
		gitHub.callbackExtras = Map.of("iss", "https://github.com/login/oauth");
		Identity identity = identityFrom(gitHub);
		assertThat(summary(identity)).isEqualTo("42 | ann@example.com | ann | https://pictures.example/42");
		assertThat(identity.tokens().scopes()).containsExactly("read:user", "user:email");
		assertThat(gitHub.last("/authorize").query()).containsEntry("scope", "read:user user:email");
		assertThat(gitHub.last("/token").header("Accept")).isEqualTo("application/json");
		assertThat(gitHub.last("/token").form()).containsKeys("client_secret", "code_verifier");
	}

	@ParameterizedTest
	@ValueSource(strings = { "[]", "[{'email':'ann@example.com','primary':true,'verified':false}," + SECONDARY + "]",
			"[null,7,{'primary':true,'verified':true,'email':null}]" })
	void gitHubWithoutOneProvesNoAddressNotEvenThePublicOne(String list) {
		MockOAuth2Server gitHub = gitHub("github", "/me", list);
		gitHub.profile = OCTOCAT.replace("'email':null", "'email':'public@example.com'");
		assertThat(identityFrom(gitHub).email()).isEmpty();
	}

	@Test
	void gitHubListIsReadPageByPageButNotForEver() {
		String full = "[" + String.join(",", Collections.nCopies(100, SECONDARY)) + "]";
		assertThat(identityFrom(gitHub("github", "/me", full, "[" + PRIMARY + "]")).email())
			.contains("ann@example.com");
		assertThat(identityFrom(gitHub("github", "/me", full, full, full, full, full, "[" + PRIMARY + "]")).email())
			.isEmpty();
	}

	@Test
	void gitHubListThatIsForbiddenIsNoAddressButOneThatFailsIsAnError() {
		MockOAuth2Server gitHub = gitHub("github", "/me");
		gitHub.on("/me/emails", (request) -> Response.json(403, "{'message':'Resource not accessible'}"));
		assertThat(identityFrom(gitHub).email()).isEmpty();
		for (Response failure : List.of(Response.of(502, "text/html", "<h1>"), Response.json(200, "{}"))) {
			gitHub.on("/me/emails", (request) -> failure);
			assertThat(errorFrom(gitHub)).isEqualTo("provider_error");
		}
	}

	@Test
	void gitHubRateLimitIsNoMissingAddress() {
		MockOAuth2Server gitHub = gitHub("github", "/me");
		for (Response limit : List.of(new Response(403, Map.of("X-RateLimit-Remaining", "0"), "{}"),
				new Response(403, Map.of("Retry-After", "60"), "{}"),
				Response.json(403, "{'message':'You have exceeded a secondary rate limit'}"),
				Response.json(429, "{}"))) {
			gitHub.on("/me/emails", (request) -> limit);
			assertThat(errorFrom(gitHub)).isEqualTo("provider_error");
		}
	}

	@Test
	void gitHubEnterpriseServerProvesNoAddressUnlessTrusted(CapturedOutput log) {
		MockOAuth2Server server = gitHub("untrusted", "/api/v3/user", "[" + PRIMARY + "]");
		server.on("/login/oauth/authorize", server::authorize);
		server.on("/login/oauth/access_token", server::token);
		server.signIn(this.ada);
		assertThat(summary(this.shop.lastSignIn().identity())).startsWith("42 | - | ann");
		assertThat(log).contains("auth.providers.untrusted.trust-email")
			.doesNotContain("auth.providers.enterprise.trust-email", "auth.providers.github.trust-email");
	}

	@ParameterizedTest
	@ValueSource(strings = { "{'title':'Forbidden','reason':'client-not-enrolled','detail':'No project'}",
			"{'errors':[{'title':'Forbidden: client-not-enrolled','detail':'No project'}]}" })
	void xGivesItsReasonToTheLog(String problem, CapturedOutput log) {
		MockOAuth2Server x = site("x");
		int status = problem.contains("errors") ? 200 : 403;
		x.on("/me", (request) -> Response.json(status, problem));
		assertThat(errorFrom(x)).isEqualTo("provider_error");
		assertThat(log).contains(status + " Forbidden: client-not-enrolled: No project");
	}

	@Test
	void facebookFailsWithOnlyANumber(CapturedOutput log) {
		MockOAuth2Server facebook = site("facebook");
		facebook.on("/authorize", (request) -> Response.redirect(request.query().get("redirect_uri")
				+ "?error_code=1349048&error_message=Wrong+domain&state=" + request.query().get("state")));
		assertThat(errorFrom(facebook)).isEqualTo("provider_error");
		assertThat(log).contains("1349048: Wrong domain");
	}

	@Test
	void gitHubEnterpriseServerIsFoundByItsBaseUrl() {
		MockOAuth2Server server = gitHub("enterprise", "/api/v3/user", "[" + PRIMARY + "]");
		server.on("/login/oauth/authorize", server::authorize);
		server.on("/login/oauth/access_token", server::token);
		server.callbackExtras = Map.of("iss", server.url("/login/oauth"));
		server.signIn(this.ada);
		assertThat(summary(this.shop.lastSignIn().identity())).startsWith("42 | ann@example.com | ann");
		server.callbackExtras = Map.of("iss", "https://github.com/login/oauth");
		assertThat(errorFrom(server)).isEqualTo("invalid_request");
	}

	@Test
	void facebookGetsNamedFieldsAndAProofOfTheSecret() {
		MockOAuth2Server facebook = site("facebook");
		facebook.authentication = Set.of("post");
		facebook.secret = "secret"::equals;
		facebook.pkce = MockOAuth2Server.Pkce.REFUSED;
		facebook.acceptsAuthorization = onlyScopes("email", "public_profile");
		facebook.tokenReply = (reply) -> Response.json(200, "{'access_token':'token','token_type':'bearer'}");
		Map<String, String> expected = Map.of("fields", "id,name,email,picture", "appsecret_proof",
				"e941110e3d2bfe82621f0e3e1434730d7305d106c5f68c87165d0b27a4611a4a");
		facebook.on("/me", (request) -> request.query().equals(expected) ? Response.json(200,
				"{'id':'42','name':'Ann','email':'ann@example.com','picture':{'data':{'url':'https://pictures.example/42'}}}")
				: Response.json(400, "{'error':{'message':'Invalid appsecret_proof','code':100}}"));
		Identity identity = identityFrom(facebook);
		assertThat(summary(identity)).isEqualTo("42 | - | Ann | https://pictures.example/42");
		assertThat(identity.claims()).containsEntry("email", "ann@example.com");

		assertThat(facebook.signIn(this.ada).location()).isEqualTo(this.app.url("/#"));
		assertThat(facebook.comeBack(this.ada.get("/auth/facebook/authorize?redirect_to=/a%23b")).location())
			.isEqualTo(this.app.url("/a#b"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '"', value = {
			"'global_name':'Ann','avatar':'ab12','verified':true; 42 | ann@example.com | Ann | https://cdn.discordapp.com/avatars/42/ab12.png",
			"'global_name':null,'avatar':null,'verified':false; 42 | - | ann | -",
			"'avatar':'../x'; 42 | - | ann | -" })
	void discord(String fields, String expected) {
		MockOAuth2Server discord = site("discord");
		discord.acceptsAuthorization = onlyScopes("identify", "email");
		discord.profile = "{'id':'42','username':'ann','email':'ann@example.com'," + fields + "}";
		assertThat(summary(identityFrom(discord))).isEqualTo(expected);
	}

	@Test
	void spotifyNeverProvesAnAddressAndNeverFallsBackToTheUserName(CapturedOutput log) {
		MockOAuth2Server spotify = site("spotify");
		spotify.acceptsAuthorization = onlyScopes("user-read-email");
		spotify.profile = "{'account_id':'k9','id':'ann','display_name':null,'email':'ann@example.com','images':[]}";
		assertThat(summary(identityFrom(spotify))).isEqualTo("k9 | - | - | -");
		spotify.profile = "{'account_id':'k9','display_name':'Ann','images':[{'url':'https://pictures.example/k9'}]}";
		assertThat(summary(identityFrom(spotify))).isEqualTo("k9 | - | Ann | https://pictures.example/k9");
		spotify.profile = "{'id':'ann'}";
		assertThat(errorFrom(spotify)).isEqualTo("provider_error");
		assertThat(log).contains("no subject at [account_id] (see claims.subject)");
	}

	@Test
	void xNeedsBasicAndPkceAndNamedFields() {
		MockOAuth2Server x = site("x");
		x.authentication = Set.of("basic");
		x.acceptsAuthorization = (query) -> query.containsKey("code_challenge");
		x.profile = "{'data':{'id':'42','name':'Ann','username':'ann','confirmed_email':'ann@example.com','profile_image_url':'https://pictures.example/42'}}";
		assertThat(summary(identityFrom(x))).isEqualTo("42 | ann@example.com | Ann | https://pictures.example/42");
		assertThat(x.last("/authorize").query()).containsEntry("scope", "users.read tweet.read users.email");
		assertThat(x.last("/me").query()).isEqualTo(Map.of("user.fields", "profile_image_url,confirmed_email"));
		x.profile = "{'data':{'id':'42','username':'ann'}}";
		assertThat(summary(identityFrom(x))).isEqualTo("42 | - | ann | -");
	}

}
