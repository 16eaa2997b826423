package dev.authstarter.web;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

import static org.assertj.core.api.Assertions.assertThat;

/** Spring Security's factor rules in an application with neither MFA nor passkeys. */
class FactorRuleWithoutFactorsTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Rules.class);
	}

	@Test
	void missingFirstFactorLeadsToReauthentication() {
		Answer answer = signedIn("ada@example.com").fetch("/orders");
		assertThat(answer.status()).isEqualTo(401);
		assertThat(answer.header("WWW-Authenticate")).contains("insufficient_user_authentication");
	}

	@Test
	void secondFactorThatNobodyCanHaveIsForbidden() {
		assertThat(signedIn("ada@example.com").fetch("/profile").status()).isEqualTo(403);
	}

	static class Rules {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/orders")
					.hasAuthority("FACTOR_PASSWORD")
					.requestMatchers("/profile")
					.hasAuthority("FACTOR_MFA")
					.anyRequest()
					.permitAll())
				.build();
		}

	}

}
