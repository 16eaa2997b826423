package dev.authstarter.signin.internal.remote;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.authstarter.signin.SignInException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class ClaimPathsTests {

	private static final Map<String, Object> WHOLE = Map.of("sub", "1", "email", "ada@example.com", "email_verified",
			true, "name", "Ada");

	@Test
	void untrustedEmailIsNotVerifiedByAFlag() {
		assertThat(ClaimPaths.OPENID.provenEmail(WHOLE)).isPresent();
		assertThat(ClaimPaths.OPENID.withEmail("email", "email_verified", false).provenEmail(WHOLE)).isEmpty();
	}

	@Test
	void configuredSubjectPathIsRequired() {
		assertThatExceptionOfType(SignInException.class)
			.isThrownBy(() -> ClaimPaths.COMMON.withSubject("athlete.id").subjectOrRandom(WHOLE));
	}

	@Test
	void indexPastTheEndIsNoValue() {
		Map<String, Object> profile = Map.of("data", List.of(Map.of("id", 12_345_678_901L)));

		assertThat(ClaimPaths.text(profile, "data[0].id")).contains("12345678901");
		assertThat(ClaimPaths.text(profile, "data[1].id")).isEmpty();
		assertThat(ClaimPaths.text(profile, "data.id")).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "sub", "email", "email_verified", "name" })
	void profileWithAnyMissingClaimIsIncomplete(String part) {
		Map<String, Object> profile = new HashMap<>(WHOLE);
		assertThat(ClaimPaths.OPENID.isIncomplete(profile)).isFalse();

		profile.remove(part);

		assertThat(ClaimPaths.OPENID.isIncomplete(profile)).isTrue();
	}

}
