package dev.authstarter.sample;

import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;

import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** The sample's linked sign-in methods and its settings page. */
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

	private Person newcomerAtTheSettings(String email) {
		return person().continueAs(newcomer(email)).open("/settings");
	}

	private static HttpUser newcomer(String email) {
		return HttpUser.newcomer(sample.url(), email);
	}

	private static HttpUser stranger() {
		return new HttpUser(sample.url());
	}

	private static String methodsOf(HttpUser user) {
		return user.visitor().get("/settings").html().expectFirst("#methods .rows").text();
	}

	@Test
	void signInThatStopsAtTheSecondFactorLinksNothing() {
		HttpUser owner = newcomer("noor@example.com");
		new AccountScript(owner.visitor(), CLOCK).addApp();

		assertThat(stranger().register("noor@example.com").body()).contains("One more step");

		assertThat(methodsOf(owner)).contains("Email code").doesNotContain("Password");
	}

	@Test
	void unlinkedAddressOpensTheAccountByNoOtherMethod() {
		HttpUser kim = newcomer("kim@example.com");
		kim.linkPassword("kim@work.example");
		kim.unlink("code", "kim@example.com");

		assertThat(stranger().register("kim@example.com").body()).contains("was unlinked");
	}

	@Test
	void addressThatMovedToAnotherAccountNoLongerOpensTheFirst() {
		HttpUser eli = newcomer("eli@example.com");
		eli.linkPassword("eli@work.example");
		eli.unlink("code", "eli@example.com");
		newcomer("fay@example.com").linkCode("eli@example.com");

		assertThat(stranger().register("eli@example.com").body()).doesNotContain("Hello, eli").contains("Your name");
	}

	@Test
	void unlinkingAPasswordEndsItsSessions() {
		HttpUser laptop = newcomer("sam@example.com");
		HttpUser phone = stranger();
		assertThat(phone.register("sam@example.com").body()).contains("Hello, sam");

		laptop.unlink("password", "sam@example.com");

		assertThat(laptop.isSignedIn()).isTrue();
		assertThat(phone.isSignedIn()).isFalse();
	}

	@Test
	void unlinkingACompanyEndsItsSessions() {
		HttpUser company = stranger();
		company.createAccount(company.signInAt("/auth/org-acme/authorize", "Grace"));
		HttpUser mailbox = stranger();
		mailbox.signInByCode("grace@acme.example");

		mailbox.unlink("org-acme", "7");

		assertThat(company.isSignedIn()).isFalse();
	}

	@Test
	void passkeyOutlivesTheMethodThatItWasAddedWith() {
		HttpUser joe = newcomer("joe@example.com");
		SoftPasskey passkey = new AccountScript(joe.visitor(), CLOCK).addPasskey();
		Answer review = joe.linkPassword("joe@work.example");
		assertThat(review.body()).contains("Check your passkeys");
		review.submit("action", "continue").follow();
		joe.unlink("code", "joe@example.com");

		HttpUser phone = stranger();
		AccountScript.present(phone.visitor(), AccountScript.PASSKEY, passkey);

		assertThat(methodsOf(phone)).contains("joe@work.example").doesNotContain("Email code");
	}

	@Test
	void unlinkingAgainInAnOldTabIsNoError() {
		HttpUser eva = newcomer("eva@example.com");
		eva.linkPassword("eva@work.example");
		eva.unlink("code", "eva@example.com");

		assertThat(eva.unlink("code", "eva@example.com").html().select("#done").text()).contains("is unlinked");
	}

	@Test
	void reloadingTheNewKeyMakesNoSecondOne() {
		Person max = newcomerAtTheSettings("max@example.com").type("label", "Backup").press("Create key");
		max.page.reload();

		assertThat(max.inspect("key-exists").text()).contains("no new one was made");
		assertThat(max.page.locator("#keys li").count()).isEqualTo(1);
		assertThat(max.page.innerText("#keys")).as("the expiry in the reader's time zone")
			.contains(DateTimeFormatter.ofPattern(", h:mm").format(CLOCK.instant().atZone(ZoneId.of("Asia/Tokyo"))));
	}

	@Test
	void passkeysAreNotAmongTheMethodsToLink() {
		assertThat(newcomer("pat@example.com").visitor()
			.get("/settings")
			.html()
			.select("#methods .actions button")
			.eachText()).contains("+ Password").noneMatch((label) -> label.contains("asskey"));
	}

	@Test
	void nameTypedAtOnboardingCountsEvenIfAClientWasOpenedMeanwhile() {
		HttpUser newcomer = stranger();
		newcomer.signInByCode("lin@example.com");
		Person lin = person().continueAs(newcomer).open("/welcome").type("name", "Lin Wei");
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
	void oldSignInCannotUnlink() {
		HttpUser old = newcomer("ida@example.com");
		stranger().register("ida@example.com");
		CLOCK.advance(Duration.ofMinutes(11));

		assertThat(old.unlink("password", "ida@example.com").body()).contains("Confirm that it is you");
		assertThat(methodsOf(old)).contains("Password");
	}

	@Test
	void slowPersonIsToldToPressAgainAndKeepsTheKeysName() {
		Person uma = newcomerAtTheSettings("uma@example.com").type("label", "Backup");
		CLOCK.advance(Duration.ofMinutes(11));

		uma.press("Create key").inspect("confirm").confirmByCode("uma@example.com");

		assertThat(uma.inspect("retry").text()).contains("Nothing has changed yet");
		assertThat(uma.press("Create key").page.innerText("#token")).startsWith("ey");
		assertThat(uma.press("Back to the settings").text()).contains("Backup").doesNotContain("Nothing has changed");
	}

}
