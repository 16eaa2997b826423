package dev.authstarter.sample;

import java.time.Duration;
import java.util.List;

import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Bob takes over a browser in which Ada never signed out, on the sample's issuer and
 * client in Chromium.
 */
class SharedBrowserTests {

	private static final TestClock CLOCK = new TestClock();

	/** The client profile's {@code auth.client.recheck}. */
	private static final Duration RECHECK = Duration.ofSeconds(5);

	private static RunningSample issuer;

	private static RunningSample client;

	private static String adasId;

	private final Person browser = new Person(issuer.url(), false);

	@BeforeAll
	static void start() {
		int clientPort = TestApp.freePort();
		issuer = RunningSample.issuer(clientPort, CLOCK);
		client = issuer.client(clientPort);
		HttpUser ada = new HttpUser(issuer.url());
		adasId = ada.createAccount(ada.signInAt("/auth/demo/authorize", "Ada")).accountId();
		HttpUser.newcomer(issuer.url(), "bob@example.com");
	}

	@AfterAll
	static void stop() {
		client.close();
		issuer.close();
	}

	@BeforeEach
	void adaUsesBothApplications() {
		sessions().revokeAll(adasId);
		CLOCK.advance(Duration.ofHours(1));
		assertThat(this.browser.signInAtDemoSocial("Ada").text()).contains("Hello, Ada");
		assertThat(atTheClient("/dashboard").text()).contains("Sample client", "Hello, Ada");
	}

	@AfterEach
	void closeBrowser() {
		this.browser.close();
	}

	@Test
	void afterUseAnotherAccount() {
		atTheClient("/auth?prompt=select_account").inspect("second-person-select").press("Use another account");

		bobSignsInAndSeesNothingOfAda();
		while (this.browser.page.goBack() != null) {
			assertThat(this.browser.text()).as("Back to %s", this.browser.page.url()).doesNotContain("Hello, Ada");
		}
	}

	@Test
	void afterAStepUpAtTheIssuer() {
		CLOCK.advance(Duration.ofMinutes(11));
		this.browser.open("/settings").type("label", "Ada's key").press("Create key").inspect("second-person-step-up");
		this.browser.page.click("#switch");

		bobSignsInAndSeesNothingOfAda();
	}

	@Test
	void afterAStepUpAtTheClient() {
		CLOCK.advance(Duration.ofMinutes(11));
		atTheClient("/auth?prompt=login&max_age=600").inspect("second-person-asked-by-client");

		bobSignsInAndSeesNothingOfAda();
	}

	@Test
	void afterTheSessionAtTheIssuerHasLapsed() {
		// The client's session lasts a year, and so outlives the issuer's.
		CLOCK.advance(Duration.ofDays(60));
		assertThat(atTheClient("/dashboard").text()).contains("Hello, Ada");
		this.browser.open("/dashboard");

		bobSignsInAndSeesNothingOfAda();
	}

	@Test
	void afterTheSessionAtTheIssuerWasEndedFromElsewhere() {
		adasSessions().stream()
			.filter((session) -> session.clientId().isEmpty())
			.forEach((session) -> sessions().revoke(session.id()));
		this.browser.open("/dashboard");

		bobSignsInAndSeesNothingOfAda();
	}

	@Test
	void afterAdaSignedTheDeviceOutFromHerPhone() {
		HttpUser phone = new HttpUser(issuer.url());
		phone.signInAt("/auth/demo/authorize", "Ada");
		AccountScript account = new AccountScript(phone.visitor(), CLOCK);
		JsonNode devices = account.read().get("sessions");
		assertThat(devices).as("the phone and the browser").hasSize(2);
		account.act("sign-out", "id", devices.get(1).get("id").asString());
		phone.visitor().post("/auth/logout");
		CLOCK.advance(RECHECK);
		atTheClient("/dashboard");

		bobSignsInAndSeesNothingOfAda();
	}

	private void bobSignsInAndSeesNothingOfAda() {
		this.browser.press("an email code").type("email", "bob@example.com").press("Send code").typeCodeFromTheInbox();
		assertThat(this.browser.page.content()).as("where the sign-in ends").doesNotContain("Ada", "ada@");
		assertThat(adasSessions()).isEmpty();

		CLOCK.advance(RECHECK);
		assertThat(this.browser.open("/dashboard").text()).contains("Hello, bob");
		assertThat(this.browser.open("/settings").page.content()).doesNotContain("Ada", "ada@");
		assertThat(this.browser.open("/auth/account").text()).doesNotContain("Ada", "ada@");
		assertThat(atTheClient("/dashboard").text()).contains("Sample client", "Hello, bob")
			.doesNotContain("Ada", "ada@");
	}

	private Person atTheClient(String path) {
		this.browser.page.navigate(client.url() + path);
		return this.browser;
	}

	private static Sessions sessions() {
		return issuer.context().getBean(Sessions.class);
	}

	private static List<SessionInfo> adasSessions() {
		return sessions().list(adasId);
	}

}
