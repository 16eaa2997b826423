package dev.authstarter.sample;

import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;

import com.microsoft.playwright.Page;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** The sample's accounts and settings, in Chromium on a small phone. */
class SampleAccountTests {

	private static final TestClock CLOCK = new TestClock();

	private static RunningSample sample;

	private static RunningSample client;

	private final List<Person> people = new ArrayList<>();

	@BeforeAll
	static void start() {
		int clientPort = TestApp.freePort();
		sample = RunningSample.issuer(clientPort, CLOCK);
		client = sample.client(clientPort);
	}

	@AfterAll
	static void stop() {
		client.close();
		sample.close();
	}

	@AfterEach
	void closeBrowsers() {
		this.people.forEach(Person::close);
	}

	private Person person() {
		this.people.add(new Person(sample.url(), true));
		return this.people.get(this.people.size() - 1);
	}

	private Person newcomer(String email) {
		return person().signInByCode(email).press("Create account").open("/settings");
	}

	@Test
	void signInThatIsCancelledAtTheSecondFactorLinksNothing() {
		Person owner = newcomer("noor@example.com");
		owner.atTheAccountPage(CLOCK, AccountScript::addApp);

		Person other = person().open("/auth").press("a password").register("noor@example.com");
		assertThat(other.text()).contains("One more step");
		other.press("Cancel");

		assertThat(owner.open("/settings").page.innerText("#methods .rows")).contains("Email code")
			.doesNotContain("Password");
	}

	@Test
	void unlinkedAddressOpensTheAccountByNoOtherMethod() {
		Person kim = newcomer("kim@example.com").press("+ Password").register("kim@work.example");
		kim.press("#methods li:has-text('Email code')", "Unlink").inspect("unlinked");

		assertThat(person().open("/auth").press("a password").register("kim@example.com").text())
			.contains("was unlinked");
	}

	@Test
	void addressThatMovedToAnotherAccountNoLongerOpensTheFirst() {
		newcomer("eli@example.com").press("+ Password")
			.register("eli@work.example")
			.press("#methods li:has-text('Email code')", "Unlink");
		newcomer("fay@example.com").press("+ Email code")
			.type("email", "eli@example.com")
			.press("Send code")
			.typeCodeFromTheInbox();

		assertThat(person().open("/auth").press("a password").register("eli@example.com").text())
			.doesNotContain("Hello, eli")
			.contains("Your name");
	}

	@Test
	void unlinkingAPasswordEndsItsSessions() {
		Person laptop = newcomer("sam@example.com");
		Person phone = person().open("/auth").press("a password").register("sam@example.com");
		assertThat(phone.text()).contains("Hello, sam");

		assertThat(laptop.open("/settings").press("#methods li:has-text('Password')", "Unlink").path())
			.startsWith("/settings");
		assertThat(phone.open("/dashboard").path()).startsWith("/auth");
	}

	@Test
	void unlinkingACompanyEndsItsSessions() {
		Person company = person().open("/auth/sso/authorize?tenantID=acme").choose("Grace").press("Create account");
		Person mailbox = person().signInByCode("grace@acme.example").open("/settings").inspect("company");

		mailbox.press("#methods li:has-text('acme'):not(:has-text('Email'))", "Unlink");

		assertThat(company.open("/dashboard").path()).startsWith("/auth");
	}

	@Test
	void passkeyOutlivesTheMethodThatItWasAddedWith() {
		Person joe = newcomer("joe@example.com");
		SoftPasskey passkey = joe.atTheAccountPage(CLOCK, AccountScript::addPasskey);
		assertThat(joe.press("+ Password").register("joe@work.example").text()).contains("Check your passkeys");
		joe.press("Continue").press("#methods li:has-text('Email code')", "Unlink");

		Visitor phone = new Visitor(sample.url());
		AccountScript.present(phone, AccountScript.PASSKEY, passkey);

		assertThat(phone.fetch("/api/me").json().path("name").asString()).isEqualTo("joe");
	}

	@Test
	void unlinkingAgainInAnOldTabIsNoError() {
		Person eva = newcomer("eva@example.com").press("+ Password").register("eva@work.example");
		Page oldTab = eva.page.context().newPage();
		oldTab.navigate(sample.url() + "/settings");
		eva.press("#methods li:has-text('Email code')", "Unlink");

		oldTab.click("#methods li:has-text('Email code') button");

		assertThat(oldTab.innerText("#done")).contains("is unlinked");
	}

	@Test
	void reloadingTheNewKeyMakesNoSecondOne() {
		Person max = newcomer("max@example.com").type("label", "Backup").press("Create key").inspect("key");
		max.page.reload();

		assertThat(max.inspect("key-exists").text()).contains("no new one was made");
		assertThat(max.page.locator("#keys li").count()).isEqualTo(1);
	}

	@Test
	void passkeysAreNotAmongTheMethodsToLink() {
		assertThat(newcomer("pat@example.com").page.locator("#methods .actions button").allInnerTexts())
			.contains("+ Password")
			.noneMatch((label) -> label.contains("asskey"));
	}

	@Test
	void nameTypedAtOnboardingCountsEvenIfAClientWasOpenedMeanwhile() {
		Person lin = person().signInByCode("lin@example.com").type("name", "Lin Wei");
		lin.page.context().newPage().navigate(client.url() + "/dashboard");

		assertThat(lin.press("Create account").text()).contains("Hello, Lin Wei");
	}

	@Test
	void longAddressFitsEachPage() {
		Person person = person().signInByCode("maximilianalexanderfeatherstonehaugh@example.com")
			.inspect("long-welcome");

		person.press("Create account").inspect("long-dashboard").open("/settings").inspect("long-settings");
		assertThat(person.press("Español").open("/settings").inspect("long-settings-es").text()).contains("maximilian");
	}

	@Test
	void timesAreInTheReadersZone() {
		assertThat(newcomer("tao@example.com").page.innerText("#devices"))
			.contains(DateTimeFormatter.ofPattern(", h:mm").format(CLOCK.instant().atZone(ZoneId.of("Asia/Tokyo"))));
	}

	@Test
	void oldSignInCannotEndOtherDevicesOrUnlink() {
		Person old = newcomer("ida@example.com");
		Person other = person().open("/auth").press("a password").register("ida@example.com");
		CLOCK.advance(Duration.ofMinutes(11));

		assertThat(old.open("/settings").press("#devices .rows", "Sign out").path()).startsWith("/auth");
		assertThat(old.open("/settings").press("Sign out everywhere").path()).startsWith("/auth");
		assertThat(old.open("/settings").press("#methods li:has-text('Password')", "Unlink").path())
			.startsWith("/auth");
		assertThat(other.open("/dashboard").text()).contains("Hello, ida");
	}

	@Test
	void slowPersonIsToldToPressAgainAndKeepsTheKeysName() {
		Person uma = newcomer("uma@example.com").type("label", "Backup");
		CLOCK.advance(Duration.ofMinutes(11));

		uma.press("Create key").inspect("confirm").confirmByCode("uma@example.com");

		assertThat(uma.inspect("retry").text()).contains("Nothing has changed yet");
		assertThat(uma.press("Create key").page.innerText("#token")).startsWith("ey");
		assertThat(uma.press("Back to the settings").text()).contains("Backup").doesNotContain("Nothing has changed");
	}

}
