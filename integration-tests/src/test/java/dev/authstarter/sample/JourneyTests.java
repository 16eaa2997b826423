package dev.authstarter.sample;

import java.util.ArrayList;
import java.util.List;

import dev.authstarter.browser.ImpatientVisitor;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

import static org.assertj.core.api.Assertions.assertThat;

/** The sample as its run command starts it, in Chromium. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
		properties = "spring.datasource.url=jdbc:h2:mem:journey")
@ActiveProfiles({ "demo", "issuer" })
@ContextConfiguration(loader = SampleLoader.class)
@DirtiesContext
class JourneyTests {

	private static final int DEMO_PORT = TestApp.freePort();

	private final List<Person> people = new ArrayList<>();

	@Value("http://localhost:${local.server.port}")
	String base;

	@DynamicPropertySource
	static void demoPort(DynamicPropertyRegistry registry) {
		registry.add("demo.port", () -> DEMO_PORT);
	}

	@AfterEach
	void closeBrowsers() {
		this.people.forEach(Person::close);
	}

	private Person person() {
		return person(this.base, false);
	}

	private Person person(String site, boolean darkPhone) {
		this.people.add(new Person(site, darkPhone));
		return this.people.get(this.people.size() - 1);
	}

	private int callApi(String token) {
		return new Visitor(this.base).request("GET", "/api/me").bearer(token).send().status();
	}

	@Test
	void newcomerSignsInByLinkAndEndsOnThePageFirstAskedFor() {
		Person lin = person().open("/").inspect("home").open("/settings?tab=1").inspect("chooser");
		lin.press("an email link")
			.type("email", "lin@example.com")
			.press("Send link")
			.press("Open the development inbox")
			.inspect("inbox");
		lin.page.locator(".letter a").first().click();
		assertThat(lin.page.inputValue("[name=name]")).isEqualTo("lin");
		lin.inspect("welcome").type("name", "Lin").press("Create account");
		assertThat(lin.path()).isEqualTo("/settings?tab=1");
		assertThat(lin.open("/auth").inspect("dashboard").text()).contains("Hello, Lin", "email=lin@example.com");
		assertThat(lin.page.context().cookies()).noneMatch((cookie) -> cookie.name.equals("JSESSIONID"));
		assertThat(lin.open("/missing").inspect("error").text()).contains("no such page");
		assertThat(lin.press("Sign out").open("/dashboard").path()).startsWith("/auth");
	}

	@Test
	void impatientNewcomerSignsInByCode() {
		try (ImpatientVisitor uma = new ImpatientVisitor(ImpatientVisitor.Habit.THROUGH_A_SERVICE_WORKER, this.base)) {
			uma.open(this.base + "/settings").press("[data-provider=code]").submit("email", "uma@example.com");
			List<String> codes = new HttpUser(this.base).codes("uma@example.com");
			assertThat(codes).hasSize(1);
			uma.submit("code", codes.get(0)).press("button.primary");
			assertThat(uma.page.url()).isEqualTo(this.base + "/settings");
			assertThat(uma.open(this.base + "/dashboard").text()).contains("Hello, uma");
		}
	}

	@Test
	void onlyAProvenAddressJoinsAnAccount() {
		HttpUser.newcomer(this.base, "ada@example.com");
		Person social = person().open("/auth").press("Demo Social").inspect("demo-provider").choose("Ada");
		assertThat(social.text()).contains("Hello, ada");
		Person stranger = person().signInAtDemoSocial("Stranger");
		assertThat(stranger.page.inputValue("[name=name]")).isEqualTo("Stranger");
		assertThat(stranger.press("Create account").text()).contains("Hello, Stranger", "email=null");
		assertThat(stranger.open("/settings").press("+ Demo Social").choose("Ada").text())
			.contains("belongs to another account");
	}

	@Test
	void methodsAreLinkedAndUnlinkedButNeverTheLast() {
		Person kim = person(this.base, true).continueAs(HttpUser.newcomer(this.base, "kim@example.com"))
			.open("/settings");
		assertThat(kim.text()).doesNotContain("Unlink");
		assertThat(kim.press("+ Password").page.locator("[data-error]").count()).isZero();
		kim.register("kim@work.example");
		assertThat(kim.path()).isEqualTo("/settings");
		assertThat(kim.inspect("settings").page.innerText("#methods .rows")).contains("kim@example.com",
				"kim@work.example");
		assertThat(kim.press("#methods li:has-text('Email code')", "Unlink").text()).doesNotContain("kim@example.com",
				"Unlink");
		assertThat(new HttpUser(this.base).signInByCode("kim@example.com").body()).contains("was unlinked");
	}

	@Test
	void keyWorksUntilItIsRevoked() {
		Person sam = person().continueAs(HttpUser.newcomer(this.base, "sam@example.com")).open("/settings");
		String key = sam.type("label", "Backup").press("Create key").inspect("key").page.innerText("#token");
		assertThat(callApi(key)).isEqualTo(200);
		sam.open("/settings").inspect("settings").press("Revoke");
		assertThat(callApi(key)).isEqualTo(401);
	}

	@Test
	void tenantsUserSignsInAtTheirCompany() {
		Person grace = person().open("/auth")
			.press("Continue with SSO")
			.type("email", "grace@nowhere.example")
			.press("form", "Continue")
			.inspect("sso");
		assertThat(grace.text()).contains("SSO is not set up");
		assertThat(grace.type("email", "Grace@acme.example")
			.press("form", "Continue")
			.choose("Grace")
			.press("Create account")
			.text()).contains("grace@acme.example");
	}

	@Test
	void scriptTakesItsTokenFromTheUrl() {
		Person max = person().open("/script.html")
			.press("Get a token")
			.press("an email code")
			.type("email", "max@example.com")
			.press("Send code")
			.typeCodeFromTheInbox();
		max.page.waitForSelector("#reply:not(:empty)");
		assertThat(max.inspect("script").text()).contains("GET /api/me: 200", "max@example.com");
		assertThat(max.path()).isEqualTo("/script.html");
		assertThat(max.page.context().cookies()).noneMatch((cookie) -> cookie.name.equals("auth-token"));
	}

	@Test
	void signInPagesFollowTheLanguageOfTheApplication() {
		Person sol = person(this.base, true).open("/")
			.press("Español")
			.inspect("home")
			.press("header", "Iniciar sesión")
			.inspect("chooser");
		assertThat(sol.text()).contains("Continuar con un código", "Continuar con SSO");
		assertThat(sol.page.getAttribute("html", "lang")).isEqualTo("es");
	}

}
