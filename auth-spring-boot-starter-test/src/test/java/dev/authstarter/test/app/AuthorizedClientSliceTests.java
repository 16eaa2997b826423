package dev.authstarter.test.app;

import dev.authstarter.test.AuthRequests;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@WebMvcTest(properties = { "auth.providers.google.client-id=${GOOGLE_CLIENT_ID:id}",
		"auth.providers.google.store-tokens=true" })
@Import(AuthorizedClientSliceTests.Calendar.class)
class AuthorizedClientSliceTests {

	private static final Bookshop.Reader ADA = new Bookshop.Reader("ada", false);

	@Autowired
	MockMvcTester mvc;

	@RepeatedTest(2)
	void springsPostProcessorSuppliesTheClient() {
		assertThat(this.mvc.get()
			.uri("/calendar")
			.with(AuthRequests.session(ADA))
			.with(SecurityMockMvcRequestPostProcessors.oauth2Client("google"))).hasStatusOk()
			.hasBodyTextEqualTo("access-token");
	}

	@Test
	void requestWithoutThePostProcessorHasNoTokens() {
		assertThat(this.mvc.get().uri("/calendar").with(AuthRequests.session(ADA))).hasStatus(403);
	}

	@RestController
	static class Calendar {

		@GetMapping("/calendar")
		String token(@RegisteredOAuth2AuthorizedClient("google") OAuth2AuthorizedClient google) {
			return google.getAccessToken().getTokenValue();
		}

	}

}
