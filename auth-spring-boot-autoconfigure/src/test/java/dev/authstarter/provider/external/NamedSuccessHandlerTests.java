package dev.authstarter.provider.external;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInSuccessHandler;
import dev.authstarter.signin.SignIns;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.web.AuthConfigurer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AuthenticationSuccessHandler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

/**
 * The success handler's options, beside a {@code spring-security} provider and a handler.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
class NamedSuccessHandlerTests {

	private TestApp app;

	private Logins logins;

	private SignInSuccessHandler handler;

	private Visitor browser;

	@BeforeAll
	void start() {
		this.app = ExistingApp.app(Logins.class, Shop.class)
			.bean(UserTable.class, new UserTable().put("ada", "ROLE_STAFF"))
			.bean(Provider.class, new InstantProvider())
			.properties("auth.issuer.enabled=true")
			.start();
		this.logins = this.app.bean(Logins.class);
		this.handler = this.app.bean(SignIns.class).successHandler();
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	@BeforeEach
	void newBrowser() {
		this.browser = this.app.visitor();
		this.app.bean(Shop.class).reset();
	}

	private Answer login(AuthenticationSuccessHandler handler, Authentication authentication) {
		this.logins.handler = handler;
		this.logins.authentication = authentication;
		return this.browser.post("/login", "username", "any", "password", "any");
	}

	private Identity identityOf(AuthenticationSuccessHandler handler, Authentication authentication) {
		assertThat(login(handler, authentication).status()).isEqualTo(303);
		return this.app.bean(Shop.class).lastSignIn().identity();
	}

	private static Authentication password(String name) {
		return UsernamePasswordAuthenticationToken.authenticated(name, null, List.of());
	}

	private static Authentication saml(String name, String registrationId) {
		return new SignInSuccessHandlerTests.SamlLikeAuthentication(name, registrationId);
	}

	@Test
	void loginWhenItMayHaveTheStoresUsersThenTheProviderMustBeNamed(CapturedOutput log) {
		assertThat(login(this.handler, password("ada")).error()).isEqualTo("server_error");
		assertThat(log).contains("successHandler().provider(\"login\")");
		assertThat(login(this.handler, saml("ada", "login")).error()).isEqualTo("server_error");
		assertThat(this.browser.fetch("/orders").status()).isEqualTo(401);
	}

	@Test
	void loginWhenItsPrincipalHasNoNameThenGetsNoSubject(CapturedOutput log) {
		Authentication nameless = UsernamePasswordAuthenticationToken.authenticated(new Object(), null, List.of());
		assertThat(login(this.handler.provider("staff"), nameless).error()).isEqualTo("server_error");
		assertThat(log).contains("implement AuthenticatedPrincipal");
	}

	@Test
	void providerWhenItIsAUserStoreThenGivesThatStoresUser() {
		Identity identity = identityOf(this.handler.provider("login"), saml("ada", "campus"));
		assertThat(identity.provider() + ":" + identity.subject()).isEqualTo("login:ada");
		assertThat(identity.claims()).containsEntry("authorities", List.of("ROLE_STAFF"));
		assertThat(login(this.handler.provider("login"), saml("eve", "campus")).error()).isEqualTo("access_denied");
	}

	@Test
	void providerWhenItServesSeveralLoginsThenTheirUsersStayApart() {
		assertThat(
				Stream.of(saml("ada", "a"), saml("ada", "b"), password("a:ada"), saml("x", "a:ada"), saml("ada:x", "a"))
					.map((login) -> identityOf(this.handler.provider("staff"), login).subject()))
			.containsExactly("a:ada", "b:ada", "a%3Aada", "a%3Aada:x", "a:ada:x");
	}

	@Test
	void providerWhenItIsAnotherProvidersNameThenThrows() {
		assertThatIllegalArgumentException().isThrownBy(() -> this.handler.provider("instant"))
			.withMessageContaining("would pass for that provider's");
	}

	@Test
	void identityConverterBuildsTheIdentityButCannotChooseItsProvider() {
		Identity identity = identityOf(
				this.handler
					.identityConverter((login) -> Identity.withSubject("42").provenEmail("ada@example.com").build()),
				saml("transient", "campus"));
		assertThat(List.of(identity.provider(), identity.subject())).containsExactly("campus", "42");
		assertThat(identity.email()).contains("ada@example.com");
		assertThat(identity.claims()).isEmpty();
		assertThat(
				login(this.handler.identityConverter((login) -> Identity.withSubject("ada").provider("login").build()),
						saml("ada", "campus"))
					.error())
			.isEqualTo("server_error");
	}

	@Test
	void refreshTokenIsIssuedOnlyIfTheHandlerIsNotGivenTheLoginsAuthorities() {
		OAuthApp client = OAuthApp.of(this.app);
		assertThat(
				Stream.of(this.handler, this.handler.identityConverter((login) -> Identity.withSubject("42").build()))
					.map((handler) -> {
						this.browser.get(client.authorizeUrl("provider", ""));
						String code = Answer.query(login(handler, saml("ada", "campus")).location()).get("code");
						return client.exchange(code).json().has("refresh_token");
					}))
			.containsExactly(false, true);
	}

	@Test
	void identityConverterWhenItRefusesThenTheBrowserIsNotAuthenticated() {
		assertThat(login(this.handler.identityConverter((login) -> null), saml("ada", "campus")).error())
			.isEqualTo("access_denied");
		assertThat(this.browser.fetch("/orders").status()).isEqualTo(401);
	}

	@Test
	void completeInTheApplicationsOwnSuccessHandlerClearsTheLoginToo() {
		SignIns signIns = this.app.bean(SignIns.class);
		assertThat(login(
				(request, response, login) -> signIns
					.complete(Identity.withSubject(login.getName()).provider("login").build(), request, response),
				password("eve"))
			.error()).isEqualTo("access_denied");
		assertThat(this.browser.fetch("/orders").status()).isEqualTo(401);
	}

	@Test
	void completeNeverContinuesAFlowThatLinksASignInMethod() {
		login(this.handler.provider("login"), password("ada"));
		String flow = this.browser.post(ExistingApp.SIGN_IN, "redirect_to", "/linked")
			.html()
			.expectFirst("[name=flow]")
			.val();
		this.logins.authentication = password("ada");
		assertThat(this.browser.request("POST", "/login")
			.header("Accept", "application/json")
			.form("flow", flow)
			.send()
			.error()).isEqualTo("flow_missing");
		assertThat(this.browser.post("/login").location()).isEqualTo(this.app.url("/"));
		assertThat(this.app.bean(Shop.class).lastSignIn().startedBy()).isEmpty();
	}

	/** A form login whose result and success handler the test chooses. */
	static class Logins {

		volatile AuthenticationSuccessHandler handler;

		volatile Authentication authentication;

		@Bean
		SecurityFilterChain application(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.csrf(AbstractHttpConfigurer::disable)
				.authenticationManager((attempt) -> this.authentication)
				.formLogin((form) -> form.successHandler(
						(request, response, login) -> this.handler.onAuthenticationSuccess(request, response, login)))
				.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
				.build();
		}

	}

}
