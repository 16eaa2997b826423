package dev.authstarter.authorizedclient.internal;

import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.SessionContext;

import org.springframework.security.oauth2.client.OAuth2AuthorizeRequest;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An application's routes that use the tokens of the provider "corp". */
@RestController
class TokenApi {

	private final OAuth2AuthorizedClientManager manager;

	private final SessionContext session;

	TokenApi(OAuth2AuthorizedClientManager manager, SessionContext session) {
		this.manager = manager;
		this.session = session;
	}

	static OAuth2AuthorizedClient client(OAuth2AuthorizedClientManager manager, String provider, String subject) {
		return manager.authorize(OAuth2AuthorizeRequest.withClientRegistrationId(provider).principal(subject).build());
	}

	@GetMapping({ "/token", "/public/token", "/welcome/token", "/notes" })
	String token(@RegisteredOAuth2AuthorizedClient("corp") OAuth2AuthorizedClient client) {
		return client.getAccessToken().getTokenValue();
	}

	@GetMapping("/token-of")
	String tokenOf(@RequestParam String subject) {
		return token(client(this.manager, "corp", subject));
	}

	@PostMapping({ "/become", "/welcome/become" })
	void become(@RequestParam String name) {
		this.session.replace(User.of(name));
	}

	@PostMapping("/welcome/next")
	void next(@RequestParam String name) {
		this.session.replace(new Onboarding(name));
	}

}
