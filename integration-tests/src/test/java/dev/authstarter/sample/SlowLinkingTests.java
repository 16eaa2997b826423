package dev.authstarter.sample;

import java.time.Duration;
import java.util.List;

import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Linking a provider long after signing in, on the README's sample in Chromium. */
class SlowLinkingTests {

	private static final TestClock CLOCK = new TestClock();

	private static RunningSample sample;

	@BeforeAll
	static void start() {
		sample = RunningSample.demo(CLOCK);
	}

	@AfterAll
	static void stop() {
		sample.close();
	}

	@Test
	void providerThatIsLinkedAfterTenMinutesLeadsToTheSameAccount() {
		try (Person kim = new Person(sample.url(), true)) {
			HttpUser first = HttpUser.newcomer(sample.url(), "kim@example.com");
			JsonNode record = first.me();
			List<String> before = sample.accountIds();
			CLOCK.advance(Duration.ofMinutes(11));

			kim.continueAs(first).open("/settings").press("+ Demo Social").inspect("link-1-confirm");
			assertThat(kim.text()).contains("Confirm that it is you", "kim@example.com");
			assertThat(kim.page.locator("[data-provider=demo]").count()).as("not one of her methods yet").isZero();
			kim.confirmByCode("kim@example.com").inspect("link-2-provider").choose("Ada").inspect("link-3-linked");

			assertThat(kim.path()).isEqualTo("/settings");
			assertThat(kim.page.innerText("#methods .rows")).contains("Email code", "Demo Social");
			HttpUser later = new HttpUser(sample.url());
			later.signInAt("/auth/demo/authorize", "Ada");
			assertThat(later.me()).isEqualTo(record);
			assertThat(sample.accountIds()).hasSameElementsAs(before);
		}
	}

	@Test
	void personOfACompanyConfirmsThereAndThenLinksAnAddress() {
		try (Person grace = new Person(sample.url(), true)) {
			grace.open("/auth/org-acme/authorize").choose("Grace").press("Create account");
			CLOCK.advance(Duration.ofMinutes(11));

			grace.open("/settings").press("+ Email code").inspect("link-company-confirm");
			grace.press("Continue with SSO");
			grace.choose("Grace").inspect("link-company-add").type("email", "grace@home.example");
			grace.press("Send code").typeCodeFromTheInbox();

			assertThat(grace.page.innerText("#methods .rows")).contains("Company: acme", "grace@home.example");
		}
	}

	@Test
	void cancellingTheConfirmationLinksNothingAndKeepsTheSession() {
		try (Person lin = new Person(sample.url(), true)) {
			lin.continueAs(HttpUser.newcomer(sample.url(), "lin@example.com"));
			CLOCK.advance(Duration.ofMinutes(11));

			lin.open("/settings").press("+ Demo Social").press("Cancel");

			assertThat(lin.path()).isEqualTo("/settings");
			assertThat(lin.page.innerText("#methods .rows")).contains("lin@example.com").doesNotContain("Demo Social");
		}
	}

}
