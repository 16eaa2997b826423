package dev.authstarter.interop;

import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.web.SecurityFilterChain;

import static org.assertj.core.api.Assertions.assertThat;

/** Spring Security's resource server, in an application that has MFA. */
class ResourceServerChainTests {

	@Test
	void isNoMfaBypassAndNeedsNoDeclaration() {
		try (TestApp app = TestApp.with(Api.class)
			.libraries("resource-server")
			.properties("auth.providers.link.type=link", "auth.messages.sender=inbox",
					"auth.second-factor.mode=optional")
			.start()) {
			assertThat(app.visitor().request("GET", "/api").bearer("a.b.c").send().header("WWW-Authenticate"))
				.contains("Not one of ours");
		}
	}

	static class Api {

		@Bean
		SecurityFilterChain resourceServer(HttpSecurity http) {
			return http.oauth2ResourceServer((server) -> server.jwt((jwt) -> jwt.decoder((token) -> {
				throw new BadJwtException("Not one of ours");
			})).dPoP(Customizer.withDefaults())).build();
		}

	}

}
