package dev.authstarter.impersonation;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.authorizedclient.ProviderAuthorizedClients;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.factor.Factors;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.SessionContext;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.oauth2.client.OAuth2AuthorizeRequest;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Crosses an impersonation with everything that it must not do. */
class ImpersonationGuardTests extends ShopTests {

	private static final String READ_ONLY = "impersonation_read_only";

	private static final String CUSTOMER = "id-bob@example.com";

	private GuardedRoutes routes;

	@Override
	protected TestApp.Builder configure() {
		int port = TestApp.freePort();
		return OAuthApp.issuerApp(SupportDesk.class, GuardedRoutes.class)
			.properties("server.port=" + port,
					"auth.audiences=http://localhost:%1$d/auth,http://localhost:%1$d/auth/impersonation"
						.formatted(port),
					"auth.public-paths=", "auth.keys.rotate-every=9000d", "spring.mvc.hiddenmethod.filter.enabled=true",
					"auth.providers.password=", "auth.providers.external.login-url=/own-login",
					"auth.providers.passkey=", "auth.second-factor.mode=optional", "auth.issuer.single-sign-on=true",
					"auth.issuer.clients.api.secret=api-secret", "auth.issuer.clients.api.grants=client_credentials",
					"auth.issuer.clients.tv.grants=device_code", "auth.issuer.clients.tv.consent=true",
					"auth.issuer.clients.web.redirect-uris=http://localhost:3000/cb",
					"auth.providers.github.client-id=id", "auth.providers.github.client-secret=secret",
					"auth.providers.github.store-tokens=true");
	}

	@BeforeEach
	void impersonate() {
		this.routes = this.app.bean(GuardedRoutes.class);
		this.routes.writes.set(0);
		this.routes.call = () -> {
		};
		Answer signIn = this.shop.signIn(this.ada, "ada@example.com").follow();
		if (!this.ada.cookies().containsKey("auth-token")) {
			signIn.submit("action", "skip");
		}
		assertThat(SupportDesk.impersonate(this.ada, "bob@example.com").status()).isEqualTo(200);
	}

	private Answer send(String request) {
		String[] parts = request.split(" ");
		return this.ada.request(parts[0], parts[1]).send();
	}

	private void assertRefused(Answer answer) {
		assertThat(answer.status()).as("%s", answer).isEqualTo(403);
		assertThat(answer.error()).isEqualTo(READ_ONLY);
		assertThat(answer.html().select("form[action$=/auth/impersonation/stop] #stop")).isNotEmpty();
		assertThat(this.routes.writes).hasValue(0);
		assertThat(this.ada.get("/public/page").body()).isEqualTo("bob@example.com");
	}

	@ParameterizedTest
	@ValueSource(strings = { "POST /write", "PUT /write", "PATCH /write", "DELETE /write", "POST /public/write",
			"POST /own/write", "POST /functional", "POST /servlet/allowed", "POST /second/write",
			"POST /second/allowed", "POST /error", "POST /no-such-page", "POST /override?_method=DELETE",
			"POST /override?late=DELETE", "GET /write?late=POST", "POST /forward?to=/write",
			"POST /forward?to=/servlet/x", "POST /forward?to=/functional", "GET /step-up", "POST /step-up",
			"GET /socket/info", "GET /socket/1/a/eventsource", "POST /socket/1/a/xhr",
			"POST /support/start?email=eve@example.com&reason=x" })
	void applicationIsReadOnly(String request) {
		assertRefused(send(request));
	}

	@ParameterizedTest
	@CsvSource({ "GET /write, 200", "GET /servlet/x, 200", "POST /allowed, 200", "DELETE /own/allowed, 200",
			"POST /later, 200", "POST /forward?to=/allowed, 200", "POST /missing, 404", "GET /auth/session, 200",
			"GET /auth/logout, 200", "GET /auth/end-session, 200", "GET /auth/.well-known/jwks.json, 200" })
	void readsAndAnnotatedMethodsWork(String request, int status) {
		assertThat(send(request).status()).isEqualTo(status);
	}

	@Test
	void scriptGetsProblemDetailsWithTheWayBack() {
		JsonNode problem = this.ada.request("POST", "/write").header("Accept", "*/*").send().json();
		assertThat(problem.path("error").asString()).isEqualTo(READ_ONLY);
		assertThat(this.ada.request("POST", problem.path("stop").asString())
			.header("Accept", "*/*")
			.send()
			.json()
			.path("redirect_to")
			.asString()).isEqualTo(this.app.url("/"));
		assertThat(send("POST /write").status()).isEqualTo(200);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/socket/websocket", "/servlet/socket", "/allowed" })
	void webSocketIsRefused(String path) {
		assertThat(HttpClient.newHttpClient()
			.newWebSocketBuilder()
			.header("Cookie", this.ada.cookieHeader())
			.buildAsync(URI.create(this.app.url(path).replace("http", "ws")), new WebSocket.Listener() {
			})).failsWithin(Duration.ofSeconds(30))
			.withThrowableOfType(ExecutionException.class)
			.havingCause()
			.isInstanceOfSatisfying(WebSocketHandshakeException.class,
					(refusal) -> assertThat(refusal.getResponse().statusCode()).isEqualTo(403));
	}

	@ParameterizedTest
	@ValueSource(strings = { "GET /auth", "GET /auth?prompt=login", "GET /auth/account",
			"POST /auth/account?action=sign-out-others", "POST /auth/account?action=export", "GET /auth/factor",
			"POST /auth/factor", "GET /auth/step-up?after=factor", "GET /auth/github/authorize?link=true",
			"POST /auth/link/authorize?email=eve@example.com", "GET /auth/link/callback?token=x",
			"POST /auth/password/change", "GET /auth/passkey/authorize", "GET /auth/device", "POST /auth/device",
			"POST /auth/consent",
			"GET /auth/authorize?client_id=web&redirect_uri=http://localhost:3000/cb&response_type=code&prompt=none",
			"POST /auth/authorize" })
	void authRouteIsClosed(String request) {
		assertRefused(send(request));
	}

	@Test
	void crossSiteRequestWithoutTheSessionCookieGetsNoCodeForTheActor() {
		String authorize = OAuthApp.of(this.app).authorizeUrl("provider", "link", "prompt", "none");
		this.ada.cookies().remove("auth-token");
		assertThat(this.ada.request("GET", authorize).from("http://localhost:3000").send().error())
			.isEqualTo(READ_ONLY);
		// A browser that has really lost the cookie is not locked out.
		this.ada.post("/auth/impersonation/stop");
		assertThat(this.ada.get(authorize).location()).contains("code=");
	}

	@Test
	void applicationsOwnLoginNeitherSignsInNorLinks() {
		assertRefused(send("GET /own-login"));
	}

	@Test
	void bearerTokenBesideTheCookieOpensNoAuthRoute() {
		assertThat(
				this.ada.request("GET", OAuthApp.of(this.app).authorizeUrl("provider", "")).bearer("x").send().error())
			.isEqualTo(READ_ONLY);
	}

	Stream<Named<Runnable>> calls() {
		Accounts accounts = this.app.bean(Accounts.class);
		Factors factors = this.app.bean(Factors.class);
		SessionContext context = this.app.bean(SessionContext.class);
		User bob = User.of("bob@example.com");
		return Stream.of(Named.of("replace", () -> context.replace(bob)),
				Named.of("impersonate", () -> context.impersonate(User.of("eve@example.com"), "x")),
				Named.of("create", () -> sessions().create(bob)),
				Named.of("create with a ttl", () -> sessions().create(bob, Duration.ofDays(1))),
				Named.of("revoke", () -> sessions().revoke("id")),
				Named.of("revokeDevice", () -> sessions().revokeDevice(CUSTOMER, "id")),
				Named.of("revokeAllDevices", () -> sessions().revokeAllDevices(CUSTOMER)),
				Named.of("revokeAll", () -> sessions().revokeAll(CUSTOMER)),
				Named.of("delete", () -> accounts.delete(CUSTOMER)),
				Named.of("export", () -> accounts.export(CUSTOMER)),
				Named.of("block", () -> accounts.block(CUSTOMER, "x")),
				Named.of("unblock", () -> accounts.unblock(CUSTOMER)),
				Named.of("unlock", () -> accounts.unlock(CUSTOMER)),
				Named.of("remove a factor", () -> factors.remove(CUSTOMER, "totp")),
				Named.of("remove all factors", () -> factors.removeAll(CUSTOMER)),
				Named.of("provider's tokens", () -> this.app.bean(OAuth2AuthorizedClientManager.class)
					.authorize(OAuth2AuthorizeRequest.withClientRegistrationId("github").principal(CUSTOMER).build())),
				Named.of("remove provider's tokens",
						() -> this.app.bean(ProviderAuthorizedClients.class).remove("github", CUSTOMER)));
	}

	@ParameterizedTest
	@MethodSource("calls")
	void beanRefusesEvenInAnAnnotatedMethodOrAGet(Runnable call) {
		this.routes.call = call;
		assertRefused(send("POST /allowed"));
		assertRefused(send("GET /allowed"));
	}

	@Test
	void beanRefusesOnAThreadThatHasOnlyTheSecurityContext() {
		this.routes.call = () -> assertThat(
				CompletableFuture.runAsync(new DelegatingSecurityContextRunnable(() -> sessions().revokeAll(CUSTOMER))))
			.failsWithin(Duration.ofSeconds(30))
			.withThrowableThat()
			.withCauseInstanceOf(AccessDeniedException.class);
		assertThat(send("GET /allowed").body()).isEqualTo("allowed");
	}

	@Test
	void eventDuringItNamesTheActor() {
		this.routes.call = () -> this.app.bean(AuthEvents.class)
			.success(AuthEvent.CONSOLE_ACTION)
			.subject(CUSTOMER)
			.publish();
		send("GET /allowed");
		assertThat(this.app.bean(SupportDesk.class).events).last()
			.extracting(AuthEvent::actor)
			.isEqualTo(Optional.of("id-ada@example.com"));
	}

	@Test
	void tokenWorksNowhereButInTheCookieEvenIfItsAudienceIsListed() {
		String token = this.ada.cookies().get("auth-token");
		assertThat(withBearer(token, "/api/me").status()).isEqualTo(401);
		assertThat(withBearer(token, "/auth/userinfo").status()).isEqualTo(401);
		assertThat(sessions().verify(token)).isEmpty();
		assertThat(new OAuthApp(this.app, "api", "", "api-secret").post("/auth/introspect", "token", token)
			.json()
			.toString()).isEqualTo("{\"active\":false}");
		assertThat(part(token, 1).path("aud").asString()).isNotEqualTo(part(token, 1).path("iss").asString());
		JwtDecoder plain = NimbusJwtDecoder.withJwkSetUri(this.app.url("/auth/.well-known/jwks.json")).build();
		assertThat(plain.decode(sessions().create(User.of("bob@example.com"))).getSubject()).isEqualTo(CUSTOMER);
		assertThatExceptionOfType(JwtException.class).isThrownBy(() -> plain.decode(token));
	}

	@ParameterizedTest
	@ValueSource(strings = { "/own/logout", "/auth/logout", "/auth/end-session?action=sign-out" })
	void everySignOutEndsTheActorsSessionAndSingleSignOn(String url) {
		Visitor copy = this.ada.copy();
		this.ada.post(url);
		copy.post("/auth/impersonation/stop");
		assertThat(copy.get("/public/page").body()).isEqualTo("nobody");
		assertThat(copy.get(OAuthApp.of(this.app).authorizeUrl("provider", "link", "prompt", "none")).location())
			.contains("login_required");
	}

}
