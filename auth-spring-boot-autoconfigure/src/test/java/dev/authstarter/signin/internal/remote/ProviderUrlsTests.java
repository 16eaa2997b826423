package dev.authstarter.signin.internal.remote;

import java.util.Optional;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Checks literals only, without DNS lookups or connections. */
class ProviderUrlsTests {

	@ParameterizedTest
	@CsvSource({ "https://sso.example.com/, https://sso.example.com", "sso.example.com, https://sso.example.com",
			"sso.example.com:8443/realms/a/, https://sso.example.com:8443/realms/a",
			"https://sso.example.com/.well-known/openid-configuration, https://sso.example.com",
			"http://localhost:8080/realms/a, http://localhost:8080/realms/a", "localhost:8080/realms/a,",
			"127.0.0.1:8080/realms/a,", "keycloak,", "https:/sso.example.com,", "ftp://sso.example.com,",
			"https://a:b@sso.example.com,", "https://sso.example.com?a=b,", "https://sso.example.com#a," })
	void issuerIsReadAsItWasMeantOrNotAtAll(String text, String expected) {
		assertThat(ProviderUrls.base(text)).isEqualTo(Optional.ofNullable(expected));
	}

}
