package dev.authstarter.authorizedclient.internal;

import java.time.Duration;
import java.util.List;

import com.nimbusds.jwt.SignedJWT;
import dev.authstarter.account.Accounts;
import dev.authstarter.authorizedclient.ProviderAuthorizedClients;
import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import dev.authstarter.web.AuthConfigurer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.web.HttpSessionOAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.client.web.OAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** The setting beside other settings, and beside the application's own OAuth client. */
@ExtendWith(OutputCaptureExtension.class)
class StoreTokensSetupTests {

	private final MockHttpServer server = new MockHttpServer();

	private final TestClock clock = new TestClock();

	private final RotatingProvider corp = new RotatingProvider(this.server, "corp", this.clock);

	@AfterEach
	void stop() {
		this.server.close();
	}

	private TestApp.Builder withCorp(TestApp.Builder app) {
		return app.clock(this.clock)
			.properties("auth.keys.algorithm=ES256")
			.properties(this.corp.site.byUrls("oauth2", "store-tokens=true"));
	}

	@Test
	void startUpFailsWithoutAStore() {
		assertThat(withCorp(TestApp.with())
			.properties("auth.store.type=none", "auth.keys.private-key=" + Pems.generate("EC", 256))
			.failure()).contains("auth.providers.corp.store-tokens needs a store");
	}

	@Test
	void startUpFailsInTheClientRole() {
		assertThat(withCorp(TestApp.with())
			.properties("auth.client.issuer=http://localhost:9000/auth", "auth.client.client-id=web")
			.failure()).contains("auth.client.issuer cannot be combined with auth.providers");
	}

	@Test
	void startUpFailsForAProviderThatGetsNoAccessToken() {
		assertThat(TestApp.with()
			.properties("auth.providers.google.client-id=id", "auth.providers.google.store-tokens=true")
			.failure()).contains("google.store-tokens needs an access token", "google.client-secret");
		assertThat(TestApp.with().properties("auth.providers.link.store-tokens=true").failure())
			.contains("store-tokens does not apply to a provider of type 'link'");
	}

	@Test
	void tokensAreDeletedEvenAfterTheSettingIsRemoved() {
		try (TestApp on = withCorp(TestApp.with()).start();
				TestApp off = TestApp.with()
					.clock(this.clock)
					.properties("auth.keys.algorithm=ES256")
					.bean(AuthStore.class, on.bean(AuthStore.class))
					.start()) {
			this.corp.site.signIn(on.visitor());
			assertThat(off.context().getBeanNamesForType(OAuth2AuthorizedClientManager.class)).isEmpty();
			assertThat(off.bean(Accounts.class).export("corp:u1")).containsKey("providerTokens");
			off.bean(Accounts.class).delete("corp:u1");
			assertThat(on.bean(ProviderAuthorizedClients.class).contains("corp", "corp:u1")).isFalse();
		}
	}

	@Test
	void userStoreSessionGetsItsSubjectsTokensAndNotThoseOfItsName(CapturedOutput log) {
		try (TestApp app = withCorp(ExistingApp.app(TokenApi.class))
			.bean(UserDetailsService.class, new UserTable().put("ada"))
			.start()) {
			this.corp.site.signIn(app.visitor());
			TokenRepository repository = app.bean(TokenRepository.class);
			StoredTokens tokens = repository.find(new TokenKey("corp:u1", "corp")).orElseThrow();
			repository.save(new TokenKey("ada", "corp"), tokens);
			Visitor ada = ExistingApp.signedIn(app, "ada");
			assertThat(ada.get("/token").error()).isEqualTo("forbidden");
			assertThat(log.getAll()).contains("Declare a SignInHandler that links accounts");
			repository.save(new TokenKey("login:ada", "corp"), tokens);
			assertThat(ada.get("/token").body()).isEqualTo("access-1");
			assertThat(ada.get("/token-of?subject=login:ada").body()).isEqualTo("access-1");
			assertThat(ada.get("/token-of?subject=ada").status()).isEqualTo(500);
			assertThat(log.getAll()).contains("is the signed-in user's name, which is not their subject");
		}
	}

	@Test
	void applicationWithoutAWebServerUsesTheTokens() {
		try (TestApp web = withCorp(TestApp.with()).start();
				TestApp worker = withCorp(TestApp.with()).properties("spring.main.web-application-type=none")
					.bean(AuthStore.class, web.bean(AuthStore.class))
					.start()) {
			this.corp.site.signIn(web.visitor());
			this.clock.advance(Duration.ofHours(1));
			assertThat(TokenApi.client(worker.bean(OAuth2AuthorizedClientManager.class), "corp", "corp:u1")
				.getAccessToken()
				.getTokenValue()).isEqualTo("access-2");
		}
	}

	@Test
	void appleRefreshesWithANewlySignedSecret() throws Exception {
		MockOAuth2Server apple = new MockOAuth2Server(this.server, "apple", this.clock);
		apple.on("/token", (request) -> Response.json(200, "{'access_token':'new','expires_in':3600}"));
		try (TestApp app = TestApp.with()
			.clock(this.clock)
			.properties(apple.byIssuer("apple", "client-secret", "team-id=TEAM1", "key-id=KEY1",
					"private-key=" + Pems.generate("EC", 256), "store-tokens=true"))
			.properties("auth.providers.github.optional=true", "auth.providers.github.store-tokens=true")
			.start()) {
			app.bean(TokenRepository.class)
				.save(new TokenKey("ann", "apple"),
						new StoredTokens(new StoredTokens.Account(MockOAuth2Server.CLIENT_ID, "u1"),
								new StoredAccessToken("old", this.clock.instant(), null, List.of()).expired(),
								"refresh", AuthStore.NEVER, null));
			this.clock.advance(Duration.ofDays(1));
			assertThat(TokenApi.client(app.bean(OAuth2AuthorizedClientManager.class), "apple", "ann")
				.getAccessToken()
				.getTokenValue()).isEqualTo("new");
			assertThat(
					SignedJWT.parse(apple.last("/token").form().get("client_secret")).getJWTClaimsSet().getIssueTime())
				.isEqualTo(this.clock.instant());
			assertThat(app.bean(ProviderAuthorizedClients.class).contains("github", "ann")).isFalse();
		}
	}

	@Test
	void applicationsRegistrationsKeepSpringsManager() {
		this.server.on("/machine", (request) -> Response.json(200, "{'access_token':'own','token_type':'Bearer'}"));
		try (TestApp app = withRegistration("billing").start()) {
			Visitor ann = app.visitor();
			this.corp.site.signIn(ann);
			assertThat(ann.get("/token").body()).isEqualTo("access-1");
			assertThat(ann.get("/billing").body()).isEqualTo("own");
			assertThat(app.visitor().get("/oauth2/authorization/login").location())
				.startsWith(this.server.url("/login"));
		}
	}

	@Test
	void startUpFailsIfARegistrationHasTheProvidersName() {
		assertThat(withRegistration("corp").failure()).contains("'corp' is both a provider with store-tokens and");
	}

	private TestApp.Builder withRegistration(String id) {
		ClientRegistration machine = registration(id).tokenUri(this.server.url("/machine")).build();
		ClientRegistration login = ClientRegistration.withClientRegistration(machine)
			.registrationId("login")
			.authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
			.authorizationUri(this.server.url("/login"))
			.redirectUri("{baseUrl}/login/oauth2/code/login")
			.build();
		return withCorp(TestApp.with(TokenApi.class, Billing.class, OAuth2Login.class))
			.bean(ClientRegistrationRepository.class, new InMemoryClientRegistrationRepository(machine, login))
			.bean(OAuth2AuthorizedClientRepository.class, new HttpSessionOAuth2AuthorizedClientRepository());
	}

	private static ClientRegistration.Builder registration(String id) {
		return ClientRegistration.withRegistrationId(id)
			.clientId("own")
			.clientSecret("secret")
			.authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
			.tokenUri("http://localhost/unused");
	}

	@Test
	void applicationsPrimaryManagerServesOtherRegistrations() {
		try (TestApp app = withCorp(TestApp.with(TokenApi.class, Billing.class, PrimaryManager.class))
			.bean(OAuth2AuthorizedClientManager.class, (request) -> null)
			.start()) {
			Visitor ann = app.visitor();
			this.corp.site.signIn(ann);
			assertThat(ann.get("/token").body()).isEqualTo("access-1");
			assertThat(ann.get("/billing").body()).isEqualTo("primary");
		}
	}

	@Test
	void startUpFailsForSeveralManagersWithoutAPrimaryOne() {
		assertThat(withCorp(TestApp.with()).bean(OAuth2AuthorizedClientManager.class, (request) -> null)
			.bean(OAuth2AuthorizedClientManager.class, (request) -> null)
			.failure()).contains("there are several", "@Primary");
	}

	@RestController
	static class Billing {

		@GetMapping("/billing")
		String token(@RegisteredOAuth2AuthorizedClient("billing") OAuth2AuthorizedClient client) {
			return client.getAccessToken().getTokenValue();
		}

	}

	static class OAuth2Login {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.oauth2Login(Customizer.withDefaults())
				.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
				.build();
		}

	}

	static class PrimaryManager {

		@Bean
		@Primary
		OAuth2AuthorizedClientManager manager() {
			return (request) -> new OAuth2AuthorizedClient(registration("billing").build(), "app",
					new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, "primary", null, null));
		}

	}

}
