package dev.authstarter.issuer.internal;

import java.net.URI;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** These hold whatever a listing or a policy would allow. */
class RedirectUrisTests {

	@ParameterizedTest
	@ValueSource(strings = { "/cb", "mailto:ada@example.com", "https://app.example.com/ü",
			"https://app.example.com/cb#x", "https://ada@app.example.com/cb", "com.example.app://ada@host/cb",
			"javascript:/cb", "JavaScript://host/%0Aalert(1)", "vbscript:/cb", "data:/cb", "blob:/cb", "file:///etc/cb",
			"about:/cb", "http:/cb", "https:///cb", "https://app.example.com/cb?state=planted",
			"https://app.example.com/c b" })
	void unsafeRedirectUriIsRefused(String uri) {
		assertThat(RedirectUris.parse(uri)).isEmpty();
	}

	@Test
	void lengthIsLimitedToAThousandCharacters() {
		String longest = "https://app.example.com/" + "x".repeat(976);

		assertThat(RedirectUris.parse(longest)).isPresent();
		assertThat(RedirectUris.parse(longest + "x")).isEmpty();
	}

	@ParameterizedTest
	@CsvSource({ "http://127.0.0.1:33418,http://127.0.0.1:33418/,true", "http://[::1]/,http://[::1]:5000,true",
			"http://127.0.0.1/cb,http://127.0.0.1/cb/,false",
			"https://app.example.com,https://app.example.com/,false" })
	void emptyPathIsTheRootOnLoopbackOnly(String listed, URI asked, boolean matches) {
		assertThat(RedirectUris.matches(listed, asked)).isEqualTo(matches);
	}

}
