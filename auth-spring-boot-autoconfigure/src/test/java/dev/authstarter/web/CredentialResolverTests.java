package dev.authstarter.web;

import java.util.Optional;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.support.TestApp;
import dev.authstarter.web.internal.security.CredentialResolver;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class CredentialResolverTests extends ShopTests {

	private volatile String token = "";

	@Override
	protected TestApp.Builder configure() {
		return Shop.app().bean(CredentialResolver.class, new CredentialResolver() {

			@Override
			public boolean supports(String bearerToken, HttpServletRequest request) {
				return bearerToken.startsWith("key_") || request.getRequestURI().equals("/orders");
			}

			@Override
			public Optional<VerifiedSession<?>> resolve(String bearerToken, HttpServletRequest request) {
				return bearerToken.equals("key_valid") ? verifySessionToken() : Optional.empty();
			}

		});
	}

	private Optional<VerifiedSession<?>> verifySessionToken() {
		return this.app.bean(SessionVerifier.class).verify(this.token);
	}

	@BeforeEach
	void signIn() {
		this.token = signedIn("ada@example.com").cookies().get("auth-token");
	}

	@Test
	void supportedTokenGetsTheResolversSession() {
		assertThat(withBearer("key_valid", "/api/me").body()).contains("ada@example.com");
		assertThat(withBearer("key_unknown", "/api/me").status()).isEqualTo(401);
	}

	@Test
	void rejectedTokenIsNotRetriedAsASessionToken() {
		assertThat(withBearer(this.token, "/profile").status()).isEqualTo(200);
		assertThat(withBearer(this.token, "/orders").status()).isEqualTo(401);
	}

}
