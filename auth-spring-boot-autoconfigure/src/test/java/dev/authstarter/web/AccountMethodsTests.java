package dev.authstarter.web;

import java.util.Map;
import java.util.Set;

import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What the re-authentication page offers, as a front end of the application's sees it.
 */
class AccountMethodsTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(RedirectingProvider.class)
			.bean(AccountMethods.class, (subject) -> subject.contains("ada") ? Set.of("code", "elsewhere") : Set.of())
			.properties("auth.providers.code=", "auth.ui.pages.chooser=/public/page");
	}

	private Map<String, String> pageFor(String email) {
		return Answer.query(signedIn(email).get("/auth?prompt=login&auth_reason=step-up").location());
	}

	@Test
	void applicationsListDecides() {
		Map<String, String> page = pageFor("ada@example.com");
		assertThat(page.get("providers")).contains("code", "elsewhere").doesNotContain("link");
		assertThat(page).containsEntry("purpose", "reauthentication")
			.containsEntry("account", "ada@example.com")
			.containsEntry("reason", "step-up")
			.containsKeys("flow", "cancel", "switch");
	}

	@Test
	void subjectThatTheApplicationDoesNotKnowGetsItsSessionsProvider() {
		assertThat(pageFor("bob@example.com").get("providers")).isEqualTo("{\"link\":\"link\"}");
	}

}
