package dev.authstarter.issuer;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

class AuthorizeTests extends ShopTests {

	private OAuthApp web;

	private OAuthApp listed;

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp()
			.properties(
					"auth.issuer.clients.listed.redirect-uris=https://app.example.com/cb,http://127.0.0.1/cb,com.example.app:/cb,https://app.example.com/a%2Fb?x=1",
					"auth.issuer.clients.listed.scopes=orders", "auth.issuer.clients.listed.audiences=orders-api",
					"auth.allowed-origins=https://front.example.com,https://*.preview.example.com")
			.bean(ClientResolver.class, new ClientResolver() {
				@Override
				public Optional<ListedClient> resolve(String id) {
					return Optional.empty();
				}

				@Override
				public boolean isAudience(String name) {
					return name.equals("tenants-api");
				}
			});
	}

	@BeforeEach
	void setUpClients() {
		this.web = OAuthApp.of(this.app);
		this.listed = new OAuthApp(this.app, "listed", "https://app.example.com/cb", "");
	}

	private static void assertLocalError(Answer answer, String code) {
		assertThat(answer.status()).isEqualTo(400);
		assertThat(answer.location()).isNull();
		assertThat(answer.error()).isEqualTo(code);
	}

	private void assertReturned(Answer answer, String error) {
		assertThat(Answer.query(answer.location().replace('#', '?'))).containsEntry("error", error)
			.containsEntry("state", "s 1&2")
			.containsEntry("iss", this.app.url("/auth"))
			.doesNotContainKeys("code", "access_token");
	}

	@Test
	void codeComesBackWithStateAndIssuerAndNoCookieStays() {
		Answer answer = this.web.authorize("plan", "pro");
		assertThat(answer.location()).startsWith("http://localhost:3000/cb?");
		assertThat(Answer.query(answer.location())).containsOnlyKeys("code", "state", "iss")
			.containsEntry("state", "s 1&2")
			.containsEntry("iss", this.app.url("/auth"));
		assertThat(answer.visitor().cookies()).isEmpty();
		assertThat(this.shop.lastSignIn().clientId()).contains("web");
		assertThat(this.shop.lastSignIn().parameters()).containsExactly(entry("plan", "pro"));
	}

	@ParameterizedTest
	@ValueSource(strings = { "https://notapp.example.com/cb", "https://app.example.com.other.example/cb",
			"https://other.example/localhost", "https://app.example.com/cb/", "https://app.example.com/cb?x=1",
			"https://app.example.com:8443/cb", "https://app.example.com/cb#x",
			"https://app.example.com@other.example/cb", "http://127.0.0.1:53121/other", "https://127.0.0.1:53121/cb",
			"http://localhost:53121/cb", "com.example.other:/cb", "com.example.app:/other", "javascript:/cb", "/cb",
			"" })
	void redirectThatIsNotListedIsALocalError(String uri) {
		assertLocalError(this.listed.authorize("redirect_uri", uri), "invalid_redirect_uri");
		assertLocalError(this.listed.authorize("redirect_uri", uri, "response_type", ""), "invalid_redirect_uri");
		assertLocalError(this.listed.authorize("redirect_uri", uri, "prompt", "none"), "invalid_redirect_uri");
	}

	@ParameterizedTest
	@ValueSource(strings = { "https://app.example.com/cb", "http://127.0.0.1:53121/cb", "com.example.app:/cb",
			"https://app.example.com/a%2Fb?x=1" })
	void listedRedirectWorks(String uri) {
		OAuthApp client = new OAuthApp(this.app, "listed", uri, "");
		assertThat(client.authorize().location()).startsWith(uri + (uri.contains("?") ? "&" : "?") + "code=");
		assertThat(client.exchange(client.code()).status()).isEqualTo(200);
	}

	@Test
	void unregisteredClientIsRedirectedOnlyToFirstPartyOrigins() {
		for (String uri : List.of(this.app.url("/cb"), "https://front.example.com/any", "http://127.0.0.1:1234/")) {
			assertThat(this.web.authorize("redirect_uri", uri).location()).startsWith(uri + "?code=");
		}
		for (String uri : List.of("https://a.preview.example.com/cb", "https://other.example/cb", "com.example.app:/cb",
				"http://localhost.other.example/", "http://localhost:3000/cb?code=planted")) {
			assertLocalError(this.web.authorize("redirect_uri", uri), "invalid_redirect_uri");
		}
	}

	@Test
	void unlistedIdCannotBeAnAudience() {
		for (String id : List.of(this.app.url("/auth"), "orders-api", "tenants-api", "", "a\nb", "x".repeat(129))) {
			assertLocalError(this.web.authorize("client_id", id), "invalid_client");
		}
	}

	@Test
	void repeatedParameterIsRefused() {
		assertLocalError(this.app.visitor().get(this.web.authorizeUrl() + "&redirect_uri=https://other.example/"),
				"invalid_redirect_uri");
		assertReturned(this.app.visitor().get(this.web.authorizeUrl() + "&code_challenge=" + OAuthApp.VERIFIER),
				"invalid_request");
	}

	@ParameterizedTest
	@CsvSource({ "response_type,'',invalid_request", "response_type,token,unsupported_response_type",
			"response_type,code id_token,unsupported_response_type", "response_type,other,unsupported_response_type",
			"response_mode,form_post,invalid_request", "response_mode,fragment,invalid_request",
			"code_challenge,'',invalid_request", "code_challenge,short,invalid_request",
			"code_challenge_method,plain,invalid_request", "code_challenge_method,'',invalid_request",
			"prompt,none,login_required", "prompt,none login,invalid_request", "scope,openid orders,invalid_scope",
			"scope,\"ü\\,invalid_scope", "audience,orders-api,invalid_target", "provider,nobody,invalid_request",
			"request,e30,request_not_supported", "request_uri,urn:x,request_uri_not_supported",
			"fail,access_denied,access_denied", "fail,provider_error,server_error" })
	void otherErrorsReturnToTheClient(String name, String value, String error) {
		assertReturned(this.web.authorize(name, value), error);
		assertThat(this.shop.signIns).isEmpty();
	}

	@Test
	void handlersRefusalReturnsWithItsReason() {
		this.shop.handler = (signIn) -> SignInResult.reject("Ask for an invitation");
		Answer answer = this.web.authorize();
		assertReturned(answer, "access_denied");
		assertThat(Answer.query(answer.location())).containsEntry("error_description", "Ask for an invitation");
	}

	@Test
	void recordTooLargeForATokenIsAnErrorAtOnce() {
		this.shop.handler = (signIn) -> SignInResult.session(new User("1", "x".repeat(20_000), List.of()));
		assertThat(Answer.query(this.web.authorize().location())).containsEntry("error", "server_error")
			.containsEntry("error_description", "session_too_large");
	}

	@Test
	void frameIsAnsweredButStartsNoFlow() {
		Visitor browser = this.app.visitor();
		assertReturned(browser.request("GET", this.web.authorizeUrl("prompt", "none"))
			.header("Sec-Fetch-Dest", "iframe")
			.send(), "login_required");
		assertLocalError(browser.request("GET", this.web.authorizeUrl()).header("Sec-Fetch-Dest", "iframe").send(),
				"background_request");
		assertThat(browser.cookies()).isEmpty();
	}

	@Test
	void requestMayBePostedAndAnsweredInTheFragment() {
		Visitor browser = this.app.visitor();
		String form = URI.create(this.listed.authorizeUrl("response_mode", "fragment")).getRawQuery();
		Answer started = browser.request("POST", "/auth/authorize")
			.from("http://localhost:3000")
			.body("application/x-www-form-urlencoded", form)
			.send();
		assertThat(browser.get(started.location()).location()).startsWith("https://app.example.com/cb#code=");
	}

	@Test
	void issuersOwnSessionIsNeitherUsedNorChanged() {
		Visitor browser = this.app.visitor();
		this.shop.signIn(browser, "grace@example.com");
		String cookie = browser.cookies().get("auth-token");
		Answer chooser = browser.get(this.web.authorizeUrl("provider", ""));
		String code = Answer.query(chooser.click("a[href*=instant]").location()).get("code");
		assertThat(OAuthApp.claims(OAuthApp.access(this.web.exchange(code).json())).get("sub").asString())
			.isEqualTo("id-ada@example.com");
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
		assertThat(browser.cookies()).containsEntry("auth-token", cookie);
		assertThat(browser.get("/").body()).isEqualTo("grace@example.com");
	}

	@Test
	void twoTabsWithTwoClientsEachGetTheirOwnResponse() {
		Visitor browser = this.app.visitor();
		Answer first = browser.get(this.web.authorizeUrl("provider", "", "state", "A"));
		Answer second = browser.get(this.listed.authorizeUrl("provider", "", "state", "B"));
		String toListed = second.click("a[href*=instant]").location();
		String toWeb = first.click("a[href*=instant]").location();
		assertThat(toListed).startsWith(this.listed.redirectUri()).endsWith("state=B");
		assertThat(toWeb).startsWith(this.web.redirectUri()).endsWith("state=A");
		assertThat(this.listed.exchange(Answer.query(toListed).get("code")).status()).isEqualTo(200);
		assertThat(this.web.exchange(Answer.query(toWeb).get("code")).status()).isEqualTo(200);
	}

	@Test
	void linkOpenedInAnotherBrowserStaysUnspent() {
		Visitor asker = this.app.visitor();
		asker.open(this.web.authorizeUrl("provider", "link")).submit("email", "ada@example.com");
		String link = this.shop.recordingMessageSender.last().secret();
		Answer elsewhere = this.app.visitor().get(link);
		assertThat(elsewhere.error()).isEqualTo("wrong_browser");
		assertThat(elsewhere.location()).isNull();
		assertThat(this.shop.signIns).isEmpty();
		assertThat(this.web.exchange(Answer.query(asker.get(link).location()).get("code")).status()).isEqualTo(200);
	}

	@Test
	void metadataIsTheSameInAllThreePlaces() {
		JsonNode metadata = this.app.visitor().fetch("/auth/.well-known/openid-configuration").json();
		assertThat(this.app.visitor().fetch("/auth/.well-known/oauth-authorization-server").json()).isEqualTo(metadata);
		assertThat(this.app.visitor().fetch("/.well-known/oauth-authorization-server/auth").json()).isEqualTo(metadata);
		assertThat(metadata.get("issuer").asString()).isEqualTo(this.app.url("/auth"));
		assertThat(metadata.get("response_types_supported")).hasToString("[\"code\"]");
		assertThat(metadata.get("request_uri_parameter_supported")).hasToString("false");
	}

	@Test
	void metadataTellsClientsWhichProtectionsToUse() {
		Answer answer = this.app.visitor().fetch("/auth/.well-known/openid-configuration");

		assertThat(answer.header("Cache-Control")).isEqualTo("public, max-age=300");
		assertThat(answer.body()).contains("\"code_challenge_methods_supported\":[\"S256\"]",
				"\"authorization_response_iss_parameter_supported\":true",
				"\"grant_types_supported\":[\"authorization_code\",\"refresh_token\",\"client_credentials\"]",
				"\"response_modes_supported\":[\"query\",\"fragment\"]", "\"scopes_supported\":[\"openid\",",
				"\"token_endpoint_auth_methods_supported\":[\"client_secret_basic\",\"client_secret_post\",\"none\"]",
				"\"revocation_endpoint_auth_methods_supported\":[\"client_secret_basic\",\"client_secret_post\",\"none\"]",
				"\"introspection_endpoint_auth_methods_supported\":[\"client_secret_basic\",\"client_secret_post\"]");
	}

	/**
	 * Auth routes redirect onwards, even to a tenant's own server, and a browser carries
	 * the fragment along.
	 */
	@ParameterizedTest
	@ValueSource(strings = { "/auth?provider=instant", "/auth/instant/authorize", "/auth/instant/callback",
			"/auth/authorize?client_id=listed", "/x/../auth", "/x/%2e%2E/auth/./instant/authorize",
			"/../auth/%61uthorize" })
	void unlistedClientCannotReturnToAnAuthRoute(String path) {
		assertLocalError(this.web.authorize("redirect_uri", this.app.url(path)), "invalid_redirect_uri");
		assertLocalError(this.web.authorize("redirect_uri", "http://127.0.0.1:" + this.app.port() + path),
				"invalid_redirect_uri");
	}

	@Test
	void authorizationEndpointAllowsNoCors() {
		Function<String, String> allowed = (url) -> this.app.visitor()
			.request("GET", url)
			.from("https://front.example.com")
			.send()
			.header("Access-Control-Allow-Origin");
		assertThat(allowed.apply("/auth/session")).isEqualTo("https://front.example.com");
		assertThat(allowed.apply(this.web.authorizeUrl())).isNull();
	}

	@Test
	void promptReachesTheProvider() {
		this.web.authorize("prompt", "login");
		assertThat(this.shop.lastSignIn().parameters()).containsExactly(entry("prompt", "login"));
	}

	@Test
	void listedClientGetsOnlyItsOwnAudiences() {
		assertReturned(this.listed.authorize("audience", "billing-api"), "invalid_target");
		assertThat(this.listed.authorize("audience", "orders-api").location()).contains("code=");
		assertThat(this.web.authorize("audience", "web").location()).contains("code=");
	}

	@Test
	void queryMayBeAskedForByName() {
		assertThat(this.web.authorize("response_mode", "query").location())
			.startsWith("http://localhost:3000/cb?code=");
	}

}
