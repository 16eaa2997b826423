package dev.authstarter.internal.http;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.SetupException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class AllowedOriginsTests {

	@ParameterizedTest
	@CsvSource({ "https://a.preview.example,true", "http://a.preview.example:443,false",
			"https://a.preview.example:8443,false", "https://preview.example,false", "https://apreview.example,false" })
	void wildcardMatchesOnlySubdomains(String origin, boolean allowed) {
		assertThat(new AllowedOrigins(List.of("https://*.preview.example")).allows(Origin.of(origin).orElseThrow()))
			.isEqualTo(allowed);
	}

	@ParameterizedTest
	@ValueSource(strings = { "*", "https://*", "https://*.com", "https://app.example/path", "https://app.example?a=b" })
	void invalidOriginIsRefused(String value) {
		assertThatExceptionOfType(SetupException.class).isThrownBy(() -> new AllowedOrigins(List.of(value)));
	}

	@Test
	void eitherKindOfEntryCounts() {
		assertThat(Stream.of(List.<String>of(), List.of("https://app.example"), List.of("https://*.app.example"))
			.map(AllowedOrigins::new)
			.map(AllowedOrigins::isEmpty)).containsExactly(true, false, false);
	}

}
