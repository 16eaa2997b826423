package dev.authstarter.sample;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.browser.Chromium;
import dev.authstarter.browser.ImpatientVisitor;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.ScimClient;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestCertificate;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A real SAML identity provider in Chromium, from the administrator's page to a
 * dismissal.
 */
class SimpleSamlPhpTests {

	private static final String PERSISTENT_ID = """
			'NameIDFormat' => 'urn:oasis:names:tc:SAML:2.0:nameid-format:persistent', 'simplesaml.nameidattribute' => 'uid'""";

	private final SimpleSamlPhp company = SimpleSamlPhp.launch();

	private final TestClock clock = new TestClock();

	@AfterEach
	void stop() {
		this.company.close();
	}

	@Test
	void administratorAddsACompanyWhoseEmployeeSignsInAndIsDismissed() {
		try (RunningSample sample = RunningSample.demo(this.clock);
				Person admin = new Person(sample.url(), false);
				Person peter = new Person(sample.url(), true)) {
			admin.continueAs(administrator(sample))
				.open("/dashboard")
				.press("nav", "Connections")
				.inspect("connections");
			admin.type("id", "initech").press("Add connection").type("domains", "gmail.com");
			String entityId = admin.page.locator("#urls dd").nth(1).innerText();
			admin.page.fill("[name=metadata]", new Visitor("").get(this.company.metadataUrl()).body());
			admin.page.check("[name=enforce]");
			assertThat(admin.press("Save").inspect("connection-refused").text()).contains("consumer mail service");
			admin.type("domains", "initech.example").page.dblclick("button.primary");
			admin.page.waitForSelector("#scim");
			String token = admin.press("Create token").inspect("connection").page.innerText("#token");

			String metadata = new Visitor("").get(entityId).body();
			this.company.register(metadata, "");
			catchUp();
			SimpleSamlPhp.signIn(peter.open("/auth")
				.press("an email link")
				.type("email", "peter@initech.example")
				.press("Send link").page);
			peter.page.waitForSelector("#reference");
			assertThat(peter.inspect("transient-name-id").text()).contains("could not accept the response",
					"quote this reference");

			this.company.register(metadata, PERSISTENT_ID);
			peter.press("Start again").press("Continue with SSO").type("email", "peter@initech.example").page
				.dblclick("button.button");
			peter.page.waitForURL("**/welcome*");
			assertThat(peter.press("Create account").text()).contains("Hello, Peter Gibbons", "peter@initech.example");

			ScimClient scim = new ScimClient(new Visitor(""), admin.page.locator("#urls dd").last().innerText(), token);
			scim.setActive(scim.hire("peter@initech.example"), false);
			peter.open("/dashboard")
				.press("Continue with SSO")
				.type("email", "peter@initech.example")
				.press("form", "Continue");
			assertThat(peter.page.waitForSelector("[data-error]").getAttribute("data-error"))
				.isEqualTo("account_blocked");
		}
	}

	/**
	 * Over https the flow's cookie comes with the cross-site POST, so no page posts it
	 * again.
	 */
	@Test
	void encryptedAssertionSignedRequestPortalTileAndStepUpOverHttps() {
		int port = TestApp.freePort();
		String url = "https://localhost:" + port;
		String metadata = new Visitor("").get(this.company.metadataUrl())
			.body()
			.replace("<md:IDPSSODescriptor ", "<md:IDPSSODescriptor WantAuthnRequestsSigned=\"true\" ");
		try (TestApp app = TestApp.with()
			.clock(this.clock)
			.properties(TestCertificate.serverProperties())
			.properties("server.port=" + port, "auth.base-url=" + url, "auth.session.default-redirect=/auth/session",
					"auth.connections.initech.domains=initech.example", "auth.connections.initech.claims.subject=uid",
					"auth.connections.initech.saml.metadata=" + metadata)
			.start(); BrowserContext browser = Chromium.newProfile(Chromium.options().setIgnoreHTTPSErrors(true))) {
			String entityId = app.bean(Connections.class).urls("initech").metadata();
			this.company.register(browser.request().get(entityId).text(),
					"'assertion.encryption' => true, 'validate.authnrequest' => true");
			Page page = browser.newPage();
			List<String> posted = new ArrayList<>();
			page.onRequest((request) -> Optional.ofNullable(request.postData())
				.filter((body) -> body.contains("SAMLResponse"))
				.ifPresent(posted::add));
			catchUp();
			page.navigate(this.company.url() + "/saml2/idp/SSOService.php?spentityid=" + entityId);
			SimpleSamlPhp.signIn(page);
			page.waitForURL(url + "/auth/session");
			assertThat(page.innerText("body")).contains("org-initech:p1");
			assertThat(posted).as("the unsolicited response, and the one that was asked for")
				.hasSize(2)
				.allSatisfy((form) -> assertThat(
						new String(Base64.getMimeDecoder().decode(Answer.query("/?" + form).get("SAMLResponse")),
								StandardCharsets.UTF_8))
					.contains("EncryptedAssertion"));

			page.navigate(url + "/auth/org-initech/authorize?prompt=login");
			SimpleSamlPhp.signIn(page);
			page.waitForURL(url + "/auth/session");
			assertThat(app.bean(Sessions.class).list("org-initech:p1")).hasSize(1);
		}
	}

	@Test
	void doubleClicksAndBackLeaveOneSession() {
		try (TestApp app = TestApp.with()
			.clock(this.clock)
			.properties("auth.providers.link=", "auth.session.default-redirect=/auth/session",
					"auth.connections.initech.domains=initech.example", "auth.connections.initech.claims.subject=uid",
					"auth.connections.initech.saml.metadata=" + this.company.metadataUrl())
			.start(); ImpatientVisitor peter = new ImpatientVisitor(ImpatientVisitor.Habit.BEFORE_THE_NEXT_PAGE)) {
			catchUp();
			this.company.register(app.visitor().get("/auth/org-initech/metadata").body(), "");
			peter.open(app.url("/auth")).press("[data-provider=org]").submit("email", "peter@initech.example");
			SimpleSamlPhp.signIn(peter.page);
			peter.page.waitForURL(app.url("/auth/session"));
			// The identity provider answers the completed request again.
			peter.page.waitForResponse(app.url("/auth/session"), peter.page::goBack);
			peter.page.waitForURL(app.url("/auth/session"));
			assertThat(peter.text()).contains("org-initech:p1");
			assertThat(app.bean(Sessions.class).list("org-initech:p1")).hasSize(1);
		}
	}

	/** The identity provider goes by the real time. */
	private void catchUp() {
		this.clock.advance(Duration.between(this.clock.instant(), Clock.systemUTC().instant()));
	}

	private HttpUser administrator(RunningSample sample) {
		SoftPasskey passkey = new AccountScript(HttpUser.newcomer(sample.url(), "admin@example.com").visitor(),
				this.clock)
			.addPasskey();
		HttpUser admin = new HttpUser(sample.url());
		AccountScript.present(admin.visitor(), AccountScript.PASSKEY, passkey);
		return admin;
	}

}
