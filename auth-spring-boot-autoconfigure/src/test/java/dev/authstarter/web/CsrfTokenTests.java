package dev.authstarter.web;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

import static org.assertj.core.api.Assertions.assertThat;

/** An application's own chain with CSRF protection offers its token to a session too. */
class CsrfTokenTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Forms.class);
	}

	@Test
	void templateGetsATokenThatTheChainAccepts() {
		Visitor browser = signedIn("ada@example.com");

		Answer page = browser.get("/form");

		assertThat(page.status()).isEqualTo(200);
		String token = page.html().select("meta[name=_csrf]").attr("content");
		browser.cookies().remove("auth-token");
		assertThat(browser.post("/public/page").status()).isEqualTo(403);
		assertThat(browser.post("/public/page", "_csrf", token).status()).isEqualTo(200);
	}

	@Test
	void sessionNeedsNoTokenAndGetsNoHttpSession() {
		Answer answer = signedIn("ada@example.com").post("/orders");
		assertThat(answer.status()).isEqualTo(200);
		assertThat(answer.setCookies()).isEmpty();
	}

	@Test
	void cookieFromAnotherSiteDoesNotStandInForTheToken() {
		assertThat(signedIn("ada@example.com").request("POST", "/public/page")
			.from("https://evil.example")
			.send()
			.status()).isEqualTo(403);
	}

	@Controller
	static class Forms {

		@GetMapping("/form")
		String form() {
			return "csrf-form";
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/public/**").permitAll().anyRequest().authenticated())
				.build();
		}

	}

}
