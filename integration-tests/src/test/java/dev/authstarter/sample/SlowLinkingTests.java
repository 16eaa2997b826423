package dev.authstarter.sample;

import java.time.Duration;

import dev.authstarter.sample.account.Accounts;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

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

	private static int accounts() {
		return sample.context().getBean(Accounts.class).all().size();
	}

	@Test
	void providerThatIsLinkedAfterTenMinutesLeadsToTheSameAccount() {
		try (Person kim = new Person(sample.url(), true); Person later = new Person(sample.url(), false)) {
			String record = kim.signInByCode("kim@example.com").press("Create account").page.innerText("pre");
			int before = accounts();
			CLOCK.advance(Duration.ofMinutes(11));

			kim.open("/settings").press("+ Demo Social").inspect("link-1-confirm");
			assertThat(kim.text()).contains("Confirm that it is you", "kim@example.com");
			assertThat(kim.page.locator("[data-provider=demo]").count()).as("not one of her methods yet").isZero();
			kim.confirmByCode("kim@example.com").inspect("link-2-provider").choose("Ada").inspect("link-3-linked");

			assertThat(kim.path()).isEqualTo("/settings");
			assertThat(kim.page.innerText("#methods .rows")).contains("Email code", "Demo Social");
			assertThat(later.signInAtDemoSocial("Ada").page.innerText("pre")).isEqualTo(record);
			assertThat(accounts()).isEqualTo(before);
		}
	}

	@Test
	void personOfACompanyConfirmsThereAndThenLinksAnAddress() {
		try (Person grace = new Person(sample.url(), true)) {
			grace.open("/auth/sso/authorize?tenantID=acme").choose("Grace").press("Create account");
			CLOCK.advance(Duration.ofMinutes(11));

			grace.open("/settings").press("+ Email code").inspect("link-company-confirm");
			grace.page.click("[data-provider^=sso]");
			if (grace.page.waitForSelector("[name=tenantID], a:has-text('Grace')").getAttribute("name") != null) {
				grace.type("tenantID", "acme").press("form", "Continue");
			}
			grace.choose("Grace").inspect("link-company-add").type("email", "grace@home.example");
			grace.press("Send code").typeCodeFromTheInbox();

			assertThat(grace.page.innerText("#methods .rows")).contains("Company: acme", "grace@home.example");
		}
	}

	@Test
	void cancellingTheConfirmationLinksNothingAndKeepsTheSession() {
		try (Person lin = new Person(sample.url(), true)) {
			lin.signInByCode("lin@example.com").press("Create account");
			CLOCK.advance(Duration.ofMinutes(11));

			lin.open("/settings").press("+ Demo Social").press("Cancel");

			assertThat(lin.path()).isEqualTo("/settings");
			assertThat(lin.page.innerText("#methods .rows")).contains("lin@example.com").doesNotContain("Demo Social");
		}
	}

}
