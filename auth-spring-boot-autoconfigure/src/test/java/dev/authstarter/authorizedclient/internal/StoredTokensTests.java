package dev.authstarter.authorizedclient.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.authorizedclient.ProviderAuthorizedClients;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Json;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.session.Session;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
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
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.oauth2.client.ClientAuthorizationRequiredException;
import org.springframework.security.oauth2.client.OAuth2AuthorizeRequest;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.web.client.OAuth2ClientHttpRequestInterceptor;
import org.springframework.security.oauth2.client.web.client.RequestAttributeClientRegistrationIdResolver;
import org.springframework.security.oauth2.client.web.client.RequestAttributePrincipalResolver;
import org.springframework.util.function.ThrowingSupplier;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.client.RestClient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

/** Two nodes with one store, against stand-in providers. */
@ExtendWith(OutputCaptureExtension.class)
class StoredTokensTests {

	private static final Duration HOUR = Duration.ofHours(1);

	private static final String CALLBACK = "http://localhost:3000/cb";

	private static final String WRITE = "replace " + TokenKey.KIND;

	private static final InterceptingStore STORE = new InterceptingStore();

	private static final AtomicInteger USERS = new AtomicInteger();

	private static volatile boolean completionFails;

	private static MockHttpServer server;

	private static TestApp app;

	private static TestApp other;

	private static Shop shop;

	private final String name = "ann" + USERS.incrementAndGet() + "@example.com";

	private final String subject = User.of(this.name).id();

	private final RotatingProvider corp = new RotatingProvider(server, "corp", app.clock());

	private final Visitor ann = app.visitor();

	@BeforeAll
	static void start() {
		server = new MockHttpServer();
		int port = TestApp.freePort();
		app = STORE.into(node(port)).properties("server.port=" + port).start();
		other = node(port).clock(app.clock()).bean(AuthStore.class, app.bean(AuthStore.class)).start();
		shop = app.bean(Shop.class);
	}

	private static TestApp.Builder node(int port) {
		String client = "auth.issuer.clients.";
		return Shop.app(TokenApi.class, CatchAll.class)
			.properties("auth.base-url=http://localhost:" + port,
					"auth.audiences=http://localhost:%d/auth,web,robot".formatted(port))
			.properties(settings("corp"))
			.properties(settings("slow", "timeout=1s"))
			.properties(settings("public", "client-secret", "client-authentication=none"))
			.properties(settings("unstored", "store-tokens=false"))
			.properties("auth.second-factor.mode=optional", "auth.providers.passkey.for-providers=corp",
					"auth.providers.passkey.offer=false", "auth.limits.requests-per-ip=100000",
					"auth.keys.algorithm=ES256", "auth.issuer.enabled=true", "auth.resources.notes.path=/notes",
					client + "web.redirect-uris=" + CALLBACK, client + "partner.redirect-uris=" + CALLBACK,
					client + "partner.consent=true", client + "robot.secret=robot-secret",
					client + "robot.grants=client_credentials")
			.bean(SignInCompletionHandler.class, (signIn, session) -> {
				if (completionFails) {
					throw new SignInException("rejected", "The test has refused this sign-in");
				}
			});
	}

	private static String[] settings(String provider, String... more) {
		return new MockOAuth2Server(server, provider, new TestClock()).byUrls("oauth2",
				Stream.concat(Stream.of("store-tokens=true"), Stream.of(more)).toArray(String[]::new));
	}

	@AfterAll
	static void stop() {
		app.close();
		other.close();
		server.close();
	}

	@BeforeEach
	void reset() {
		completionFails = false;
		shop.reset();
		shop.handler = (signIn) -> SignInResult.session(signIn.startedBy(User.class).orElse(User.of(this.name)));
		this.corp.account = this.name;
	}

	@AfterEach
	void noSecretIsLogged(CapturedOutput log) {
		assertThat(log.getAll()).doesNotContainPattern("(access|refresh)-\\d").doesNotContain(MockOAuth2Server.SECRET);
	}

	private void signIn() {
		assertThat(this.corp.site.signIn(this.ann).location()).isEqualTo(app.url("/"));
	}

	private void signInAndExpire() {
		signIn();
		app.clock().advance(HOUR);
	}

	private String token() {
		return token(app, "corp");
	}

	private String token(TestApp node, String provider) {
		return TokenApi.client(node.bean(OAuth2AuthorizedClientManager.class), provider, this.subject)
			.getAccessToken()
			.getTokenValue();
	}

	private List<StoreEntry> entries(String owner) {
		return app.bean(AuthStore.class).list(TokenKey.KIND, TokenKey.owner(owner));
	}

	private void assertNoTokens() {
		assertThatExceptionOfType(ClientAuthorizationRequiredException.class).isThrownBy(this::token);
		assertThat(entries(this.subject)).isEmpty();
	}

	private void assertRefreshFails(String provider) {
		assertThatExceptionOfType(RefreshFailedException.class).isThrownBy(() -> token(app, provider))
			.withMessageNotContainingAny("refresh-", MockOAuth2Server.SECRET);
	}

	private static void assertForbidden(Answer answer) {
		assertThat(answer.status()).as(answer.toString()).isEqualTo(403);
		assertThat(answer.error()).isEqualTo("forbidden");
	}

	private AccountScript.Phone turnOnMfa() {
		shop.signIn(this.ann, this.name);
		return new AccountScript(this.ann, app.clock()).addApp();
	}

	@Test
	void signInStoresTokensForControllersAndJobsOnEveryNode() {
		this.corp.customizer = (response) -> response.put("scope", "read,write");
		signIn();
		assertThat(this.ann.get("/token").body()).isEqualTo("access-1");
		OAuth2AuthorizedClient client = TokenApi.client(other.bean(OAuth2AuthorizedClientManager.class), "corp",
				this.subject);
		assertThat(client.getPrincipalName()).isEqualTo(this.subject);
		assertThat(client.getAccessToken().getScopes()).containsExactly("read", "write");
		assertThat(client.getAccessToken().getExpiresAt()).isEqualTo(app.clock().instant().plus(HOUR));
		assertThat(client.getRefreshToken()).isNull();
		assertThat(client.getClientRegistration().getClientSecret()).isEmpty();
		assertThat(this.corp.refreshes).isEmpty();
	}

	@Test
	void providerWithoutTheSettingStoresNothing() {
		new RotatingProvider(server, "unstored", app.clock()).site.signIn(this.ann);
		assertThat(this.ann.cookies()).containsKey("auth-token");
		assertNoTokens();
		assertThatIllegalArgumentException().isThrownBy(() -> token(app, "unstored"))
			.withMessageContaining("auth.providers.unstored.store-tokens");
	}

	@Test
	void entryIsEncryptedAndUselessUnderAnotherSubjectOrProvider() {
		signIn();
		StoreEntry entry = entries(this.subject).get(0);
		assertThat(entry.value()).doesNotContain("access-1", "refresh-1", this.name);
		for (TokenKey key : List.of(new TokenKey("mallory", "corp"), new TokenKey(this.subject, "slow"))) {
			app.bean(AuthStore.class).putIfAbsent(key.storeKey(), entry.value(), AuthStore.NEVER);
			assertThat(app.bean(ProviderAuthorizedClients.class).contains(key.provider(), key.subject())).isFalse();
		}
	}

	@Test
	void tokenLargerThanACookieIsStored() {
		String large = "x".repeat(20_000);
		this.corp.customizer = (response) -> response.put("refresh_token", large);
		signInAndExpire();
		assertThat(token()).isEqualTo("access-2");
	}

	@Test
	void tokenLargerThanACookieOutlastsTheWaitForMfa() {
		AccountScript.Phone phone = turnOnMfa();
		this.corp.customizer = (response) -> response.put("refresh_token", "x".repeat(20_000));
		Visitor visitor = app.visitor();
		this.corp.site.signIn(visitor);
		visitor.post(AccountScript.FACTOR, "action", "verify", "code", phone.code());
		app.clock().advance(HOUR);
		assertThat(token()).isEqualTo("access-2");
	}

	@Test
	void tokensOfAnotherClientIdAreNotUsed() {
		signInAndExpire();
		app.bean(TokenRepository.class)
			.update(new TokenKey(this.subject, "corp"),
					(tokens) -> new StoredTokens(new StoredTokens.Account("old", this.name), tokens.access(), "old",
							AuthStore.NEVER, null));
		assertThatExceptionOfType(ClientAuthorizationRequiredException.class).isThrownBy(this::token);
		assertThat(this.corp.refreshes).isEmpty();
	}

	@Test
	void signInThatIsRefusedStoresNothing() {
		completionFails = true;
		assertThat(this.corp.site.signIn(this.ann).status()).isEqualTo(403);
		completionFails = false;
		shop.handler = (signIn) -> SignInResult.reject("No");
		assertThat(this.corp.site.signIn(this.ann).status()).isEqualTo(403);
		assertNoTokens();
	}

	@Test
	void signInStoresNothingUntilItHasPassedMfa() {
		AccountScript.Phone phone = turnOnMfa();
		Visitor cancels = app.visitor();
		assertThat(this.corp.site.signIn(cancels).location()).contains(AccountScript.FACTOR);
		cancels.post(AccountScript.FACTOR, "action", "cancel");
		Visitor passes = app.visitor();
		this.corp.site.signIn(passes);
		assertNoTokens();
		passes.post(AccountScript.FACTOR, "action", "verify", "code", phone.code());
		assertThat(token()).isEqualTo("access-2");
	}

	@Test
	void signInsWithoutTokensLeaveThemAlone(CapturedOutput log) {
		signIn();
		SoftPasskey passkey = new AccountScript(this.ann, app.clock()).addPasskey();
		Visitor byPasskey = app.visitor();
		AccountScript.present(byPasskey, AccountScript.PASSKEY, passkey);
		assertThat(byPasskey.get("/token").body()).isEqualTo("access-1");
		assertThat(log.getAll()).doesNotContain("received no access token");
	}

	@Test
	void laterSignInWithoutARefreshTokenKeepsTheOldOne() {
		signIn();
		this.corp.omit("refresh_token");
		signIn();
		assertThat(token()).isEqualTo("access-2");
		for (String expected : List.of("access-3", "access-4")) {
			app.clock().advance(HOUR);
			assertThat(token()).isEqualTo(expected);
		}
	}

	@Test
	void signInWithAnotherAccountNeverKeepsTheOldRefreshToken() {
		signIn();
		this.corp.omit("refresh_token");
		this.corp.account = "second";
		signInAndExpire();
		assertNoTokens();
		assertThat(this.corp.refreshes).isEmpty();
	}

	@Test
	void signInThatRacesWithADeletionLeavesNoTokens() {
		STORE.before("putIfAbsent " + TokenKey.KIND, () -> other.bean(Accounts.class).delete(this.subject));
		this.corp.site.signIn(this.ann);
		assertNoTokens();
	}

	@Test
	void signInThatADeletionEndsInItsLastStepLeavesNoTokens() {
		STORE.before("list " + TokenKey.KIND, () -> STORE.before("list session", this::signIn));
		other.bean(Accounts.class).delete(this.subject);
		assertThat(shop.signIns).hasSize(1);
		assertThat(this.ann.get("/").body()).isEqualTo("nobody");
		assertNoTokens();
	}

	@Test
	void onboardingHandsItsTokensToTheAccount() {
		shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.name));
		this.corp.site.signIn(this.ann);
		String onboarding = this.ann.fetch("/auth/session").json().required("subject").asString();
		assertThat(entries(onboarding)).singleElement().extracting(StoreEntry::expiresAt).isNotEqualTo(AuthStore.NEVER);
		this.ann.post("/welcome/next", "name", "second step");
		assertThat(this.ann.get("/welcome/token").body()).isEqualTo("access-1");
		this.ann.post("/welcome/become", "name", this.name);
		assertThat(entries(onboarding)).isEmpty();
		assertThat(entries(this.subject)).extracting(StoreEntry::expiresAt).containsExactly(AuthStore.NEVER);
		assertThat(this.ann.get("/token").body()).isEqualTo("access-1");
	}

	@Test
	void onboardingIntoAnAccountWithMfaHandsThemOverOnlyAfterIt() {
		AccountScript.Phone phone = turnOnMfa();
		shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.name));
		Visitor newcomer = app.visitor();
		this.corp.site.signIn(newcomer);
		newcomer.post("/welcome/become", "name", this.name);
		assertNoTokens();
		newcomer.open("/token").submit("code", phone.code());
		assertThat(token()).isEqualTo("access-1");
	}

	@Test
	void peopleWithEqualOnboardingRecordsDoNotShareTokens() {
		shop.handler = (signIn) -> SignInResult.session(new Onboarding("same"));
		this.corp.site.signIn(this.ann);
		this.corp.account = "bob";
		this.corp.site.signIn(app.visitor());
		assertThat(this.ann.get("/welcome/token").status()).isEqualTo(403);
		this.ann.post("/welcome/become", "name", this.name);
		assertNoTokens();
	}

	@Test
	void tokenIsRefreshedInItsLastMinuteWithTheRotatedRefreshToken() {
		signIn();
		for (int number = 1; number <= 2; number++) {
			app.clock().advance(HOUR.minusSeconds(61));
			assertThat(token()).isEqualTo("access-" + number);
			app.clock().advance(Duration.ofSeconds(1));
			assertThat(token()).isEqualTo("access-" + (number + 1));
		}
		assertThat(this.corp.refreshes.get(1).form())
			.isEqualTo(Map.of("grant_type", "refresh_token", "refresh_token", "refresh-2"));
		assertThat(this.corp.refreshes.get(1).header("Authorization")).startsWith("Basic ");
	}

	@Test
	void publicClientRefreshesWithItsIdAlone() {
		RotatingProvider provider = new RotatingProvider(server, "public", app.clock());
		provider.site.signIn(this.ann);
		app.clock().advance(HOUR);
		assertThat(token(app, "public")).isEqualTo("access-2");
		assertThat(provider.refreshes.get(0).form()).containsOnlyKeys("grant_type", "refresh_token", "client_id");
	}

	@Test
	void shortLivedTokenIsNotRefreshedByEveryCall() {
		this.corp.customizer = (response) -> response.put("expires_in", 30);
		signIn();
		app.clock().advance(Duration.ofSeconds(15));
		assertThat(List.of(token(), token())).containsOnly("access-2");
	}

	@Test
	void tokenWithoutExpiresInNeverExpires() {
		this.corp.omit("expires_in");
		signIn();
		app.clock().advance(Duration.ofDays(2));
		assertThat(token()).isEqualTo("access-1");
	}

	@Test
	void parallelCallsOnTwoNodesMakeOneRefresh() {
		signInAndExpire();
		CountDownLatch started = new CountDownLatch(20);
		this.corp.duringRefresh = () -> ThrowingSupplier.of(() -> started.await(5, TimeUnit.SECONDS)).get();
		assertThat(Race.run(20, (i) -> {
			started.countDown();
			return token((i % 2 == 0) ? app : other, "corp");
		})).containsOnly("access-2");
		assertThat(this.corp.refreshes).hasSize(1);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
			400 | {'error':'invalid_grant'}
			403 | {'error':'invalid_grant'}
			200 | {'error':'bad_refresh_token'}
			200 | error=bad_refresh_token&error_description=Expired
			200 | {'ok':false,'error':'invalid_refresh_token'}
			200 | {'ok':false,'error':'token_revoked'}
			400 | {'error':'interaction_required'}
			400 | {'status':400,'message':'Invalid refresh token'}
			400 | {'error':'invalid_request','error_description':'Value passed for the token was invalid.'}
			400 | {'error':'invalid_request','error_description':'The refresh token is invalid, expired or revoked'}
			""")
	void invalidGrantRemovesTheTokens(int status, String body) {
		signInAndExpire();
		this.corp.refreshFailure = (request) -> Response.json(status, body);
		assertNoTokens();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
			401 | {'error':'invalid_client','error_description':'s3cr+t/:%=&x is wrong for refresh-1'}
			200 | {'error':'incorrect_client_credentials'}
			200 | {'ok':false,'error':'ratelimited'}
			400 | {'status':400,'message':'missing client secret'}
			400 | {'error':'invalid_request'}
			500 | {'error':'invalid_grant'}
			502 | <html>
			200 | {}
			""")
	void anyOtherFailureKeepsTheTokensAndFreesTheLease(int status, String body) {
		signInAndExpire();
		this.corp.refreshFailure = (request) -> Response.json(status, body);
		assertRefreshFails("corp");
		this.corp.refreshFailure = null;
		assertThat(token(other, "corp")).isEqualTo("access-2");
	}

	@Test
	void failedRefreshServesATokenThatIsStillValidAndThen502() {
		signIn();
		this.corp.refreshFailure = (request) -> Response.json(503, "{}");
		app.clock().advance(HOUR.minusSeconds(1));
		assertThat(this.ann.get("/token").body()).isEqualTo("access-1");
		app.clock().advance(Duration.ofSeconds(1));
		assertThat(this.ann.get("/token").error()).isEqualTo("provider_error");
		assertThat(this.ann.fetch("/token").status()).isEqualTo(502);
	}

	@Test
	void providerThatHangsFreesTheLease() {
		RotatingProvider slow = new RotatingProvider(server, "slow", app.clock());
		slow.site.signIn(this.ann);
		app.clock().advance(HOUR);
		slow.refreshFailure = (request) -> MockHttpServer.silence();
		assertRefreshFails("slow");
		slow.refreshFailure = null;
		assertThat(token(other, "slow")).isEqualTo("access-2");
	}

	@Test
	void leaseOfADeadNodeIsAwaitedForALimitedTimeAndThenTakenOver() {
		RotatingProvider slow = new RotatingProvider(server, "slow", app.clock());
		slow.site.signIn(this.ann);
		app.clock().advance(HOUR);
		StoredTokens.Lease lease = new StoredTokens.Lease("dead", app.clock().instant().plusSeconds(22));
		app.bean(TokenRepository.class).update(new TokenKey(this.subject, "slow"), (tokens) -> tokens.withLease(lease));
		assertRefreshFails("slow");
		assertThat(slow.refreshes).isEmpty();
		app.clock().advance(Duration.ofSeconds(22));
		assertThat(token(app, "slow")).isEqualTo("access-2");
	}

	@Test
	void rotatedTokenOutlastsAStoreOutageThatIsLongerThanTheLease() {
		signInAndExpire();
		AtomicBoolean down = new AtomicBoolean(true);
		this.corp.duringRefresh = () -> failWritesWhile(down);
		assertThat(token()).isEqualTo("access-2");
		app.clock().advance(Duration.ofMinutes(5));
		down.set(false);
		assertThat(token(other, "corp")).isEqualTo("access-2");
		assertThat(this.corp.refreshes).hasSize(1);
		app.clock().advance(HOUR);
		assertThat(token(other, "corp")).isEqualTo("access-3");
	}

	private static void failWritesWhile(AtomicBoolean down) {
		STORE.before(WRITE, () -> {
			if (down.get()) {
				failWritesWhile(down);
				throw new StoreUnavailableException("The test has failed this call", null);
			}
		});
	}

	@Test
	void refreshDoesNotReviveADeletedAccount() {
		signInAndExpire();
		this.corp.duringRefresh = () -> other.bean(Accounts.class).delete(this.subject);
		assertNoTokens();
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void refreshDoesNotOverwriteOrRemoveTheTokensOfANewSignIn(boolean accepted) {
		signInAndExpire();
		this.corp.duringRefresh = this::signIn;
		this.corp.refreshFailure = accepted ? null : (request) -> Response.json(400, "{'error':'invalid_grant'}");
		assertThat(token()).isEqualTo("access-2");
		this.corp.refreshFailure = null;
		app.clock().advance(HOUR);
		token();
		assertThat(this.corp.refreshes.get(1).form()).containsEntry("refresh_token", "refresh-2");
	}

	@Test
	void signInThatKeepsARefreshTokenInUseGetsItsSuccessor() {
		signInAndExpire();
		this.corp.duringRefresh = () -> {
			this.corp.omit("refresh_token");
			signIn();
			this.corp.omit();
		};
		assertThat(token()).isEqualTo("access-2");
		app.clock().advance(HOUR);
		assertThat(token()).isEqualTo("access-4");
	}

	private int callApi(int status) {
		server.on("/api", (request) -> Response.json(status, "{}"));
		OAuth2ClientHttpRequestInterceptor interceptor = new OAuth2ClientHttpRequestInterceptor(
				app.bean(OAuth2AuthorizedClientManager.class));
		interceptor.setClientRegistrationIdResolver((request) -> "corp");
		interceptor.setPrincipalResolver(new RequestAttributePrincipalResolver());
		interceptor.setAuthorizationFailureHandler(app.bean(ProviderAuthorizedClients.class).failureHandler());
		return RestClient.builder()
			.requestInterceptor(interceptor)
			.build()
			.get()
			.uri(server.url("/api"))
			.attributes(RequestAttributePrincipalResolver.principal(this.subject))
			.exchange((request, response) -> response.getStatusCode().value());
	}

	@Test
	void unauthorizedFromTheApiCausesARefreshUnlessTheTokenIsNew() {
		signIn();
		callApi(401);
		assertThat(server.last("/api").header("Authorization")).isEqualTo("Bearer access-1");
		app.clock().advance(Duration.ofSeconds(30));
		callApi(403);
		assertThat(token()).isEqualTo("access-1");
		assertThat(callApi(401)).isEqualTo(401);
		assertThat(token()).isEqualTo("access-2");
	}

	@Test
	void unauthorizedFromTheApiRemovesATokenThatCannotBeRefreshed() {
		this.corp.omit("refresh_token", "expires_in");
		signInAndExpire();
		callApi(401);
		assertNoTokens();
	}

	@Test
	void browserWithoutTokensLinksTheProviderAndComesBack() {
		shop.signIn(this.ann, this.name);
		shop.handler = (signIn) -> SignInResult.session(signIn.startedBy(User.class).orElseThrow());
		Answer page = this.ann.get("/token?day=1");
		assertThat(page.status()).isEqualTo(403);
		assertThat(page.error()).isEqualTo("client_authorization_required");
		assertThat(page.html().select("form button").text()).isEqualTo("Continue with Corp");
		Answer back = this.corp.site.comeBack(page.submit()).follow();
		assertThat(back.url()).isEqualTo(app.url("/token?day=1"));
		assertThat(back.body()).isEqualTo("access-1");
		assertThat(token()).isEqualTo("access-1");
	}

	@Test
	void userOfTheProviderAndAnAnonymousUserAreOfferedASignIn() {
		signIn();
		app.bean(ProviderAuthorizedClients.class).remove("corp", this.subject);
		assertThat(this.corp.site.comeBack(this.ann.get("/token").click("#retry")).follow().body())
			.isEqualTo("access-2");
		assertThat(this.corp.site.comeBack(app.visitor().get("/public/token").click("#retry")).follow().body())
			.isEqualTo("access-3");
	}

	@Test
	void scriptWithoutTokensGetsProblemDetails() {
		shop.signIn(this.ann, this.name);
		Answer answer = this.ann.request("GET", "/token").header("Accept", "*/*").send();
		assertThat(answer.status()).isEqualTo(403);
		assertThat(answer.error()).isEqualTo("client_authorization_required");
		assertThat(answer.json().path("provider").asString()).isEqualTo("corp");
	}

	@Test
	void missingTokensOfANamedSubjectLeadToThePageOnlyForThatSubject() {
		shop.signIn(this.ann, this.name);
		assertThat(this.ann.get("/token-of?subject=" + this.subject).error())
			.isEqualTo("client_authorization_required");
		assertThat(this.ann.get("/token-of?subject=bob").body()).isEqualTo(CatchAll.BODY);
	}

	@Test
	void principalOfAnotherLoginGetsNothingThoughItsNameIsASubject() {
		signIn();
		for (Authentication principal : List.of(
				UsernamePasswordAuthenticationToken.authenticated(this.subject, null, List.of()),
				UsernamePasswordAuthenticationToken.unauthenticated(this.subject, null),
				new AnonymousAuthenticationToken("key", this.subject, AuthorityUtils.createAuthorityList("ANY")))) {
			assertThatExceptionOfType(ClientAuthorizationRequiredException.class)
				.isThrownBy(() -> app.bean(OAuth2AuthorizedClientManager.class)
					.authorize(OAuth2AuthorizeRequest.withClientRegistrationId("corp").principal(principal).build()));
		}
	}

	@Test
	void sessionThatWasMovedToAnotherUserGetsNothing() {
		signIn();
		Visitor admin = app.visitor();
		shop.handler = Shop.AS_USER;
		this.corp.account = "admin";
		this.corp.site.signIn(admin);
		admin.post("/become", "name", this.name);
		assertThat(admin.get("/").body()).isEqualTo(this.name);
		assertForbidden(admin.get("/token"));
		assertThat(token()).isEqualTo("access-1");
	}

	/** A WebSocket and an {@code @Async} task keep the session with which they began. */
	@Test
	void plainInterceptorServesAnotherThreadUntilTheSessionsSuccessorEnds() {
		signIn();
		server.on("/api", (request) -> Response.json(200, "{}"));
		Session<?> session = app.bean(Sessions.class).verify(this.ann.cookies().get("auth-token")).orElseThrow();
		RestClient rest = RestClient.builder()
			.requestInterceptor(new OAuth2ClientHttpRequestInterceptor(app.bean(OAuth2AuthorizedClientManager.class)))
			.build();
		Runnable call = () -> rest.get()
			.uri(server.url("/api"))
			.attributes(RequestAttributeClientRegistrationIdResolver.clientRegistrationId("corp"))
			.retrieve()
			.toBodilessEntity();
		Runnable asAnn = new DelegatingSecurityContextRunnable(call,
				new SecurityContextImpl(new SessionAuthentication((VerifiedSession<?>) session)));
		assertThatExceptionOfType(ClientAuthorizationRequiredException.class).isThrownBy(call::run);
		asAnn.run();
		this.ann.post("/become", "name", this.name);
		asAnn.run();
		assertThat(server.last("/api").header("Authorization")).isEqualTo("Bearer access-1");
		this.ann.post("/auth/logout");
		assertThatExceptionOfType(ClientAuthorizationRequiredException.class).isThrownBy(asAnn::run);
	}

	@Test
	void apiKeyAndMachineGetNothing() {
		signIn();
		String key = app.bean(Sessions.class).create(User.of(this.name));
		String machine = OAuthApp.access(
				new OAuthApp(app, "robot", "", "robot-secret").post("/auth/token", "grant_type", "client_credentials")
					.json());
		for (String bearer : List.of(key, machine)) {
			assertForbidden(app.visitor().request("GET", "/token").bearer(bearer).send());
		}
	}

	@Test
	void firstPartyClientGetsTheTokensButAThirdPartyDoesNot(CapturedOutput log) {
		OAuthApp web = OAuthApp.of(app);
		Answer toProvider = this.ann.get(this.ann.get(web.authorizeUrl("provider", "corp")).location());
		assertThat(getNotes(web, this.corp.site.comeBack(toProvider)).body()).isEqualTo("access-1");
		signIn();
		OAuthApp partner = new OAuthApp(app, "partner", CALLBACK, "");
		Answer consent = this.ann.open(partner.authorizeUrl("provider", "", "resource", app.url("/notes")));
		assertForbidden(getNotes(partner, consent.submit("action", "allow")));
		assertThat(shop.lastSignIn().remembered()).isTrue();
		assertThat(token()).isEqualTo("access-2");
		assertThat(log.getAll()).doesNotContain("received no access token");
	}

	private static Answer getNotes(OAuthApp client, Answer redirect) {
		assertThat(redirect.location()).as(redirect.toString()).startsWith(CALLBACK);
		String access = OAuthApp.access(client.exchange(Answer.query(redirect.location()).get("code")).json());
		return app.visitor().request("GET", "/notes").bearer(access).send();
	}

	@Test
	void tokensOutlastRevocationAreExportedWithoutSecretsAndAreDeleted() {
		signIn();
		app.bean(Sessions.class).revokeAll(this.subject);
		assertThat(token()).isEqualTo("access-1");
		String export = Json.write(app.bean(Accounts.class).export(this.subject).get("providerTokens"));
		assertThat(export).contains("\"provider\":\"corp\"", this.name).doesNotContain("access-1", "refresh-1");
		app.bean(Accounts.class).delete(this.subject);
		assertNoTokens();
		assertThat(app.bean(Accounts.class).export(this.subject)).doesNotContainKey("providerTokens");
	}

	@Test
	void removeDisconnectsAndRejectsAnUnknownProvider() {
		ProviderAuthorizedClients clients = app.bean(ProviderAuthorizedClients.class);
		signInAndExpire();
		assertThat(clients.contains("corp", this.subject)).isTrue();
		assertThatIllegalArgumentException().isThrownBy(() -> clients.remove(this.subject, "corp"));
		clients.remove("corp", this.subject);
		assertThat(clients.contains("corp", this.subject)).isFalse();
		assertNoTokens();
	}

	@RestControllerAdvice
	static class CatchAll {

		static final String BODY = "The application's handler";

		@ExceptionHandler(ClientAuthorizationRequiredException.class)
		ResponseEntity<String> handle() {
			return ResponseEntity.internalServerError().body(BODY);
		}

	}

}
