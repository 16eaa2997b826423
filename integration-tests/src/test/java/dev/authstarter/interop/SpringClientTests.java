package dev.authstarter.interop;

import java.util.List;

import dev.authstarter.session.Sessions;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.web.HttpSessionOAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.client.web.OAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.oauth2.jwt.JwtDecoders;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Spring's stock {@code oauth2Login} and resource server, with the starter switched off,
 * against our issuer.
 */
class SpringClientTests {

	private static TestApp issuer;

	private static TestApp stock;

	@BeforeAll
	static void start() {
		issuer = IssuerApp.app()
			.properties("auth.issuer.clients.stock.redirect-uris=http://localhost/login/oauth2/code/hub",
					"auth.issuer.clients.stock.secret=stock-secret", "auth.issuer.clients.stock.scopes=orders")
			.start();
		List<String> starter = ImportCandidates.load(AutoConfiguration.class, null)
			.getCandidates()
			.stream()
			.filter((name) -> name.startsWith("dev.authstarter."))
			.toList();
		stock = TestApp.with(Stock.class)
			.properties("hub=" + issuer.url("/auth"), "spring.autoconfigure.exclude=" + String.join(",", starter))
			.start();
	}

	@AfterAll
	static void stop() {
		stock.close();
		issuer.close();
	}

	private static Answer call(String path, String token) {
		return stock.visitor().request("GET", path).bearer(token).send();
	}

	@Test
	void loginGivesAUserWhoseTokenBothKindsOfResourceServerTake() {
		Visitor ada = stock.visitor();
		assertThat(ada.open(issuer.bean(IssuerApp.class).signIn(ada, "/me")).body())
			.isEqualTo("ada@example.com from " + issuer.url("/auth"));
		String token = ada.get("/token").body();
		assertThat(call("/jwt", token).body()).contains("ada@example.com", "SCOPE_orders");
		assertThat(call("/opaque", token).body()).contains("ada@example.com", "SCOPE_orders");

		issuer.bean(Sessions.class).revokeAll("ada@example.com");
		assertThat(call("/opaque", token).status()).isEqualTo(401);
		assertThat(call("/jwt", token).status()).as("a signature outlasts revocation").isEqualTo(200);
	}

	@RestController
	static class Stock {

		@Value("${hub}")
		private String hub;

		@Bean
		ClientRegistrationRepository registrations() {
			return new InMemoryClientRegistrationRepository(ClientRegistrations.fromIssuerLocation(this.hub)
				.registrationId("hub")
				.clientId("stock")
				.clientSecret("stock-secret")
				.scope("openid", "email", "orders")
				.build());
		}

		@Bean
		OAuth2AuthorizedClientRepository authorizedClients() {
			return new HttpSessionOAuth2AuthorizedClientRepository();
		}

		@Bean
		@Order(1)
		SecurityFilterChain byKeys(HttpSecurity http) {
			return closed(http).securityMatcher("/jwt")
				.oauth2ResourceServer(
						(server) -> server.jwt((jwt) -> jwt.decoder(JwtDecoders.fromIssuerLocation(this.hub))))
				.build();
		}

		@Bean
		@Order(2)
		SecurityFilterChain byIntrospection(HttpSecurity http) {
			return closed(http).securityMatcher("/opaque")
				.oauth2ResourceServer(
						(server) -> server.opaqueToken((opaque) -> opaque.introspectionUri(this.hub + "/introspect")
							.introspectionClientCredentials("stock", "stock-secret")))
				.build();
		}

		@Bean
		SecurityFilterChain byLogin(HttpSecurity http) {
			return closed(http).oauth2Login(Customizer.withDefaults()).build();
		}

		private static HttpSecurity closed(HttpSecurity http) {
			return http.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated());
		}

		@GetMapping("/me")
		String me(@AuthenticationPrincipal OidcUser user) {
			return user.getUserInfo().getEmail() + " from " + user.getIssuer();
		}

		@GetMapping("/token")
		String token(@RegisteredOAuth2AuthorizedClient("hub") OAuth2AuthorizedClient client) {
			return client.getAccessToken().getTokenValue();
		}

		@GetMapping({ "/jwt", "/opaque" })
		String api(Authentication authentication) {
			return authentication.getName() + " " + authentication.getAuthorities();
		}

	}

}
