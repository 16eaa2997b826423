package dev.authstarter.provider.oauth2.internal;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** The URLs that a preset works out. None is called. */
class OAuth2PresetsTests {

	@ParameterizedTest
	@CsvSource({ "https://github.com, https://api.github.com/user",
			"https://acme.ghe.com, https://api.acme.ghe.com/user",
			"https://github.com.example, https://github.com.example/api/v3/user" })
	void gitHubApiDependsOnTheKindOfInstallation(String base, String profile) {
		assertThat(OAuth2Presets.gitHub(base).endpoints.get(OAuth2Registration.USERINFO)).isEqualTo(profile);
	}

	@Test
	void anotherIssuerDropsThePresetsUrlsAndTheSameOneKeepsThem() {
		assertThat(OAuth2Presets.google().issuer("https://sso.example.com").endpoints).isEmpty();
		assertThat(OAuth2Presets.google().issuer("https://accounts.google.com").endpoints)
			.isEqualTo(OAuth2Presets.google().endpoints);
	}

}
